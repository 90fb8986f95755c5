// Package invariant holds the downward-closed invariants that need no solver.
// Each implements cover.Invariant and cover.Explainer, and is safe for
// concurrent use.
package invariant

import (
	"context"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/petri"
)

// Sign is the paper's I_Z: the markings with no token in Z, the places that
// sign analysis shows to stay empty.
type Sign struct {
	inQ []bool // Q = P \ Z
	// live lists the transitions whose inputs are in Q, each after those that feed it first.
	live []int
}

// NewSign computes the fixpoint Q of prop_t, in time linear in the net.
func NewSign(p *petri.Problem) *Sign {
	s := &Sign{inQ: make([]bool, len(p.Places))}
	var fresh []int
	mark := func(place int) {
		if !s.inQ[place] {
			s.inQ[place] = true
			fresh = append(fresh, place)
		}
	}
	markAll := func(m petri.Marking) {
		for _, e := range m {
			mark(e.Place)
		}
	}
	fire := func(t int) {
		s.live = append(s.live, t)
		markAll(p.Transitions[t].Post)
	}
	markAll(p.Init)
	for _, place := range p.Parametric {
		mark(place)
	}
	missing := make([]int, len(p.Transitions)) // input places not yet in Q
	for i := range p.Transitions {
		if missing[i] = len(p.Transitions[i].Pre); missing[i] == 0 {
			fire(i)
		}
	}
	consumers := p.Consumers()
	for i := 0; i < len(fresh); i++ {
		for _, t := range consumers[fresh[i]] {
			if missing[t]--; missing[t] == 0 {
				fire(t)
			}
		}
	}
	return s
}

// StaysEmpty reports whether the place is in Z.
func (s *Sign) StaysEmpty(place int) bool { return !s.inQ[place] }

// Contains implements cover.Invariant.
func (s *Sign) Contains(_ context.Context, m petri.Marking) (bool, error) {
	for _, e := range m {
		if !s.inQ[e.Place] {
			return false, nil
		}
	}
	return true, nil
}

// Explain implements cover.Explainer.
func (s *Sign) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) {
	for _, e := range m {
		if !s.inQ[e.Place] {
			return cover.Fact{Uncoverable: petri.Marking{{Place: e.Place, Tokens: 1}}}, true
		}
	}
	return cover.Fact{}, false
}
