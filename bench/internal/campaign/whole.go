package campaign

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/supervise"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/internal/system/text"
)

// This file is for the tools that ask about a whole net, and so give no verdict.

// wholeCommand returns the flags that a campaign adds. A budget ends a little before the
// limit, so that there is time to check the answers.
func (p *Plan) wholeCommand(command string) []string {
	jobs, budget := strconv.Itoa(p.Limits.Cores), fmt.Sprintf("%.3f", 0.9*p.Limits.CPU/float64(p.Limits.Cores))
	switch command {
	case "analyze":
		return []string{"--json", "--quiet", "--jobs", jobs, "--timeout", "0"}
	case "clover":
		return []string{"--json", "--quiet"}
	}
	return []string{"--jobs", jobs, "--budget", budget}
}

// readWhole keeps the answers that pcover has printed.
func readWhole(output []byte) *result.Whole {
	var answer struct {
		Complete bool
		Verdict  string
		Size     *int
	}
	if json.Unmarshal(output, &answer) != nil {
		return &result.Whole{Answers: formulas(string(output))}
	}
	switch {
	case !answer.Complete:
		answer.Verdict = ""
	case answer.Size != nil:
		answer.Verdict = strconv.Itoa(*answer.Size)
	}
	return &result.Whole{Answers: map[string]string{"": answer.Verdict}}
}

// classifyWhole fills in the outcome, unless the run has failed.
func classifyWhole(r *result.Run, report supervise.Report) (done bool) {
	ended := report.Signal == 0 && (report.Status == 0 || report.Status == 3)
	switch {
	case r.Whole.Contradiction() != "":
		r.Outcome, r.Detail = result.Wrong, r.Whole.Contradiction()
	case report.Exceeded != "":
		r.Whole.Answers = nil // They came too late.
		return false
	case !ended:
		return false
	case r.Whole.Complete():
		r.Outcome, r.ProofChecked = result.Solved, true
	case bytes.Contains(slices.Concat(report.Stdout, report.Stderr), []byte(limit.ErrMemory.Error())):
		r.Outcome = result.Memory
	case bytes.Contains(report.Stderr, []byte(limit.ErrTimeout.Error())):
		r.Outcome = result.Timeout
	default:
		r.Outcome, r.Detail = result.Unknown, lastLine(report.Stderr)
	}
	return true
}

// formulas reads the contest's lines. What is no exact answer is "".
func formulas(lines string) map[string]string {
	answers := map[string]string{}
	for line := range strings.Lines(lines) {
		if words := strings.Fields(line); len(words) >= 3 && words[0] == "FORMULA" {
			value := strings.TrimPrefix(words[2], "+")
			if _, err := strconv.ParseUint(value, 10, 64); err != nil && !slices.Contains([]string{"TRUE", "FALSE", "inf"}, value) {
				value = ""
			}
			answers[words[1]] = value
		}
	}
	return answers
}

// published returns the answers in the examination's .out file beside the net, if there is one.
func published(ctx context.Context, job Job) (map[string]string, error) {
	name := job.Tool.Examination()
	if name == "" {
		return nil, nil
	}
	content, err := text.ReadFile(ctx, filepath.Join(filepath.Dir(job.Instance.Path), name+".out"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return (&result.Whole{Answers: formulas(content)}).Given(), err
}
