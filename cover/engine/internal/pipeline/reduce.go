package pipeline

import (
	"context"
	"errors"
	"fmt"

	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/preprocess"
)

// Reduce applies the reductions. The cheap ones, which have a Step, run to their fixpoint
// first. Each of the others then has one turn, and the cheap ones clean up after it.
func (w *Pool) Reduce(ctx context.Context, r *preprocess.Reduction, reductions []Reduction) error {
	simplify(ctx, r, reductions)
	return w.takeTurns(ctx, r, reductions, reductions)
}

// simplify runs the reductions that have a Step, until none of them changes the problem.
func simplify(ctx context.Context, r *preprocess.Reduction, reductions []Reduction) {
	steps := except(reductions, func(step Reduction) bool { return step.Step == nil })
	idle := 0 // how many steps in a row have nothing left to do
	for i := 0; idle < len(steps) && ctx.Err() == nil; i++ {
		_ = schedule.Charge(ctx, cost.Lookup*cost.Size(r.Problem)) // These steps are quick, and must not stay half done.
		if steps[i%len(steps)].Step(r) {
			idle = 0
		}
		idle++ // A step is idempotent, so it counts even if it has just changed the problem.
	}
}

// takeTurns gives one turn to each of turns that has no Step. After a change it simplifies by all.
func (w *Pool) takeTurns(ctx context.Context, r *preprocess.Reduction, turns, all []Reduction) error {
	for _, reduction := range turns {
		if reduction.Step != nil {
			continue
		}
		changed, err := w.takeTurn(ctx, r, reduction)
		if err != nil {
			return err
		}
		if changed {
			simplify(ctx, r, all)
		}
	}
	return context.Cause(ctx)
}

// takeTurn applies one reduction, and notes what the proof will have to allow for: that it is a
// user's, or that a certificate may not lift through it.
func (w *Pool) takeTurn(ctx context.Context, r *preprocess.Reduction, reduction Reduction) (changed bool, err error) {
	switch {
	case reduction.Once == nil:
		return w.reduceBy(ctx, r, reduction)
	case len(r.Problem.Targets) == 0:
		return false, nil // The answer is known, and another step could only cost its certificate.
	}
	before := *r
	changed, err = reduction.Once(ctx, r)
	if err != nil {
		return false, fmt.Errorf("the reduction %s: %w", reduction.Name, err)
	}
	if changed && reduction.Foreign {
		w.reducedBy = append(w.reducedBy, reduction.Name)
	}
	if changed && reduction.MayNotLift && w.fallback == nil {
		w.fallback = &before
	}
	return changed, nil
}

// reduceBy is the paper's pre-processing. It passes over an invariant for which the net is too large.
func (w *Pool) reduceBy(ctx context.Context, r *preprocess.Reduction, reduction Reduction) (changed bool, err error) {
	inv, err := w.Build(ctx, reduction.By, r.Problem)
	if errors.Is(err, invariant.ErrTooLarge) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	return r.ByInvariant(ctx, inv, !reduction.KeepsTargets)
}
