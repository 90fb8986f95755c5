package integer

import (
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A conflict is a list of cases that no run meets together, as a siphon or a trap shows.
type conflict struct {
	kind   proof.LeafKind
	places petri.Marking // a token in each
	cases  []proof.Case
	// target, if not empty, limits the claim to the runs that cover it.
	target petri.Marking
}

func (d direction) kind() proof.LeafKind {
	if d == backwards {
		return proof.Trap
	}
	return proof.Siphon
}

// limitFirings adds the case that the transitions together fire at most so often, or more often.
func (c *conflict) limitFirings(most int64, above bool, transitions ...int) {
	if len(transitions) > 0 {
		c.cases = append(c.cases, proof.Case{Split: &proof.Split{Firings: plainSum(transitions), Most: most}, Above: above})
	}
}

// limitTokens adds the case that the places together end with at most so many tokens.
func (c *conflict) limitTokens(most int64, places ...int) {
	if len(places) > 0 {
		c.cases = append(c.cases, proof.Case{Split: &proof.Split{Tokens: plainSum(places), Most: most}})
	}
}

func plainSum(indexes []int) []proof.Term {
	terms := make([]proof.Term, len(indexes))
	for i, index := range indexes {
		terms[i] = proof.Term{Index: index, Factor: 1}
	}
	return terms
}

// meets reports whether x meets the case, which is on a plain sum.
func (x point) meets(c proof.Case) bool {
	terms, counts, room := c.Firings, x.firings, c.Most
	if len(c.Tokens) > 0 {
		terms, counts = c.Tokens, x.tokens
	}
	for i := 0; i < len(terms) && room >= 0; i++ {
		room -= counts[terms[i].Index]
	}
	return (room < 0) == c.Above
}

// conflictWith returns a known conflict that x runs into, or else a siphon or a trap in
// the usual sense, or nil.
func (s *search) conflictWith(x point) *conflict {
	s.Spend(4 * arcCost * int64(len(s.conflicts)))
	for _, c := range s.conflicts {
		if s.target.Covers(c.target) && !slices.ContainsFunc(c.cases, func(c proof.Case) bool { return !x.meets(c) }) {
			return c
		}
	}
	var c *conflict
	if s.rules&Siphons != 0 {
		c = s.emptySiphon(x, forwards)
	}
	if c == nil && s.rules&Traps != 0 {
		c = s.emptySiphon(x, backwards)
	}
	return c
}

// emptySiphon looks for places that the transitions of x need and cannot fill, in one
// direction. A siphon of the reversed net that is empty at the end is a trap.
func (s *search) emptySiphon(x point, d direction) *conflict {
	marked := s.markable(x, d)
	for t, count := range x.firings {
		if count == 0 {
			continue
		}
		if place := s.input(t, d, marked, false); place >= 0 {
			return s.siphonConflict(s.growSiphon(place, x, d, marked), d)
		}
	}
	return nil
}

// input returns an input place of t that is in the set, or one that is not, or else -1.
func (s *search) input(t int, d direction, set []bool, in bool) int {
	for _, a := range s.arcs[t] {
		if takes, _ := a.weights(d); takes > 0 && set[a.place] == in {
			return a.place
		}
	}
	return -1
}

// markable is sign analysis with only the transitions of x.
func (s *search) markable(x point, d direction) []bool {
	marked := make([]bool, len(s.net.Places))
	for place := range marked {
		marked[place] = d == forwards && s.net.Init.At(place) > 0 || d == backwards && x.tokens[place] > 0
	}
	for waiting := upTo(len(x.firings)); len(waiting) > 0; waiting = waiting[1:] {
		if t := waiting[0]; x.firings[t] > 0 && s.input(t, d, marked, false) < 0 {
			for _, a := range s.arcs[t] {
				if !marked[a.place] {
					marked[a.place], waiting = true, append(waiting, s.touching[a.place]...)
				}
			}
		}
	}
	s.Spend(2 * arcCost * s.size)
	return marked
}

// growSiphon adds unmarkable places to the first, until each transition of x that touches
// the set takes from it. The smaller the set, the more solutions it refutes.
func (s *search) growSiphon(first int, x point, d direction, marked []bool) []bool {
	in := make([]bool, len(marked))
	in[first] = true
	for fresh := []int{first}; len(fresh) > 0; fresh = fresh[1:] {
		for _, t := range s.touching[fresh[0]] {
			if x.firings[t] > 0 && s.input(t, d, in, true) < 0 {
				place := s.input(t, d, marked, false)
				in[place], fresh = true, append(fresh, place)
			}
		}
	}
	return in
}

// siphonConflict says that the set is not needed unless something fills it from outside.
func (s *search) siphonConflict(in []bool, d direction) *conflict {
	c := &conflict{kind: d.kind()}
	var places, filling, needing []int
	for place := range in {
		if in[place] {
			places, c.places = append(places, place), append(c.places, petri.Entry{Place: place, Tokens: 1})
		}
	}
	for t, arcs := range s.arcs {
		if s.input(t, d, in, true) >= 0 {
			needing = append(needing, t)
		} else if slices.ContainsFunc(arcs, func(a arc) bool { return in[a.place] }) {
			filling = append(filling, t)
		}
	}
	otherEnd := s.target
	if d == backwards {
		otherEnd = s.net.Init
		c.limitTokens(0, places...)
	}
	c.limitFirings(0, false, filling...)
	if !slices.ContainsFunc(otherEnd, func(e petri.Entry) bool { return in[e.Place] }) {
		c.limitFirings(0, true, needing...)
	}
	s.Spend(2 * arcCost * s.size)
	return c
}
