package smt

import (
	"maps"
	"slices"

	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/petri"
)

// NewTraps returns the state equation refined by traps, as in Petrinizer (Esparza,
// Ledesma-Garza, Majumdar, Meyer and Niksic, CAV 2014). The caller must close it.
//
// A trap is a set of places that each transition which takes from it also adds to,
// so once marked it stays marked. A solution that empties one is refused. The counts
// are integers: with fractions, the set would depend on which traps were met first.
func NewTraps(p *petri.Problem) *StateInequation {
	s, consumers := NewStateInequation(p, Integers), p.Consumers()
	// The largest trap among the empty places is what stays empty in the reversed net.
	reversed := petri.Problem{Net: petri.Net{Places: p.Places}, Parametric: p.Parametric}
	for _, t := range p.Transitions {
		reversed.Transitions = append(reversed.Transitions, petri.Transition{Pre: t.Post, Post: t.Pre})
	}
	s.Refine(func(solution Solution) []Constraint {
		reversed.Init = nil
		for _, place := range slices.Sorted(maps.Keys(solution.Final)) {
			reversed.Init = append(reversed.Init, petri.Entry{Place: place, Tokens: 1})
		}
		inLargest := invariant.NewSign(&reversed).StaysEmpty
		for _, e := range p.Init {
			if inLargest(e.Place) {
				return []Constraint{{Final: smallTrap(p, consumers, e.Place, inLargest), AtLeast: 1}}
			}
		}
		return nil
	})
	return s
}

// smallTrap grows a trap from one place, within a larger one. The smaller it is, the
// more solutions it refuses.
func smallTrap(p *petri.Problem, consumers [][]int, first int, inLargest func(int) bool) map[int]int64 {
	trap, fresh := map[int]int64{first: 1}, []int{first}
	for i := 0; i < len(fresh); i++ {
		for _, t := range consumers[fresh[i]] {
			post := p.Transitions[t].Post
			if !slices.ContainsFunc(post, func(e petri.Entry) bool { return trap[e.Place] > 0 }) {
				place := post[slices.IndexFunc(post, func(e petri.Entry) bool { return inLargest(e.Place) })].Place
				trap[place], fresh = 1, append(fresh, place)
			}
		}
	}
	return trap
}
