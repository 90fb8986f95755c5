package preprocess

import (
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
)

// Relevance keeps only what can contribute to a target: the places of the
// targets, the transitions that add to a kept place, and their input places. A
// transition that gains nothing therefore goes too.
func (r *Reduction) Relevance() bool {
	p := r.Problem
	places, transitions := make([]bool, len(p.Places)), make([]bool, len(p.Transitions))
	var fresh []int
	need := func(m petri.Marking) {
		for _, e := range m {
			if !places[e.Place] {
				places[e.Place] = true
				fresh = append(fresh, e.Place)
			}
		}
	}
	for _, target := range p.Targets {
		need(target)
	}
	if len(fresh) > 0 {
		producers := p.Producers()
		for i := 0; i < len(fresh); i++ {
			for _, t := range producers[fresh[i]] {
				if !transitions[t] {
					transitions[t] = true
					need(p.Transitions[t].Pre)
				}
			}
		}
	}
	return r.keep(selection{
		place:      func(place int) bool { return places[place] },
		transition: func(t int) bool { return transitions[t] },
	})
}

// Duplicates keeps the first of the transitions that have the same arcs.
func (r *Reduction) Duplicates() bool {
	p := r.Problem
	seen := make(map[string]struct{}, len(p.Transitions))
	var key []byte
	return r.keep(selection{transition: func(t int) bool {
		key = markings.AppendKey(markings.AppendKey(key[:0], p.Transitions[t].Pre), p.Transitions[t].Post)
		known := len(seen)
		seen[string(key)] = struct{}{}
		return len(seen) > known
	}})
}
