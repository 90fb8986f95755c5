package randomwalk_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/internal/randomwalk"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func TestWalksFindMostAndProveAll(t *testing.T) {
	t.Run("blind", func(t *testing.T) {
		testWalks(t, 99, func(w *randomwalk.Walker, _ randomwalk.Goals) { w.Walk() })
	})
	t.Run("directed", func(t *testing.T) {
		testWalks(t, 97, func(w *randomwalk.Walker, goals randomwalk.Goals) { w.WalkTo(goals) })
	})
}

// Each of twelve processes picks one of eight ways, and only one choice of all lets them meet.
func TestADirectedWalkFindsWhatChanceDoesNot(t *testing.T) {
	net, join := "", "tr join"
	for process := range 12 {
		net += fmt.Sprintf("pl start%d (1) ", process)
		for way := range 8 {
			net += fmt.Sprintf("tr t%[1]d_%[2]d start%[1]d -> way%[1]d_%[2]d ", process, way)
		}
		join += fmt.Sprintf(" way%d_%d", process, process%8)
	}
	p := testenv.Net(t, net+join+" -> done")
	last := len(p.Transitions) - 1
	w, err := randomwalk.New(p, randomwalk.Setup{}, cost.NewMeter(t.Context(), 1_000_000))
	if err != nil {
		t.Fatal(err)
	}
	w.WalkTo(randomwalk.Goals{Transitions: []int{last}})
	a := proof.Analysis{Fire: []int{last}, Runs: w.Runs(nil, []int{last})}
	if err := proof.Check(t.Context(), p, &proof.Proof{Analysis: &a}); err != nil {
		t.Error(err)
	}
}

// testWalks holds a way to walk to so many percent of what the oracle finds.
func testWalks(t *testing.T, percent int, walk func(*randomwalk.Walker, randomwalk.Goals)) {
	found, findable := 0, 0
	oracle.Check(t, 1500, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		places := rapid.SliceOfDistinct(rapid.IntRange(0, len(p.Places)-1), rapid.ID).Draw(t, "watched")
		w, err := randomwalk.New(p, randomwalk.Setup{Watched: places}, cost.NewMeter(t.Context(), 300_000))
		if err != nil {
			t.Fatal(err)
		}
		goals := randomwalk.Goals{Places: places}
		for i := range p.Transitions {
			goals.Transitions = append(goals.Transitions, i)
		}
		if len(places)+len(p.Transitions) > 0 {
			walk(w, goals)
		}
		var a proof.Analysis
		for _, place := range places {
			a.Bounds = append(a.Bounds, proof.Bound{Place: place, Lower: w.Most[place], Upper: proof.Omega})
			if most := set.Bound(petri.Marking{{Place: place, Tokens: 1}}); most != oracle.Omega {
				findable++
				if w.Most[place] == most {
					found++
				}
			}
		}
		for i, fired := range w.Fired {
			if fired {
				a.Fire, found = append(a.Fire, i), found+1
			}
			if set.Covers(p.Transitions[i].Pre) {
				findable++
			}
		}
		a.Runs = w.Runs(places, a.Fire)
		if err := proof.Check(t.Context(), p, &proof.Proof{Analysis: &a}); err != nil {
			t.Fatalf("%+v, %v", a, err)
		}
	})
	if found < findable*percent/100 {
		t.Errorf("%d of %d", found, findable)
	}
}

// The loop that spawns takes three steps, and the second loop needs what the first has pumped.
func TestAWalkPumpsOneLoopAfterAnother(t *testing.T) {
	p := testenv.Net(t, "pl main (1) tr a main -> b tr spawn b -> c thread tr back c -> main tr enter main thread -> in tr leave in -> main done", "done")
	done := p.Targets[0][0].Place
	w, err := randomwalk.New(p, randomwalk.Setup{Watched: []int{done}}, cost.NewMeter(t.Context(), 300_000))
	if err != nil {
		t.Fatal(err)
	}
	w.Walk()
	a := proof.Analysis{Bounds: []proof.Bound{{Place: done, Lower: proof.Omega, Upper: proof.Omega}}, Runs: w.Runs([]int{done}, nil)}
	if err := proof.Check(t.Context(), p, &proof.Proof{Analysis: &a}); err != nil {
		t.Errorf("it reached %d, want a pumping sequence: %v", w.Most[done], err)
	}
}
