package integer

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// explainEffort allows a tree of about 65,000 nodes.
const explainEffort Effort = 10

// An Explainer finds the tree for a marking that some invariant has excluded. With Farkas it
// explains I_S, with Siphons and Traps I_C, with Rounding the integer state equation, and with
// those three I_C over the integers.
type Explainer struct {
	// Problem has no parametric place.
	Problem *petri.Problem
	Rules   Rules

	prover *Prover // built on first use
	meter  cost.Meter
}

// Explain implements cover.Explainer.
func (e *Explainer) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	e.meter = *cost.NewMeter(ctx, cost.Unlimited)
	if e.prover == nil {
		e.prover = New(e.Problem, e.Rules, &e.meter)
	}
	// The only error is that ctx has ended, which the caller sees for itself.
	for _, effort := range [...]Effort{2, 3, explainEffort - 1, explainEffort} { // Odd ones may split in another way.
		if result, _ := e.prover.Decide(m, effort); result.Fact != nil {
			return *result.Fact, true
		}
	}
	return cover.Fact{}, false
}

// Cut solves the state inequation over the rationals, and returns a cut that m breaks. It
// returns nil if there is none, or if the meter stops it. The problem may have parametric places.
func Cut(p *petri.Problem, m petri.Marking, meter *cost.Meter) *proof.Cut {
	fixed := petri.Problem{Net: petri.Net{Places: p.Places, Transitions: slices.Clone(p.Transitions)}, Init: p.Init}
	for _, place := range p.Parametric {
		fixed.Transitions = append(fixed.Transitions, petri.Transition{Post: petri.Marking{{Place: place, Tokens: 1}}})
	}
	if result, _ := New(&fixed, Farkas, meter).Decide(m, 0); result.Fact != nil {
		return result.Fact.Cut
	}
	return nil
}
