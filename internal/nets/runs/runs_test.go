package runs_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri/proof"
)

func TestACompressedRunIsTheSameRun(t *testing.T) {
	oracle.Check(t, 1000, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		var steps []proof.Step
		var fired []int
		m := p.Init
		for _, i := range slices.Repeat(rapid.SliceOfN(rapid.IntRange(0, 8), 1, 6).Draw(t, "choices"), 5) {
			if i < len(p.Transitions) && m.Covers(p.Transitions[i].Pre) {
				m, _ = p.Transitions[i].Fire(m)
				steps, fired = append(steps, proof.Step{Transition: i, Times: 1}), append(fired, i)
			}
		}
		w := &proof.Witness{Steps: runs.Compress(steps)}
		var replayed []int
		for _, transition := range runs.Markings(p, w) {
			replayed = append(replayed, transition)
		}
		if end, err := runs.End(p, w); err != nil || !slices.Equal(end, m) || !slices.Equal(replayed[1:], fired) || runs.Length(w.Steps).Int64() != int64(len(fired)) {
			t.Fatalf("%v as %v ends in %v, %v", fired, w.Steps, end, err)
		}
	})
}
