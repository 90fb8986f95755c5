package catalog

import (
	"context"
	"errors"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/exactlp"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/petri"
)

// mostForZ3 is the most places of a net on which Z3 is the first to look for a cut. Its simplex
// keeps a whole tableau, which fills in: on a chain of n places it takes memory in n².
const mostForZ3 = 500

// cutsByLP returns a builder of the same invariant in Z3, whose prunings CLP explains if the net
// is large. What it prunes does not change, so the paper's presets search as they would.
func cutsByLP[I exactlp.Exact](build func(*petri.Problem) I) func(*petri.Problem) exactlp.Exact {
	return func(p *petri.Problem) exactlp.Exact {
		if len(p.Places) <= mostForZ3 {
			return build(p)
		}
		return &lpExplainer{Exact: build(p), problem: p}
	}
}

type lpExplainer struct {
	exactlp.Exact
	problem *petri.Problem
	// These are built when a certificate first needs them. Without CLP, state stays nil.
	sign  *invariant.Sign
	state *lp.Invariant
}

// Explain implements cover.Explainer.
func (e *lpExplainer) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	if e.sign == nil {
		e.build(ctx)
	}
	if fact, found := e.sign.Explain(ctx, m); found {
		return fact, true
	}
	if e.state != nil {
		if _, err := e.state.Contains(ctx, m); err == nil {
			return e.state.Explain(ctx, m)
		}
	}
	return e.Exact.Explain(ctx, m)
}

// build leaves the dead transitions out of the LP, so that it also explains most of what I_C prunes.
func (e *lpExplainer) build(ctx context.Context) {
	e.sign = invariant.NewSign(e.problem)
	live := *e.problem
	live.Transitions = slices.DeleteFunc(slices.Clone(live.Transitions), func(t petri.Transition) bool {
		_, dead := e.sign.Explain(ctx, t.Pre)
		return dead
	})
	if state, err := lp.NewInvariant(ctx, &live); err == nil {
		e.state = state
	}
}

// Close implements io.Closer.
func (e *lpExplainer) Close() error {
	if e.state == nil {
		return e.Exact.Close()
	}
	return errors.Join(e.state.Close(), e.Exact.Close())
}
