// Package preprocess makes a problem smaller without changing its verdict.
//
// A [Reduction] starts as the problem itself. Each method takes one step and
// reports whether anything went. The steps form a stack, and each knows how to undo
// itself. So a run, or the facts of a certificate, are lifted back to the problem as it
// was read by undoing the last step first. docs/reductions.md explains each step.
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

	// steps is the stack. The one at the bottom is always a deletion, perhaps of nothing.
	steps []step
	// The original index of each place and transition that is left, or made.
	places, transitions []int
}

// made stands for the original index of a place or transition that a step has made.
const made = -1

// A step has turned one problem into another. Its methods translate between the two.
type step interface {
	// liftRun turns a run after the step into a run before it.
	liftRun(run []proof.Step) []proof.Step
	// liftTarget does the same for the index of a target.
	liftTarget(target int) int
	// liftFacts does the same for explainers, and adds those that justify the step.
	liftFacts(after []cover.Explainer) []cover.Explainer
	// restrict goes the other way: it turns an invariant before the step into one after it.
	restrict(before cover.Invariant) cover.Invariant
}

// Start returns the reduction that has not yet taken a step.
func Start(p *petri.Problem) *Reduction {
	nothing := selection{}.of(p)
	return &Reduction{Problem: p, steps: []step{nothing}, places: nothing.places, transitions: nothing.transitions}
}

// push notes that a step has left the problem p.
func (r *Reduction) push(s step, p *petri.Problem) {
	r.steps = append(slices.Clip(r.steps), s)
	r.Problem = p
}

// WithTargets returns a copy that asks about other targets of the original net.
// It drops those that the earlier steps refute, or the known facts. It is valid
// only if r has taken no step that depends on the targets: Relevance, Agglomerate or Replace.
func (r *Reduction) WithTargets(ctx context.Context, targets []petri.Marking, known cover.Explainer) *Reduction {
	deleted, problem := *r.steps[0].(*deletion), *r.Problem
	deleted.targets, problem.Targets = nil, nil
	reasons := append([]cover.Explainer{known}, deleted.reasons...)
	for i, target := range targets {
		if _, refuted := explain(ctx, reasons, target); !refuted {
			deleted.targets = append(deleted.targets, i)
			problem.Targets = append(problem.Targets, project(nil, target, deleted.places))
		}
	}
	next := *r
	next.Problem, next.steps = &problem, []step{&deleted}
	return &next
}

// explain returns the first fact that excludes m.
func explain(ctx context.Context, sources []cover.Explainer, m petri.Marking) (cover.Fact, bool) {
	for _, source := range sources {
		if fact, found := source.Explain(ctx, m); found {
			return fact, true
		}
	}
	return cover.Fact{}, false
}
