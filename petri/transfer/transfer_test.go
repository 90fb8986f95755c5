package transfer_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

func TestFiringIsReachableAndTheRelaxedNetCoversIt(t *testing.T) {
	oracle.Check(t, 1000, func(t *rapid.T) {
		p := oracle.TransferProblem(t, true)
		reached, complete := oracle.Explore(p, 200)
		relaxed, fits := oracle.KarpMiller(p.Relaxed(), 1000)
		m := petri.Dense(rapid.SampledFrom(reached).Draw(t, "marking")...)
		if err := p.Validate(); err != nil || fits && !relaxed.Covers(m) {
			t.Fatalf("%v, %v", m, err)
		}
		for i := range p.Transitions {
			next, _, err := p.Fire(m, i, nil)
			if err == nil && complete && !slices.ContainsFunc(reached, func(v []int64) bool { return slices.Equal(petri.Dense(v...), next) }) {
				t.Fatalf("%v gives %v by %d", m, next, i)
			}
		}
	})
}

func ExampleProblem_Fire() {
	p := &transfer.Problem{
		Problem: petri.Problem{Net: petri.Net{Places: []string{"waiting", "woken"}, Transitions: []petri.Transition{{Name: "notifyAll"}}}},
		Effects: []transfer.Effect{{Moves: []transfer.Move{{From: 0, To: []petri.Marking{petri.Dense(0, 1)}}}}},
	}
	m, _, _ := p.Fire(petri.Dense(3, 1), 0, nil)
	fmt.Println(p.Describe(m, "="))
	// Output: woken=4
}
