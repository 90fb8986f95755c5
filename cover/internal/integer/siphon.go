package integer

import (
	"slices"

	"github.com/pcover/pcover/petri"
)

// This file refines the state equation by siphons and traps, as Esparza and Melzer do with traps.
//
// The state equation lets a transition borrow tokens. If t takes a token from the empty place a
// and gives two back, it sees no harm in firing t. But {a} is a siphon: all that gives to it also
// takes from it, so it stays empty. Here a set need be a siphon only for the transitions that a solution
// fires. A trap is a siphon of the reversed net, so the same code finds one from the last marking.

// conflictBySiphon returns a siphon or a trap that x runs into, as far as the rules allow those, or nil.
func (s *search) conflictBySiphon(x point) *conflict {
	if s.rules&Siphons != 0 {
		if c := s.emptySiphon(x, forwards); c != nil {
			return c
		}
	}
	if s.rules&Traps != 0 {
		return s.emptySiphon(x, backwards)
	}
	return nil
}

// emptySiphon looks for places that the transitions of x need and cannot fill, in one direction.
func (s *search) emptySiphon(x point, d direction) *conflict {
	empty := s.neverMarked(x, d)
	for t, count := range x.firings {
		if count == 0 {
			continue
		}
		if place, blocked := s.inputAmong(empty, t, d); blocked {
			return s.siphonConflict(s.growSiphon(place, x, d, empty), d)
		}
	}
	return nil
}

// inputAmong returns an input place of t that is in the set, if it has one.
func (s *search) inputAmong(set []bool, t int, d direction) (place int, found bool) {
	for _, a := range s.arcs[t] {
		if takes, _ := a.weights(d); takes > 0 && set[a.place] {
			return a.place, true
		}
	}
	return 0, false
}

// neverMarked is sign analysis with only the transitions of x. It returns the places that stay empty.
func (s *search) neverMarked(x point, d direction) []bool {
	empty := make([]bool, len(s.net.Places))
	for place := range empty {
		if d == forwards {
			empty[place] = s.net.Init.At(place) == 0
		} else {
			empty[place] = x.tokens[place] == 0
		}
	}
	// A transition of x that lacks no input fills its places, and their transitions get another look.
	for waiting := upTo(len(x.firings)); len(waiting) > 0; waiting = waiting[1:] {
		t := waiting[0]
		if _, blocked := s.inputAmong(empty, t, d); blocked || x.firings[t] == 0 {
			continue
		}
		for _, a := range s.arcs[t] {
			if empty[a.place] {
				empty[a.place] = false
				waiting = append(waiting, s.touching[a.place]...)
			}
		}
	}
	s.Spend(2 * arcCost * s.size)
	return empty
}

// growSiphon adds empty places to the first, until each transition of x that touches the
// set takes from it. The smaller the set, the more solutions it refutes.
func (s *search) growSiphon(first int, x point, d direction, empty []bool) (siphon []bool) {
	siphon = make([]bool, len(empty))
	siphon[first] = true
	for fresh := []int{first}; len(fresh) > 0; fresh = fresh[1:] {
		for _, t := range s.touching[fresh[0]] {
			if _, takes := s.inputAmong(siphon, t, d); takes || x.firings[t] == 0 {
				continue
			}
			// It gives to a place that stays empty, so one of its inputs must stay empty too.
			place, _ := s.inputAmong(empty, t, d)
			siphon[place] = true
			fresh = append(fresh, place)
		}
	}
	return siphon
}

// siphonConflict says that a run cannot use the siphon unless it fills it from outside.
func (s *search) siphonConflict(siphon []bool, d direction) *conflict {
	c := &conflict{kind: d.kind()}
	var places, filling, needing []int
	for place, inside := range siphon {
		if inside {
			places = append(places, place)
			c.places = append(c.places, petri.Entry{Place: place, Tokens: 1})
		}
	}
	for t, arcs := range s.arcs {
		if _, takes := s.inputAmong(siphon, t, d); takes {
			needing = append(needing, t)
		} else if slices.ContainsFunc(arcs, func(a arc) bool { return siphon[a.place] }) {
			filling = append(filling, t)
		}
	}
	otherEnd := s.target
	if d == backwards {
		otherEnd = s.net.Init
		c.endWithAtMost(0, places...)
	}
	c.fireAtMost(0, filling...)
	// If the other end has a token in the siphon, every run uses it, whatever it fires.
	if !slices.ContainsFunc(otherEnd, func(e petri.Entry) bool { return siphon[e.Place] }) {
		c.fireAtLeast(1, needing...)
	}
	s.Spend(2 * arcCost * s.size)
	return c
}
