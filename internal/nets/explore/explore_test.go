package explore_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
)

func TestADownsetIsWhatIsBelowItsMarkings(t *testing.T) {
	oracle.Check(t, 1000, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		set, given := explore.NewDownset(p), []petri.Marking{p.Init}
		for range 4 {
			given = append(given, oracle.Marking(t, len(p.Places), 0, 6))
			set.Add(given[len(given)-1])
		}
		m := oracle.Marking(t, len(p.Places), 0, 3)
		want := slices.ContainsFunc(given, func(start petri.Marking) bool {
			return (&petri.Problem{Init: start, Parametric: p.Parametric}).StartsAbove(m)
		})
		if set.Contains(m) != want {
			t.Fatalf("%v among %v", m, given)
		}
	})
}

func TestAStateKnowsWhatIsEnabled(t *testing.T) {
	oracle.Check(t, 1000, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		p.Parametric, p.Targets = nil, nil
		state, asleep := explore.NewState(p, cost.NewMeter(t.Context(), cost.Unlimited)), map[int32]bool{}
		path, fired := []petri.Marking{p.Init}, []int32(nil)
		move := func(tr int32, times int64) {
			state.Apply(state.Deltas[tr], times)
			woken := func(guard int32) { asleep[guard] = false }
			if times > 0 {
				state.Wake(tr, woken)
				return
			}
			for place := range p.Places {
				state.WakeAt(place, woken)
			}
		}
		for range 20 {
			m := path[len(path)-1]
			var enabled []int32
			for i := range int32(len(p.Transitions)) {
				asleep[i] = asleep[i] || state.Sleeps(i)
				if asleep[i] == m.Covers(p.Transitions[i].Pre) || !slices.Equal(m, petri.Dense(state.Tokens...)) {
					t.Fatalf("transition %d after %v, on %+v", i, fired, p)
				}
				if !asleep[i] {
					enabled = append(enabled, i)
				}
			}
			if len(enabled) > 0 && rapid.Bool().Draw(t, "forwards") {
				tr := rapid.SampledFrom(enabled).Draw(t, "transition")
				next, _ := p.Transitions[tr].Fire(m)
				path, fired = append(path, next), append(fired, tr)
				move(tr, 1)
			} else if len(fired) > 0 {
				move(fired[len(fired)-1], -1)
				path, fired = path[:len(path)-1], fired[:len(fired)-1]
			}
		}
	})
}
