// Package slurm hands the runs of a campaign to Slurm as job arrays.
//
// It keeps no state of its own. The results files say what is done, and squeue
// says whether anything is still to come, so a campaign can be left at any
// moment and picked up from another login.
package slurm

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pcover/pcover/bench/internal/campaign"
	"github.com/pcover/pcover/internal/system/atomicfile"
)

// A Cluster is Slurm, as seen by the campaign in one folder.
type Cluster struct {
	Out string // absolute, without symbolic links
	// Options go to sbatch, and override what is chosen here.
	Options []string
	// Batch is the most time that the runs of one task could take together.
	Batch time.Duration
}

// jobName lets squeue find the campaign's tasks, whoever submitted them.
func (c Cluster) jobName() string { return fmt.Sprintf("pcover-%.6x", sha256.Sum256([]byte(c.Out))) }

func (c Cluster) dir() string { return filepath.Join(c.Out, "slurm") }

// logPattern keeps the folder's name from being read as a pattern. Slurm has no
// way to write a backslash there.
func (c Cluster) logPattern() string {
	if strings.Contains(c.dir(), `\`) {
		return os.DevNull
	}
	return filepath.Join(strings.ReplaceAll(c.dir(), "%", "%%"), "%A_%a.log")
}

func command(ctx context.Context, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr = &stderr
	// A user's defaults for squeue, such as a partition, could hide tasks.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") })
	output, err := cmd.Output()
	if err != nil {
		return "", errors.Join(context.Cause(ctx), fmt.Errorf("%s: %w: %s", name, err, bytes.TrimSpace(stderr.Bytes())))
	}
	return string(output), nil
}

// Active returns how many of the campaign's tasks wait or run.
func (c Cluster) Active(ctx context.Context) (int, error) {
	if _, err := os.Stat(c.dir()); err != nil {
		return 0, nil //nolint:nilerr // Nothing was ever submitted.
	}
	output, err := command(ctx, "squeue", "--noheader", "--all", "--array", "--name", c.jobName(), "--format", "%i")
	return len(strings.Fields(output)), err
}

// Wait returns once no task is active. It asks less and less often, to spare the
// controller, and calls tick each time.
func (c Cluster) Wait(ctx context.Context, tick func()) error {
	failures := 0
	for pause := 500 * time.Millisecond; ; pause = min(pause*11/10, 30*time.Second) {
		active, err := c.Active(ctx)
		if failures++; err == nil {
			failures = 0
		}
		// A busy controller fails to answer now and then.
		if err == nil && active == 0 || failures > 5 {
			return err
		}
		tick()
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pause):
		}
	}
}

// A site is what the cluster's configuration asks of a submission.
type site struct {
	largestArray int
	booksMemory  bool // Elsewhere, sbatch refuses to be told the memory.
}

func parseSite(config string) (site, error) {
	s := site{largestArray: math.MaxInt, booksMemory: regexp.MustCompile(`(?mi)^SelectTypeParameters.*MEMORY`).MatchString(config)}
	for _, match := range regexp.MustCompile(`(?mi)(?:^MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`).FindAllStringSubmatch(config, -1) {
		if n, err := strconv.Atoi(match[1]); err == nil {
			s.largestArray = min(s.largestArray, n)
		}
	}
	if s.largestArray == 0 || s.largestArray == math.MaxInt {
		return s, errors.New("this cluster allows no job arrays (see MaxArraySize in scontrol show config); use --shard")
	}
	return s, nil
}

// Submit queues the runs of the plan, and returns the ids of the arrays.
func (c Cluster) Submit(ctx context.Context, plan *campaign.Plan) (ids []string, err error) {
	config, err := command(ctx, "scontrol", "show", "config")
	if err != nil {
		return nil, err
	}
	s, err := parseSite(config)
	if err != nil {
		return nil, err
	}
	// The script only runs its arguments, so that no name is ever read by a shell.
	script := filepath.Join(c.dir(), "task.sh")
	if err := os.MkdirAll(c.dir(), 0o777); err != nil {
		return nil, err
	}
	if err := atomicfile.Replace(script, atomicfile.Bytes([]byte("#!/bin/sh\nexec \"$@\"\n"))); err != nil {
		return nil, err
	}
	longestRun := plan.Limits.Wall + 5 // with time to stop and to store it
	size := max(1, int(c.Batch.Seconds()/longestRun))
	for jobs := range slices.Chunk(plan.Jobs, size*s.largestArray) {
		a := array{Version: planVersion, ID: strings.ToLower(rand.Text()[:8]), Size: size, Plan: *plan}
		a.Jobs = jobs
		path := filepath.Join(c.dir(), "plan-"+a.ID+".json")
		if err := a.write(path); err != nil {
			return ids, err
		}
		args := []string{
			"--cpus-per-task", strconv.Itoa(plan.Limits.Cores), "--output", c.logPattern(), "--open-mode", "append",
			"--time", strconv.Itoa(int(float64(min(size, len(jobs)))*longestRun/60) + 2),
		}
		if s.booksMemory {
			args = append(args, "--mem", fmt.Sprintf("%dM", plan.Limits.Memory>>20*5/4+256))
		}
		output, err := command(ctx, "sbatch", slices.Concat(args, c.Options, []string{
			"--parsable", "--job-name", c.jobName(), "--array", fmt.Sprintf("0-%d", (len(jobs)-1)/size),
			script, plan.Executable, "bench", "task", path,
		})...)
		if err != nil {
			return ids, err
		}
		id, _, _ := strings.Cut(strings.TrimSpace(output), ";")
		ids = append(ids, id)
	}
	return ids, nil
}
