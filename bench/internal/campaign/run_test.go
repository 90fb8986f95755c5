package campaign

import (
	"testing"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/supervise"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/cover/engine"
)

func TestALateVerdictCountsOnlyIfItIsWrong(t *testing.T) {
	answer := func(verdict string) []byte { return []byte(`{"verdict": "` + verdict + `", "proof_checked": true}`) }
	for want, report := range map[result.Outcome]supervise.Report{
		result.Solved:  {Stdout: answer("coverable")},
		result.Timeout: {Stdout: answer("coverable"), Exceeded: "cpu"},
		result.Wrong:   {Stdout: answer("uncoverable"), Exceeded: "cpu"},
		result.Error:   {Status: 1, Stderr: []byte("pcover: the plugin mine hangs")},
		result.Crash:   {Status: 1, Stderr: []byte("pcover: internal error")},
	} {
		r := &result.Run{Instance: result.Instance{Expected: engine.Coverable}, Tool: tool.Tool{Pcover: []string{"check"}}}
		if err := classify(r, report); err != nil || r.Outcome != want || r.ProofChecked != (r.Verdict != "") {
			t.Errorf("%s: %+v, %v", want, r, err)
		}
	}
}
