package explore

import (
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A State is one marking that changes in place. Its guards are those of the transitions.
//
// As with the watched literals of a SAT solver, a guard that fails sleeps at one place that
// lacks tokens, and is looked at again only when that place gains some. The caller keeps
// the guards that are awake, and asks Sleeps before it relies on one.
type State struct {
	Tokens []int64          // by place; proof.Omega stays
	Deltas [][]petri.Change // by transition

	guards   []petri.Marking
	sleeping [][]int32 // by place
	meter    *cost.Meter
}

// NewState returns the start, with every guard awake. It counts its work on the meter.
func NewState(p *petri.Problem, meter *cost.Meter) *State {
	s := &State{Tokens: markings.Start(p), sleeping: make([][]int32, len(p.Places)), meter: meter}
	for _, t := range p.Transitions {
		s.Deltas, s.guards = append(s.Deltas, t.Delta()), append(s.guards, t.Pre)
	}
	meter.Work += cost.Alloc * int64(len(s.guards))
	return s
}

// Apply adds a displacement so many times, or takes it back. Tokens that do not fit are lost.
func (s *State) Apply(delta []petri.Change, times int64) {
	s.meter.Work += cost.Arc * int64(len(delta))
	for _, c := range delta {
		if tokens := &s.Tokens[c.Place]; *tokens != proof.Omega {
			*tokens += min(times*c.By, proof.Omega-1-max(0, *tokens))
		}
	}
}

// Most returns how often in a row an enabled transition can fire, and not overflow.
func (s *State) Most(t int32) int64 {
	times := int64(proof.Omega)
	for _, c := range s.Deltas[t] {
		switch tokens := s.Tokens[c.Place]; {
		case tokens == proof.Omega:
		case c.By < 0:
			times = min(times, (tokens-s.guards[t].At(c.Place))/-c.By+1)
		default:
			times = min(times, (proof.Omega-1-tokens)/c.By)
		}
	}
	return times
}

// Sleeps reports whether a guard that was awake fails. If so, it sleeps from now on.
func (s *State) Sleeps(guard int32) bool {
	s.meter.Work += cost.Arc
	for _, e := range s.guards[guard] {
		if s.Tokens[e.Place] < e.Tokens {
			s.sleeping[e.Place] = append(s.sleeping[e.Place], guard)
			return true
		}
	}
	return false
}

// WakeAt wakes the guards that sleep at a place and hold now.
func (s *State) WakeAt(place int, woken func(guard int32)) {
	sleeping := s.sleeping[place]
	s.sleeping[place] = sleeping[:0] // Those that stay are written behind the one that is read.
	for _, guard := range sleeping {
		if !s.Sleeps(guard) {
			woken(guard)
		}
	}
}

// Wake is WakeAt for each place that a transition adds to.
func (s *State) Wake(t int32, woken func(guard int32)) {
	for _, c := range s.Deltas[t] {
		if c.By > 0 {
			s.WakeAt(c.Place, woken)
		}
	}
}
