package lp

import (
	"context"
	"math"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/petri"
)

// Invariant is I_S by CLP. It keeps its cuts, and tries them before the LP.
// "Outside" is exact; "inside" is up to floating point.
type Invariant struct {
	program *Program
	cuts    cuts.Index
}

// NewInvariant returns the invariant, which the caller must close.
func NewInvariant(ctx context.Context, p *petri.Problem) (*Invariant, error) {
	program, err := New(ctx, p, new(clp.Helper), cost.NewMeter(ctx, cost.Unlimited))
	return &Invariant{program: program}, err
}

// Contains implements cover.Invariant.
func (inv *Invariant) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	if inv.program.problem.StartsAbove(m) {
		return true, nil
	}
	if inv.cuts.Broken(m) != nil {
		return false, nil
	}
	switch result := inv.program.Solve(m, math.MaxInt32); {
	case ctx.Err() != nil:
		return false, context.Cause(ctx)
	case result.Status == Refuted:
		inv.cuts.Add(result.Cut)
		return false, nil
	case result.Status == Feasible && !result.Rough:
		return true, nil
	}
	return false, cover.ErrUndecided
}

// Explain implements cover.Explainer, for what Contains has refuted.
func (inv *Invariant) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) {
	cut := inv.cuts.Broken(m)
	return cover.Fact{Cut: cut}, cut != nil
}

// Close frees CLP's memory.
func (inv *Invariant) Close() error {
	inv.program.Close()
	return nil
}
