package clover

import (
	"math"
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A move is a transition or, if it is negative, the complement of an acceleration.
type move int32

// An acceleration is a loop, repeated for ever. It puts ω in the places that it gains
// in, and changes nothing else.
type acceleration struct {
	needs   petri.Marking // ω where the loop loses tokens
	support uint64        // a hash of the places of needs: if it has a bit that a marking's lacks, that cannot cover them
	gains   petri.Marking
	loop    []move
}

// saturate applies accelerations to buf until none adds anything, and appends them to
// edge. Those before the given one are known to add nothing as it is.
func (s *Search) saturate(edge []move, from int) []move {
	for support, i := markings.Support(s.buf), from; i < len(s.accelerations); i++ {
		s.meter.Work += cost.Word
		if a := &s.accelerations[i]; a.support&^support == 0 {
			s.meter.Work += cost.Lookup
			if addsTo(s.buf, a.gains) && s.buf.Covers(a.needs) {
				s.buf = withOmega(s.buf, a.gains)
				edge = append(edge, ^move(i))
				support = markings.Support(s.buf)
				i = -1 // The new ω may enable an earlier acceleration, so the scan starts again.
			}
		}
	}
	return edge
}

// withOmega returns m with ω in the given places. It may overwrite m.
func withOmega(m, places petri.Marking) petri.Marking {
	for _, e := range places {
		i, marked := slices.BinarySearchFunc(m, e.Place, func(e petri.Entry, place int) int { return e.Place - place })
		if !marked {
			m = slices.Insert(m, i, e)
		}
		m[i].Tokens = proof.Omega
	}
	return m
}

// pumpLoops makes an acceleration of the way from each ancestor that buf is above, and
// applies it. A marking with more tokens than any before it looks at all ancestors. An
// endless path would have endlessly many of those, so the search ends.
func (s *Search) pumpLoops(edge []move) ([]move, error) {
	first := max(0, len(s.path)-explore.LookBack) // Any other looks only at its last few.
	if tokens := finiteTokens(s.buf); tokens > s.path[len(s.path)-1].record || tokens == math.MaxInt64 {
		first = 0
	}
	for support, i := markings.Support(s.buf), len(s.path)-1; i >= first; i-- {
		s.meter.Work += cost.Word
		ancestor := &s.path[i]
		if ancestor.support&^support != 0 {
			continue // The ancestor marks a place that buf does not.
		}
		s.meter.Work += cost.Arc
		if !s.buf.Covers(ancestor.marking) || !growsIn(s.buf, ancestor.marking) {
			continue
		}
		var loop []move
		for _, f := range s.path[i+1:] {
			loop = append(loop, s.tree.Nodes[f.node].edge...)
		}
		a, err := s.accelerationOf(append(loop, edge...))
		if err != nil {
			return nil, err
		}
		s.accelerations = append(s.accelerations, a)
		edge = s.saturate(edge, len(s.accelerations)-1)
		support = markings.Support(s.buf)
	}
	return edge, nil
}

// growsIn reports whether m has more than the smaller marking in a finite place.
func growsIn(m, smaller petri.Marking) bool {
	return slices.ContainsFunc(m, func(e petri.Entry) bool { return !isOmega(e) && e.Tokens > smaller.At(e.Place) })
}

// accelerationOf sums a loop up. An acceleration within it reads its needs, and gives ω.
func (s *Search) accelerationOf(loop []move) (acceleration, error) {
	sequence := runs.Sequence{}
	for _, m := range loop {
		var t petri.Transition
		if m >= 0 {
			t = s.p.Transitions[m]
		} else {
			inner := &s.accelerations[^m]
			t = petri.Transition{Pre: inner.needs, Post: withOmega(slices.Clone(inner.needs), inner.gains)}
		}
		s.meter.Work += 2 * cost.Lookup * int64(len(t.Pre)+len(t.Post))
		if err := sequence.Append(&t, true); err != nil {
			return acceleration{}, err
		}
	}
	whole := sequence.Transition()
	a := acceleration{needs: whole.Pre, loop: loop}
	for _, c := range whole.Delta() {
		if c.By < 0 { // To repeat the loop for ever takes ω there.
			a.needs = withOmega(a.needs, petri.Marking{{Place: c.Place}})
		} else {
			a.gains = append(a.gains, petri.Entry{Place: c.Place, Tokens: proof.Omega})
		}
	}
	a.support = markings.Support(a.needs)
	size := 4*int64(len(loop)) + 32*int64(len(sequence))
	s.Bytes, s.kept = s.Bytes+size, s.kept+size
	return a, nil
}
