package campaign

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/supervise"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/limit"
)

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
		// Past a limit too, as a plugin may be found out only when the run ends.
		r.Outcome, r.Detail = result.Error, complaint
	case report.Exceeded != "":
		r.Outcome, r.Clock, r.Detail = result.Timeout, report.Exceeded, report.Exceeded+" limit"
	case decided:
		r.Outcome, r.Verdict = result.Solved, verdict
	case report.Signal != 0:
		r.Outcome, r.Detail = result.Crash, fmt.Sprintf("signal: %v %s", report.Signal, complaint)
	case normal || strings.HasPrefix(reason, limit.ErrTimeout.Error()):
		r.Outcome, r.Detail = result.Unknown, cmp.Or(reason, lastLine(report.Stdout))
	default:
		r.Outcome, r.Detail = result.Crash, fmt.Sprintf("status %d: %s%s", report.Status, reason, complaint)
	}
	// What another program says of its own proof is not our check.
	r.ProofChecked = r.ProofChecked && r.Verdict != "" && isPcover
	r.Blamed = blame(r)
	return nil
}

func verdictOf(r *result.Run, report supervise.Report, normal bool) (verdict engine.Verdict, reason string) {
	switch {
	case r.Tool.PrintsJSON() && r.Whole == nil:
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
	case !r.Tool.Compares() && json.Unmarshal(output, &check) == nil && check.Verdict != "":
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

// blame names the plugins behind a wrong answer: those that a wrong "uncoverable" rests on,
// or the reduction whose witness is no run of the original net.
func blame(r *result.Run) string {
	if r.Outcome == result.Wrong && r.Check != nil {
		return r.Check.RestsOn
	}
	named := regexp.MustCompile(`the reduction (.+?) is wrong: `).FindStringSubmatch(r.Detail)
	if r.Outcome != result.Error || named == nil {
		return ""
	}
	return strings.ReplaceAll(named[1], " or ", ",")
}

// ErrMachine is wrapped by the error of runs that failed through no fault of their tool.
// They are not stored, so that they are made again when the campaign is resumed.
var ErrMachine = errors.New("the machine has failed")

// machineFailure returns an error if a run that failed has complained of the disk or the system.
// Programs in any language report those in the words of the C library.
func machineFailure(r *result.Run, report supervise.Report) error {
	failed := slices.Contains([]result.Outcome{result.Error, result.Crash, result.Unknown}, r.Outcome)
	caught := r.Unsound() != nil || r.Blamed != ""
	if !failed || caught {
		return nil
	}
	complaints := strings.ToLower(string(report.Stderr))
	for _, cause := range []syscall.Errno{syscall.ENOSPC, syscall.EDQUOT, syscall.EIO, syscall.ESTALE, syscall.ENFILE} {
		if strings.Contains(complaints, strings.ToLower(cause.Error())) {
			return fmt.Errorf("%w: %w", ErrMachine, cause)
		}
	}
	return nil
}
