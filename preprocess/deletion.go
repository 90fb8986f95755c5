package preprocess

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A deletion is a step that drops places, transitions and targets, and changes nothing else.
//
// A fact about the smaller net stays inductive in the larger. A dropped place
// only makes guards stronger. A dropped transition is dead by one of the reasons,
// or acts like one that was kept, or adds nothing to any place that was kept.
type deletion struct {
	// The index before the step of each place, transition and target that is kept.
	places, transitions, targets []int
	// pumps fill the places that were dropped as unbounded.
	pumps []proof.Step
	// reasons explain what was dropped as dead.
	reasons []cover.Explainer
}

// A selection says what a deletion keeps. A nil function keeps everything.
type selection struct {
	place, transition, target func(i int) bool
}

func (s selection) of(p *petri.Problem) *deletion {
	return &deletion{
		places:      selected(len(p.Places), s.place),
		transitions: selected(len(p.Transitions), s.transition),
		targets:     selected(len(p.Targets), s.target),
	}
}

func selected(n int, keep func(int) bool) []int {
	indexes := make([]int, 0, n)
	for i := range n {
		if keep == nil || keep(i) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// keep drops what is not selected, and reports whether that was anything.
func (r *Reduction) keep(s selection) bool { return r.apply(s.of(r.Problem)) }

// apply takes the step, unless it drops nothing.
func (r *Reduction) apply(d *deletion) bool {
	p := r.Problem
	if len(d.places) == len(p.Places) && len(d.transitions) == len(p.Transitions) && len(d.targets) == len(p.Targets) {
		return false
	}
	next := &petri.Problem{
		Net:  petri.Net{Places: pick(p.Places, d.places), Labels: pick(p.Labels, d.places), Transitions: pick(p.Transitions, d.transitions)},
		Init: p.Init, Parametric: p.Parametric, Targets: pick(p.Targets, d.targets),
	}
	if len(d.places) < len(p.Places) {
		renumber(next, len(p.Places), d.places)
	}
	r.places, r.transitions = pick(r.places, d.places), pick(r.transitions, d.transitions)

	// Deletions in a row become one, so that each of a million facts is renumbered only once.
	top := len(r.steps) - 1
	if earlier, ok := r.steps[top].(*deletion); ok {
		d, r.steps = earlier.then(d), r.steps[:top]
	}
	r.push(d, next)
	return true
}

// then returns the deletion that has the effect of d followed by next.
func (d *deletion) then(next *deletion) *deletion {
	return &deletion{
		places:      pick(d.places, next.places),
		transitions: pick(d.transitions, next.transitions),
		targets:     pick(d.targets, next.targets),
		pumps:       d.liftRun(next.pumps),
		reasons:     d.liftFacts(next.reasons),
	}
}

func (d *deletion) liftRun(run []proof.Step) []proof.Step {
	return slices.Concat(d.pumps, runs.Renumber(run, d.transitions))
}

func (d *deletion) liftTarget(target int) int { return d.targets[target] }

func (d *deletion) liftFacts(after []cover.Explainer) []cover.Explainer {
	all := slices.Clone(d.reasons)
	for _, e := range after {
		all = append(all, &lifted{inner: e, places: d.places, transitions: d.transitions})
	}
	return all
}

func (d *deletion) restrict(before cover.Invariant) cover.Invariant {
	return restricted{before, d.places}
}

// lifted is an explainer of the smaller net, for markings of the larger.
type lifted struct {
	inner               cover.Explainer
	places, transitions []int
	buf                 petri.Marking
}

func (l *lifted) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	l.buf = project(l.buf[:0], m, l.places)
	fact, found := l.inner.Explain(ctx, l.buf)
	switch {
	case !found:
		return cover.Fact{}, false
	case fact.Cut != nil:
		return cover.Fact{Cut: &proof.Cut{Weights: embed(fact.Cut.Weights, l.places), Bound: fact.Cut.Bound}}, true
	case fact.Subnet != nil:
		s := fact.Subnet
		fact.Subnet = &proof.Subnet{Places: pick(l.places, s.Places), Transitions: pick(l.transitions, s.Transitions), Refutations: s.Refutations}
	}
	fact.Uncoverable = embed(fact.Uncoverable, l.places)
	return fact, true
}

// restricted is an invariant of the larger net, for markings of the smaller.
type restricted struct {
	inner  cover.Invariant
	places []int
}

func (r restricted) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	return r.inner.Contains(ctx, embed(m, r.places))
}

// Explain gives the markings and cuts of the inner invariant, if that is an explainer.
func (r restricted) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	explainer, ok := r.inner.(cover.Explainer)
	if !ok {
		return cover.Fact{}, false
	}
	switch fact, found := explainer.Explain(ctx, embed(m, r.places)); {
	case !found || fact.Subnet != nil:
		return cover.Fact{}, false
	case fact.Cut != nil:
		return cover.Fact{Cut: &proof.Cut{Weights: project(nil, fact.Cut.Weights, r.places), Bound: fact.Cut.Bound}}, true
	default:
		return cover.Fact{Uncoverable: project(nil, fact.Uncoverable, r.places)}, true
	}
}
