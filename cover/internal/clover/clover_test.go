package clover_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/internal/clover"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func finish(t *rapid.T, p *petri.Problem) *clover.Search {
	s, err := clover.New(p, false, cost.NewMeter(t.Context(), cost.Unlimited))
	for err == nil && !s.Done() {
		_, err = s.Step()
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestItIsTheOraclesMaximalElements(t *testing.T) {
	oracle.Check(t, 5000, func(rt *rapid.T) {
		p, set := oracle.Problem(rt)
		c, err := clover.Minimal(t.Context(), p)
		if err != nil {
			rt.Fatal(err)
		}
		want := set.Maximal()
		if len(want) != len(c.Markings) || slices.ContainsFunc(want, func(m petri.Marking) bool {
			return !slices.ContainsFunc(c.Markings, func(got petri.Marking) bool { return slices.Equal(got, m) })
		}) {
			rt.Fatalf("%v, want %v", c.Markings, want)
		}
		if err := proof.Check(t.Context(), p, &proof.Proof{Clover: c}); err != nil {
			rt.Fatal(err)
		}
	})
}

func TestACoverThatIsNotMinimalIsStillExact(t *testing.T) {
	oracle.Check(t, 2000, func(rt *rapid.T) {
		p, set := oracle.Problem(rt)
		cover, _ := finish(rt, p).Cover()
		err := proof.Check(t.Context(), p, &proof.Proof{Certificate: &proof.Certificate{Covers: []proof.Cover{cover}}})
		if (err != nil) != set.Covers(p.Targets...) {
			rt.Fatalf("%v: %v", cover, err)
		}
	})
}

// Counts past the index's exact levels must still be told apart.
func TestLargeCounts(t *testing.T) {
	p := &petri.Problem{Net: petri.Net{Places: []string{"a", "b"}, Transitions: []petri.Transition{
		{Name: "lossy", Pre: petri.Dense(2, 0), Post: petri.Dense(0, 1)},
		{Name: "move", Pre: petri.Dense(1, 0), Post: petri.Dense(0, 1)},
	}}, Init: petri.Dense(300, 0)}
	s, err := clover.New(p, true, cost.NewMeter(t.Context(), cost.Unlimited))
	for err == nil && !s.Done() {
		_, err = s.Step()
	}
	closed, _ := s.Cover()
	if got := closed.Markings; err != nil || len(got) != 301 || slices.ContainsFunc(got, func(m petri.Marking) bool { return m.Total() != 300 }) {
		t.Error(len(got), err)
	}
}
