package evidence_test

import (
	"errors"
	"math"
	"testing"

	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func fire(transition int, times int64) proof.Step {
	return proof.Step{Transition: transition, Times: times}
}

func text(p *petri.Problem, steps []proof.Step) string {
	return runs.Text(steps, func(t int) string { return p.Transitions[t].Name })
}

func TestAWitnessGetsTheLeastCounts(t *testing.T) {
	for _, c := range []struct {
		name, net, target string
		parametric        []int
		steps             []proof.Step
		want, wantStart   string
	}{
		{name: "a pump gives what a later step needs", net: "pl any tr make any -> a*2 tr use a*3 -> b", target: "b>=3", parametric: []int{0},
			steps: []proof.Step{fire(0, proof.Pump), fire(1, 3)}, want: "make*5 use*3", wantStart: "any=5"},
		{name: "a pump that nothing needs goes", net: "pl a (1) tr make -> c tr use a -> b", target: "b",
			steps: []proof.Step{fire(0, proof.Pump), fire(1, 1)}, want: "use"},
		{name: "a pump counts the tokens that are there", net: "pl a (2) tr once -> a tr make -> a", target: "a>=7",
			steps: []proof.Step{fire(0, 1), fire(1, proof.Pump)}, want: "once make*4"},
		{name: "one pump feeds another", net: "tr make -> a tr use a*2 -> b", target: "b>=4",
			steps: []proof.Step{fire(0, proof.Pump), fire(1, proof.Pump)}, want: "make*8 use*4"},
		{name: "a pumped loop", net: "pl a (1) tr go a -> b tr back b -> a c", target: "c>=3",
			steps: []proof.Step{{Body: []proof.Step{fire(0, 1), fire(1, 1)}, Times: proof.Pump}}, want: "(go back)*3"},
		{name: "a count past 64 bits is written in two digits", net: "tr make -> a tr use a*4000000000000000001 -> b", target: "b>=3",
			steps: []proof.Step{fire(0, proof.Pump), fire(1, 3)}, want: "(make*1000000000000000000)*12 make*3 use*3"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := testenv.Net(t, c.net, c.target)
			p.Parametric = c.parametric
			w, err := evidence.Witness(p, c.steps, p.Targets[0])
			if err != nil {
				t.Fatal(err)
			}
			if got := text(p, w.Steps); got != c.want {
				t.Errorf("got the run %s, want %s", got, c.want)
			}
			if got := p.Describe(w.Initial, "="); len(w.Initial) > 0 != (c.wantStart != "") || c.wantStart != "" && got != c.wantStart {
				t.Errorf("got the start %q, want %q", got, c.wantStart)
			}
			if err := proof.Check(t.Context(), p, &proof.Proof{Witness: w}); err != nil {
				t.Errorf("got the fault %v, want a valid witness", err)
			}
		})
	}
}

func TestARunThatHasNoWitness(t *testing.T) {
	t.Run("a pump drains a finite place", func(t *testing.T) {
		p := testenv.Net(t, "pl a (1) tr t a -> b", "b>=2")
		if w, err := evidence.Witness(p, []proof.Step{fire(0, proof.Pump)}, p.Targets[0]); err == nil {
			t.Errorf("got %+v, want an error", w)
		}
	})
	t.Run("the start would not fit", func(t *testing.T) {
		p := testenv.Net(t, "pl any tr t any*4 -> b", "b")
		p.Parametric, p.Targets[0][0].Tokens = []int{0}, math.MaxInt64/2
		if _, err := evidence.Witness(p, []proof.Step{fire(0, proof.Pump)}, p.Targets[0]); !errors.Is(err, petri.ErrOverflow) {
			t.Errorf("got %v, want an overflow", err)
		}
	})
}

func TestAPumpingSequenceEndsWithThePumpOfItsPlace(t *testing.T) {
	p := testenv.Net(t, "pl key (1) tr open key -> door tr make door -> door a tr use a -> b tr leave door -> out", "a", "b", "out")
	steps := []proof.Step{fire(0, 1), fire(1, proof.Pump), fire(2, proof.Pump), fire(3, 1)}
	for i, want := range []string{"open make*ω", "open make*ω use*ω", "none"} {
		got := "none"
		if pumping := evidence.Pumping(p, steps, p.Targets[i]); pumping != nil {
			got = text(p, pumping.Steps)
			if err := proof.Check(t.Context(), p, &proof.Proof{Pumping: pumping}); err != nil {
				t.Errorf("%s has the fault %v, want none", got, err)
			}
		}
		if got != want {
			t.Errorf("for %s: got %s, want %s", p.Describe(p.Targets[i], ">="), got, want)
		}
	}
}
