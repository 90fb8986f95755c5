package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

func structuralReductions() []string { return []string{"omega", "sign", "relevance", "duplicates"} }

// Reduce returns what the reductions of the options leave of p. It has the same
// verdict. If they refute every target, it has none.
func Reduce(ctx context.Context, p *petri.Problem, opts Options) (*petri.Problem, error) {
	plan, err := opts.plan()
	if err = errors.Join(err, p.Validate()); err != nil {
		return nil, err
	}
	return limit.Await(ctx, func() (*petri.Problem, error) {
		var w workshop
		defer w.close()
		r := preprocess.Start(p)
		err := w.reduce(ctx, r, plan.Reductions)
		return r.Problem, err
	})
}

// reduce takes the structural reductions to their fixpoint, first and again
// after each invariant. Those are costly, so each has one turn, on a small net.
func (w *workshop) reduce(ctx context.Context, r *preprocess.Reduction, names []string) error {
	simplify(ctx, r, names)
	for _, name := range without(names, structuralReductions()...) {
		inv, err := w.build(ctx, lookUp(name), r.Problem)
		if errors.Is(err, invariant.ErrTooLarge) {
			continue
		}
		changed := false
		if err == nil {
			changed, err = r.ByInvariant(ctx, inv, true)
		}
		if err != nil {
			return err
		}
		if changed {
			simplify(ctx, r, names)
		}
	}
	return context.Cause(ctx)
}

func simplify(ctx context.Context, r *preprocess.Reduction, names []string) {
	steps := map[string]func() bool{"omega": r.Omega, "sign": r.Sign, "relevance": r.Relevance, "duplicates": r.Duplicates}
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return steps[name] == nil })
	// Each step is idempotent, so one that has just changed the net counts as idle.
	for i, idle := 0, 0; idle < len(names) && ctx.Err() == nil; i++ {
		if idle++; steps[names[i%len(names)]]() {
			idle = 1
		}
	}
}
