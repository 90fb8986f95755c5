package preprocess

import (
	"slices"

	"github.com/pcover/pcover/petri/proof"
)

// Parametric drops the places that start as high as needed. They never block
// a transition, and every demand on them can be met.
func (r *Reduction) Parametric() bool {
	p := r.Problem
	return len(p.Parametric) > 0 && r.keep(selection{place: func(place int) bool { return !p.IsParametric(place) }})
}

// Omega drops the parametric places, and those that are fed by a transition
// that needs only such places. It does not keep the length of runs.
func (r *Reduction) Omega() bool {
	p := r.Problem
	omega := make([]bool, len(p.Places))
	fresh := slices.Clone(p.Parametric)
	for _, place := range fresh {
		omega[place] = true
	}
	pumps := slices.Clip(r.pumps)
	pump := func(t int) {
		known := len(fresh)
		for _, e := range p.Transitions[t].Post {
			if !omega[e.Place] {
				omega[e.Place] = true
				fresh = append(fresh, e.Place)
			}
		}
		if len(fresh) > known {
			pumps = append(pumps, proof.Step{Transition: r.transitions[t], Times: proof.Pump})
		}
	}
	missing := make([]int, len(p.Transitions)) // input places not yet unbounded
	for t := range p.Transitions {
		if missing[t] = len(p.Transitions[t].Pre); missing[t] == 0 {
			pump(t)
		}
	}
	if len(fresh) == 0 {
		return false
	}
	consumers := p.Consumers()
	for i := 0; i < len(fresh); i++ {
		for _, t := range consumers[fresh[i]] {
			if missing[t]--; missing[t] == 0 {
				pump(t)
			}
		}
	}
	r.pumps = pumps
	return r.keep(selection{place: func(place int) bool { return !omega[place] }})
}
