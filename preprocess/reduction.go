// Package preprocess makes a problem smaller without changing its verdict.
//
// A [Reduction] starts as the problem itself. Each method takes one step and
// reports whether anything went. The reduction remembers enough to lift a run,
// or the facts of a certificate, back to the problem as it was read.
package preprocess

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A Reduction is a problem with its way back to the original. Steps replace its
// slices and never change them, so a copy can go on independently.
type Reduction struct {
	// Problem is what is left. It has no targets if all are refuted.
	Problem *petri.Problem

	// The original index of each place, transition and target that is left.
	places, transitions, targets []int
	// pumps fill the places that were dropped as unbounded.
	pumps []proof.Step
	// reasons explain, in the original's terms, what was dropped as dead.
	reasons []cover.Explainer
}

// Start returns the reduction that has not yet taken a step.
func Start(p *petri.Problem) *Reduction {
	return &Reduction{Problem: p, places: upTo(len(p.Places)), transitions: upTo(len(p.Transitions)), targets: upTo(len(p.Targets))}
}

// WithTargets returns a copy that asks about other targets of the original net.
// It drops those that the earlier steps refute, or the known facts. It is valid
// only if r has not taken the step Relevance.
func (r *Reduction) WithTargets(ctx context.Context, targets []petri.Marking, known cover.Explainer) *Reduction {
	next, problem := *r, *r.Problem
	next.Problem, next.targets, problem.Targets = &problem, nil, nil
	for i, target := range targets {
		refutes := func(reason cover.Explainer) bool {
			_, found := reason.Explain(ctx, target)
			return found
		}
		if !refutes(known) && !slices.ContainsFunc(r.reasons, refutes) {
			next.targets, problem.Targets = append(next.targets, i), append(problem.Targets, project(nil, target, r.places))
		}
	}
	return &next
}

func upTo(n int) []int {
	indexes := make([]int, n)
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}

// A selection says what a step keeps. A nil function keeps everything.
type selection struct {
	place, transition, target func(i int) bool
}

func selected(n int, keep func(int) bool) []int {
	return slices.DeleteFunc(upTo(n), func(i int) bool { return keep != nil && !keep(i) })
}

func pick[T any](from []T, indexes []int) []T {
	if from == nil || len(indexes) == len(from) {
		return from
	}
	out := make([]T, len(indexes))
	for i, index := range indexes {
		out[i] = from[index]
	}
	return out
}

// keep takes a step, and reports whether it dropped anything.
func (r *Reduction) keep(s selection) bool {
	p := r.Problem
	places := selected(len(p.Places), s.place)
	transitions := selected(len(p.Transitions), s.transition)
	targets := selected(len(p.Targets), s.target)
	if len(places) == len(p.Places) && len(transitions) == len(p.Transitions) && len(targets) == len(p.Targets) {
		return false
	}
	next := &petri.Problem{
		Net:  petri.Net{Places: pick(p.Places, places), Labels: pick(p.Labels, places), Transitions: pick(p.Transitions, transitions)},
		Init: p.Init, Parametric: p.Parametric, Targets: pick(p.Targets, targets),
	}
	if len(places) < len(p.Places) {
		renumber(next, len(p.Places), places)
	}
	r.Problem = next
	r.places, r.transitions, r.targets = pick(r.places, places), pick(r.transitions, transitions), pick(r.targets, targets)
	return true
}

// renumber rewrites the markings of p, which still speak of all the old places.
func renumber(p *petri.Problem, old int, kept []int) {
	index := slices.Repeat([]int{-1}, old)
	for i, place := range kept {
		index[place] = i
	}
	var slab []petri.Entry // one allocation serves many markings
	convert := func(m petri.Marking) petri.Marking {
		if cap(slab) < len(m) {
			slab = make([]petri.Entry, 0, len(m)+1024)
		}
		for _, e := range m {
			if index[e.Place] >= 0 {
				slab = append(slab, petri.Entry{Place: index[e.Place], Tokens: e.Tokens})
			}
		}
		m, slab = slices.Clip(slab), slab[len(slab):]
		return m
	}
	p.Transitions, p.Targets, p.Init = slices.Clone(p.Transitions), slices.Clone(p.Targets), convert(p.Init)
	for i := range p.Transitions {
		t := &p.Transitions[i]
		t.Pre, t.Post = convert(t.Pre), convert(t.Post)
	}
	for i, target := range p.Targets {
		p.Targets[i] = convert(target)
	}
	var parametric []int
	for _, place := range p.Parametric {
		if index[place] >= 0 {
			parametric = append(parametric, index[place])
		}
	}
	p.Parametric = parametric
}
