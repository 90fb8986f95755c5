package campaign

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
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
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/atomicfile"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/internal/system/text"
)

// run makes one run. An error means that there is nothing to store.
func (p *Plan) run(ctx context.Context, job Job) (*result.Run, error) {
	r := p.blank(job)
	r.Started = time.Now().UTC().Round(time.Millisecond)
	// Hashing also brings the file into the cache, for every tool alike.
	if now, err := hashInstance(job.Instance); err != nil || now != r.Instance {
		return nil, errors.Join(err, fmt.Errorf("%s has changed since the campaign began", job.Instance.Path))
	}
	if now, err := hashPlugins(job.Tool); err != nil || !maps.Equal(now, job.Tool.PluginHashes) {
		return nil, errors.Join(err, fmt.Errorf("a plugin of the tool %s has changed since the campaign began", job.Tool.Name))
	}
	candidates, err := newWorkload(job)
	if err != nil {
		return nil, err
	}
	defer candidates.remove()
	var args []string
	if len(job.Tool.Pcover) > 0 {
		args = p.pcover(job, candidates.flags(job)...)
	} else if args, r.Twins, err = hashTwins(job); errors.Is(err, tool.ErrNoTwin) {
		r.Outcome, r.Detail = result.Skipped, err.Error()
		return r, nil
	} else if err != nil {
		return nil, err
	}
	report, err := p.supervise(ctx, job, args)
	if err == nil && job.Tool.Whole() {
		r.Whole = readWhole(report.Stdout)
		r.Whole.Published, err = published(ctx, job)
	}
	if err == nil {
		err = classify(r, report)
	}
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
	return r, p.writeLog(r, args, report)
}

func wasSignalled(report supervise.Report) bool {
	stopping := []syscall.Signal{syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP, syscall.SIGKILL}
	// A shell gives 128 plus the signal, and pcover 3.
	return slices.Contains(stopping, report.Signal) || slices.Contains(stopping, syscall.Signal(report.Status-128)) || report.Status == 3
}

func (p *Plan) supervise(ctx context.Context, job Job, args []string) (supervise.Report, error) {
	seconds := func(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }
	return supervise.Run(ctx, []string{p.Executable, "bench", "supervise"}, supervise.Request{
		Args: args, Dir: p.WorkDir, Graceful: len(job.Tool.Pcover) > 0, Patterns: job.Tool.Patterns(),
		CPU: seconds(p.Limits.CPU), Wall: seconds(p.Limits.Wall), Memory: p.Limits.Memory,
	})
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
	return slices.Concat(args, flags, t.Pcover[1:], []string{job.Instance.Path})
}

// classify fills in how the run ended. A verdict that came after a limit does
// not count, unless it is wrong.
func classify(r *result.Run, report supervise.Report) error {
	r.CPU, r.Wall, r.PeakMemory = report.CPU.Seconds(), report.Wall.Round(time.Microsecond).Seconds(), report.PeakMemory
	if r.Whole != nil && classifyWhole(r, report) {
		return nil
	}
	isPcover, normal := len(r.Tool.Pcover) > 0, report.Signal == 0 && r.Tool.EndsNormally(report.Status)
	verdict, reason := verdictOf(r, report, normal)
	complaint := lastLine(report.Stderr)
	switch decided := normal && (verdict == engine.Coverable || verdict == engine.Uncoverable); {
	case isPcover && report.Status == 2 && strings.HasPrefix(complaint, "pcover: bad "):
		return fmt.Errorf("the tool %s: %s", r.Tool.Name, complaint)

	case decided && r.Expected != "" && verdict != r.Expected:
		r.Outcome, r.Verdict = result.Wrong, verdict
	case r.Unsound() != nil:
		r.Outcome, r.Detail = result.Error, reason
	case report.Exceeded == "memory" || strings.HasPrefix(reason, limit.ErrMemory.Error()):
		r.Outcome = result.Memory
	case isPcover && report.Status == 1 && !bytes.Contains(report.Stderr, []byte("internal error")):
		// Past a limit too, as that is when a plugin is found to hang.
		r.Outcome, r.Detail = result.Error, complaint
	case report.Exceeded != "":
		r.Outcome, r.Detail = result.Timeout, report.Exceeded+" limit"
	case decided:
		r.Outcome, r.Verdict = result.Solved, verdict
	case report.Signal != 0:
		r.Outcome, r.Detail = result.Crash, fmt.Sprintf("signal: %v %s", report.Signal, complaint)
	case normal || strings.HasPrefix(reason, limit.ErrTimeout.Error()):
		r.Outcome, r.Detail = result.Unknown, cmp.Or(reason, lastLine(report.Stdout))
	default:
		r.Outcome, r.Detail = result.Crash, fmt.Sprintf("status %d: %s%s", report.Status, reason, complaint)
	}
	r.ProofChecked = r.ProofChecked && r.Verdict != ""
	return nil
}

func verdictOf(r *result.Run, report supervise.Report, normal bool) (verdict engine.Verdict, reason string) {
	switch {
	case len(r.Tool.Pcover) > 0 && r.Whole == nil:
		return readAnswer(r, report.Stdout)
	case len(r.Tool.Pcover) == 0 && normal:
		return r.Tool.Verdict(slices.Concat(report.Stdout, []byte("\n"), report.Stderr)), ""
	}
	return engine.Unknown, ""
}

// readAnswer keeps what pcover has printed, which it does at a limit too.
func readAnswer(r *result.Run, output []byte) (verdict engine.Verdict, reason string) {
	var check struct {
		engine.Result
		ProofChecked bool `json:"proof_checked"`
	}
	var compare struct {
		Comparisons []engine.Comparison `json:"comparisons"`
	}
	switch {
	case !r.Tool.Compares() && json.Unmarshal(output, &check) == nil:
		r.Check, r.ProofChecked = &check.Result, check.ProofChecked
		return check.Verdict, check.Reason
	case r.Tool.Compares() && json.Unmarshal(output, &compare) == nil && len(compare.Comparisons) == 1:
		r.Comparison = &compare.Comparisons[0]
		return r.Comparison.Verdict, r.Comparison.Reason
	}
	return engine.Unknown, ""
}

func lastLine(output []byte) string {
	output = bytes.TrimSpace(output)
	return string(output[bytes.LastIndexByte(output, '\n')+1:])
}

// writeLog names the log by a hash of the run, since names may hold anything.
func (p *Plan) writeLog(r *result.Run, args []string, report supervise.Report) error {
	readable := regexp.MustCompile(`[^\w.-]+`).ReplaceAllString(r.Tool.Name+"-"+r.Name, "_")
	hash := sha256.Sum256(fmt.Appendf(nil, "%#v %v", r.Key(), r.Started))
	r.Log = fmt.Sprintf("%.150s-%x.log", readable, hash[:5])
	return p.storeLog(r, fmt.Appendf(nil, "command: %q\noutcome: %s\n\nstandard output:\n%s\nstandard error:\n%s", args, r.Outcome, report.Stdout, report.Stderr))
}

// storeLog keeps the log among the others, whatever path a stored run gives.
func (p *Plan) storeLog(r *result.Run, content []byte) error {
	r.Log = "logs/" + filepath.Base(r.Log)
	if err := os.MkdirAll(filepath.Join(p.Out, "logs"), 0o777); err != nil {
		return err
	}
	return atomicfile.Replace(filepath.Join(p.Out, r.Log), atomicfile.Bytes(content))
}
