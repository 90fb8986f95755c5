package campaign

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/supervise"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/internal/system/atomicfile"
	"github.com/pcover/pcover/internal/system/text"
)

// run makes one run, with scratch as the folder for its temporary files. An error means that there is nothing to store.
func (p *Plan) run(ctx context.Context, job Job, scratch string) (*result.Run, error) {
	r := p.blank(job)
	r.Started = time.Now().UTC().Round(time.Millisecond)
	if err := checkUnchanged(ctx, job); err != nil {
		return nil, err
	}
	candidates, err := newWorkload(job, scratch)
	if err != nil {
		return nil, err
	}
	defer candidates.remove()
	var args []string
	if len(job.Tool.Pcover) > 0 {
		args = p.pcover(job, candidates.flags(job)...)
	} else if args, r.Twins, err = hashTwins(ctx, job); errors.Is(err, tool.ErrNoTwin) {
		r.Outcome, r.Detail = result.Skipped, err.Error()
		return r, nil
	} else if err != nil {
		return nil, err
	}
	report, err := p.measure(ctx, job, args, r)
	if err == nil {
		err = p.replay(ctx, job, r, candidates)
	}
	if err != nil || r.Outcome == result.Crash && wasSignalled(report) {
		// A scheduler or a shutdown signals every process, in no fixed order.
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(time.Second):
		}
	}
	if err != nil {
		return nil, err
	}
	r.Detail = strings.ReplaceAll(r.Detail, filepath.Dir(job.Instance.Path)+"/", "")
	r.Detail = fmt.Sprintf("%.300s", text.UTF8(r.Detail))
	if err := p.keepCandidates(r, candidates); err != nil {
		return nil, err
	}
	return r, p.writeLog(r, args, report)
}

// measure runs a command under the limits, and fills in how it ended.
func (p *Plan) measure(ctx context.Context, job Job, args []string, r *result.Run) (supervise.Report, error) {
	seconds := func(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }
	report, err := supervise.Run(ctx, []string{p.Executable, "bench", "supervise"}, supervise.Request{
		Args: args, Dir: p.WorkDir, Graceful: job.Tool.PrintsJSON(), Patterns: job.Tool.Patterns(),
		CPU: seconds(p.Limits.CPU), Wall: seconds(p.Limits.Wall), Memory: p.Limits.Memory,
	})
	if err == nil && job.Tool.Whole() {
		r.Whole = readWhole(report.Stdout)
		r.Whole.Published, err = published(ctx, job)
	}
	if err == nil {
		err = classify(r, report)
	}
	if err == nil {
		err = machineFailure(r, report)
	}
	return report, err
}

func wasSignalled(report supervise.Report) bool {
	stopping := []syscall.Signal{syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP, syscall.SIGKILL}
	// A shell gives 128 plus the signal, and pcover 3.
	return slices.Contains(stopping, report.Signal) || slices.Contains(stopping, syscall.Signal(report.Status-128)) || report.Status == 3
}

// pcover returns the command of a tool that is pcover. The tool's own flags come last, so
// that they replace the others.
func (p *Plan) pcover(job Job, flags ...string) []string {
	t := job.Tool
	args := []string{p.Executable, t.Pcover[0], "--memory", strconv.FormatInt(p.Limits.Memory, 10)}
	switch {
	case t.Whole():
		args = append(args, p.wholeCommand(t.Pcover[0])...)
	case t.Compares():
		args = append(args, "--json", "--differences", "0")
	default:
		args = append(args, "--json", "--quiet", "--jobs", strconv.Itoa(p.Limits.Cores))
	}
	// Given its hash, pcover does not read a plugin's files, and so the run is not charged for that.
	for _, name := range slices.Sorted(maps.Keys(t.PluginHashes)) {
		args = append(args, "--plugin-sha256", name+"="+t.PluginHashes[name])
	}
	return slices.Concat(args, flags, t.Pcover[1:], []string{job.Instance.Path})
}

// fileName names the files of a run by a hash of it, since names may hold anything.
func fileName(r *result.Run) string {
	readable := regexp.MustCompile(`[^\w.-]+`).ReplaceAllString(r.Tool.Name+"-"+r.Name, "_")
	hash := sha256.Sum256(fmt.Appendf(nil, "%#v %v", r.Key(), r.Started))
	return fmt.Sprintf("%.150s-%x", readable, hash[:5])
}

func (p *Plan) writeLog(r *result.Run, args []string, report supervise.Report) error {
	r.Log = "logs/" + fileName(r) + ".log"
	content := fmt.Appendf(nil, "command: %q\noutcome: %s\n\nstandard output:\n%s\nstandard error:\n%s", args, r.Outcome, report.Stdout, report.Stderr)
	return p.store(r.Log, atomicfile.Bytes(content))
}
