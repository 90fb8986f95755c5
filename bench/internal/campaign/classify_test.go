package campaign

import (
	"errors"
	"strings"
	"syscall"
	"testing"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/supervise"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/cover/engine"
)

func answer(verdict string) []byte {
	return []byte(`{"verdict": "` + verdict + `", "proof_checked": true, "counters": {"tested": 7}}`)
}

// describe gives the fields that classify fills in, as words.
func describe(r *result.Run) string {
	words := []string{string(r.Outcome), string(r.Verdict), r.Clock}
	if r.Blamed != "" {
		words = append(words, "blaming "+r.Blamed)
	}
	if r.ProofChecked {
		words = append(words, "checked")
	}
	if r.Check != nil && r.Check.Counters.Tested == 7 {
		words = append(words, "counted")
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

func TestHowARunOnACoverableInstanceEnds(t *testing.T) {
	check := tool.Tool{Pcover: []string{"check", "--reduction-plugin", "mine=./mine.py"}}
	other := tool.Tool{Command: []string{"other"}, Coverable: "^yes$", Uncoverable: "^no$", Statuses: []int{0, 10}}
	wrapper := tool.Tool{Command: []string{"wrapper"}, Output: "pcover"}
	type report = supervise.Report
	for _, c := range []struct {
		name   string
		tool   tool.Tool
		report report
		want   string
	}{
		{"in time", check, report{Stdout: answer("coverable")}, "solved coverable checked counted"},
		{"a late verdict", check, report{Stdout: answer("coverable"), Exceeded: "cpu"}, "timeout cpu counted"},
		{"a late wrong verdict", check, report{Stdout: answer("uncoverable"), Exceeded: "cpu"}, "wrong uncoverable checked counted"},
		{"idle", other, report{Exceeded: "wall", Signal: syscall.SIGKILL}, "timeout wall"},
		{"too large", check, report{Stdout: answer("unknown"), Status: 3, Exceeded: "memory"}, "memory counted"},
		{"a plugin that hangs", check, report{Status: 1, Stderr: []byte("pcover: the plugin mine hangs")}, "error"},
		{"a bug of ours", check, report{Status: 1, Stderr: []byte("pcover: internal error")}, "crash"},
		{"a reduction that loses runs", check, report{Stdout: []byte(`{"verdict": "uncoverable", "rests_on": "mine"}`)}, "wrong uncoverable blaming mine"},
		{"a reduction that adds runs", check, report{Status: 1, Stderr: []byte("pcover: the reduction mine is wrong: t is not enabled")}, "error blaming mine"},
		{"a normal status", other, report{Stdout: []byte("yes\r\n"), Status: 10}, "solved coverable"},
		{"another status", other, report{Stdout: []byte("yes\n"), Status: 1}, "crash"},
		{"both verdicts", other, report{Stdout: []byte("yes"), Stderr: []byte("no")}, "unknown"},
		{"a command that prints our JSON", wrapper, report{Stdout: answer("coverable")}, "solved coverable counted"},
		{"such a command at a limit", wrapper, report{Stdout: answer("unknown"), Status: 3, Exceeded: "cpu"}, "timeout cpu counted"},
		{"such a command with other JSON", wrapper, report{Stdout: []byte(`{"counters": {"tested": 7}}`)}, "unknown"},
	} {
		r := &result.Run{Instance: result.Instance{Expected: engine.Coverable}, Tool: c.tool}
		if err := classify(r, c.report); err != nil || describe(r) != c.want {
			t.Errorf("%s: got %q (%v), want %q", c.name, describe(r), err, c.want)
		}
	}
}

func TestHowARunOnAWholeNetEnds(t *testing.T) {
	for _, c := range []struct {
		name, output, exceeded string
		want                   result.Outcome
	}{
		{"every answer", "FORMULA a 3 TECHNIQUES X\nFORMULA b +inf\n", "", result.Solved},
		{"an open question", "FORMULA a 3\nFORMULA b CANNOT_COMPUTE\n", "", result.Unknown},
		{"too late", "FORMULA a 3\nFORMULA b inf\n", "cpu", result.Timeout},
		{"too late and wrong", "FORMULA a 4\n", "cpu", result.Wrong},
	} {
		r := &result.Run{Tool: tool.Tool{Pcover: []string{"mcc"}}, Whole: readWhole([]byte(c.output))}
		r.Whole.Published = map[string]string{"a": "3", "b": "inf"}
		if err := classify(r, supervise.Report{Stdout: []byte(c.output), Exceeded: c.exceeded}); err != nil || r.Outcome != c.want {
			t.Errorf("%s: got %s (%v), want %s", c.name, r.Outcome, err, c.want)
		}
	}
}

func TestWhichFailuresAreTheMachines(t *testing.T) {
	for _, c := range []struct {
		name      string
		outcome   result.Outcome
		complaint string
		want      bool
	}{
		{"in Go's words", result.Error, "pcover: write x: no space left on device", true},
		{"in Python's", result.Crash, "OSError: [Errno 5] Input/output error\nbye", true},
		{"a complaint that did no harm", result.Solved, "cannot write the cache: No space left on device", false},
		{"bad input", result.Error, "pcover: a.spec has no target", false},
	} {
		err := machineFailure(&result.Run{Outcome: c.outcome}, supervise.Report{Stderr: []byte(c.complaint)})
		if errors.Is(err, ErrMachine) != c.want {
			t.Errorf("%s: got %v, want a failure of the machine: %v", c.name, err, c.want)
		}
	}
}
