package preprocess

import (
	"slices"

	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/petri"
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
	if len(p.Parametric) == 0 && !slices.ContainsFunc(p.Transitions, func(t petri.Transition) bool { return len(t.Pre) == 0 }) {
		return false
	}
	unbounded := explore.LargestFiringSet(&p.Net, p.Consumers(), p.Parametric, nil)
	d := selection{place: func(place int) bool { return !unbounded.Marked[place] }}.of(p)
	for _, t := range unbounded.Order {
		if slices.ContainsFunc(p.Transitions[t].Post, func(e petri.Entry) bool { return unbounded.By[e.Place] == t }) {
			d.pumps = append(d.pumps, proof.Step{Transition: t, Times: proof.Pump})
		}
	}
	return r.apply(d)
}
