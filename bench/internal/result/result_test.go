package result_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

func TestAPlanSaysWhatIsMissing(t *testing.T) {
	dir := t.TempDir()
	plan := result.Plan{Tools: []string{"a", "b"}, Repeat: 2, Instances: map[string]string{"s/1": "", "s/2": ""}}
	w, err := result.Open(dir + "/results.jsonl")
	if err = errors.Join(err, plan.Store(dir), plan.Store(dir)); err != nil {
		t.Fatal(err)
	}
	for _, name := range plan.Tools {
		err = errors.Join(err, w.Append(&result.Run{Instance: result.Instance{Suite: "s", Name: "1"}, Tool: tool.Tool{Name: name}, Repeat: 1, Outcome: result.Timeout, Planned: plan.Outline()}))
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	// A file that has left its folder knows only the outline.
	for path, want := range map[string]string{dir: "1 4", dir + "/results.jsonl": "2 8"} {
		source, err := result.Load(t.Context(), path)
		if got := fmt.Sprint(source.Progress(func(tool, _ string) bool { return tool == "a" })); got != want || err != nil {
			t.Errorf("%s: %s, %v", path, got, err)
		}
	}
}

func TestALogIsNeverOutsideItsCampaign(t *testing.T) {
	for log, want := range map[string]string{"logs/a.log": "out/logs/a.log", "../a": "", "/etc/passwd": "", "": ""} {
		if got := (&result.Run{Dir: "out", Log: log}).LogPath(); got != want {
			t.Errorf("%q: %q", log, got)
		}
	}
}

func TestARunOfAnEarlierReleaseGainsItsClockAndItsSolver(t *testing.T) {
	path := testenv.Write(t, t.TempDir(), "old.jsonl", `{"format": "pcover-result", "version": 1, "instance": "a", "cpu_seconds": 0, `+
		`"tool": {"name": "icover", "pcover": ["check", "--preset", "icover"]}, "outcome": "timeout", "detail": "wall limit"}`)
	source, err := result.Load(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	if r := source.Runs[0]; r.Clock != "wall" || r.Tool.Solver != "z3" {
		t.Errorf("got the clock %q and the solver %q, want wall and z3", r.Clock, r.Tool.Solver)
	}
}
