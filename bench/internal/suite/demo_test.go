package suite

import (
	"testing"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

func TestEachVerdictOfTheDemoHasACheckedProof(t *testing.T) {
	for _, e := range demo() {
		spec, err := e.build().spec()
		if err != nil {
			t.Fatalf("%s: %v", e.name, err)
		}
		got, err := engine.Solve(t.Context(), testenv.Net(t, string(spec)), engine.Options{Jobs: 1})
		if err != nil || got.Verdict != e.verdict || got.Proof == nil {
			t.Errorf("%s: got %s (%v), want %s with a proof", e.name, got.Verdict, err, e.verdict)
		}
	}
}
