// Package supervise runs a program under limits that cover all its descendants,
// with no need for root or cgroups.
//
// Each run gets a supervisor, which is pcover again. It adopts orphans, so no
// descendant escapes being measured and killed. It holds a pipe from the
// campaign, so it cleans up even if the campaign is killed with SIGKILL.
package supervise

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"syscall"
	"time"
)

// A Request is a program and its limits. Zero is no limit.
type Request struct {
	Args      []string
	Dir       string
	CPU, Wall time.Duration
	Memory    int64
	// Graceful sends SIGINT at a limit, and leaves a moment to report counters.
	Graceful bool
	// Patterns are regular expressions. The first line that matches each is kept, however long the output is.
	Patterns []string
}

// A Report is how a run ended, and what it cost.
type Report struct {
	CPU, Wall  time.Duration // CPU is user plus system time
	PeakMemory int64
	Exceeded   string // "cpu", "wall", "memory" or ""
	Status     int    // if Signal is 0
	Signal     syscall.Signal
	// The middle of a very long output is left out.
	Stdout, Stderr []byte
}

// Run starts a supervisor, whose command line must lead to Serve. If ctx ends,
// the run is killed and the error is the cause.
func Run(ctx context.Context, supervisor []string, request Request) (Report, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, supervisor[0], supervisor[1:]...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	// A signal to the campaign's group must not stop it from cleaning up.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	lifeline, err := cmd.StdinPipe()
	if err != nil {
		return Report{}, err
	}
	cmd.Cancel = lifeline.Close
	if err = cmd.Start(); err == nil {
		_ = json.NewEncoder(lifeline).Encode(request) // Wait tells why this would fail.
		err = cmd.Wait()
	}
	var report Report
	if err == nil {
		err = json.Unmarshal(stdout.Bytes(), &report)
	}
	switch {
	case ctx.Err() != nil:
		return Report{}, context.Cause(ctx)
	case err != nil:
		return Report{}, fmt.Errorf("cannot run %s: %w: %s", request.Args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return report, nil
}
