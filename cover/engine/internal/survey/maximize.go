package survey

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/bulk"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// This file treats a place, or the counter of a sum, as the objective of the state inequation. The optimum
// is an upper bound, and the solution says what to fire for a lower bound. Take 1,000 philosophers
// at a table. Random walks leave gaps between those who eat. The LP
// allows 500, and its solution names every other philosopher.
//
// CLP keeps its basis from one question to the next, so the optimum is found by bisection, with the
// program that the backward searches use too. Each "no" then comes with an exact cut.

const (
	// pivots bound one call of CLP, so that a hard LP takes turns.
	pivots = 200
	// tries is how many times a solution is fired, each in another order.
	tries = 2 * bulk.Styles
)

// maximize takes each open place once. Where only one value is in doubt, that is left to the portfolio, which
// solves the LP on a reduced net.
func (m *method) maximize(ctx context.Context) error {
	places := slices.DeleteFunc(slices.Clone(m.open), func(q Question) bool {
		low, high := m.interval(q)
		return high-low <= 1
	})
	if len(places) == 0 || !slices.ContainsFunc(m.Plan.Invariants, func(inv pipeline.Invariant) bool { return inv.ByLP }) {
		return nil
	}
	program, err := lp.New(ctx, m.Net, new(clp.Helper), m.meter)
	if err != nil {
		return nil // The others may do without CLP. If not, the portfolio reports that it is missing.
	}
	defer program.Close()
	random := rand.New(rand.NewPCG(3, 4))
	for _, q := range places {
		best, solution := m.optimum(ctx, program, q.Index)
		for try := 0; try < tries && best > m.Lower[q.Index] && m.meter.GoOn(); try++ {
			if err := m.fireSolution(q.Index, best, solution.Quotas(bulk.Style(try)%bulk.Styles, random)); err != nil {
				return err
			}
		}
	}
	return nil
}

// optimum bisects for the most tokens that the LP allows in a place. It returns the highest count that
// it has found feasible, with a solution, or 0 if none is above the lower bound. That count is the
// optimum unless the LP fails, or has no limit.
func (s *survey) optimum(ctx context.Context, program *lp.Program, place int) (best int64, solution bulk.Solution) {
	for step := 0; ; step++ {
		// A count from farAway up is taken to mean that the LP has no limit.
		low, high := max(best, s.Lower[place]), min(s.Upper[place], farAway)
		if low >= high {
			return best, solution
		}
		// A cut mostly lowers the upper bound to the optimum at once. So it asks for the
		// upper bound twice, and from then on for the middle and the upper bound in turn.
		k := high
		if step >= 2 && step%2 == 0 {
			k -= (high - low) / 2
		}
		result := lp.Result{Status: lp.Unfinished}
		for result.Status == lp.Unfinished && s.meter.GoOn() {
			result = program.Solve(petri.Marking{{Place: place, Tokens: k}}, pivots)
		}
		switch {
		case result.Status == lp.Feasible && k < farAway:
			best, solution = k, bulk.SolutionOf(result.Lambda, program.Columns)
		case result.Status == lp.Refuted:
			// To share the cut lowers s.Upper, by which the loop gets on.
			if cut, fits := s.withoutCounters(result.Cut); fits {
				s.share(ctx, s.plain, &proof.Certificate{Cuts: []proof.Cut{cut}})
			}
			if s.Upper[place] >= k { // The cut was of no use, and the LP would only give it again.
				return best, solution
			}
		default:
			return best, solution
		}
	}
}

// withoutCounters returns the same cut on the plain net, with each counter replaced by its sum.
func (s *survey) withoutCounters(cut proof.Cut) (plain proof.Cut, fits bool) {
	var entries []petri.Entry
	for _, weight := range cut.Weights {
		for _, e := range s.summands(weight.Place) {
			entries = append(entries, petri.Entry{Place: e.Place, Tokens: saturatedProduct(weight.Tokens, e.Tokens)})
		}
	}
	weights, err := petri.NewMarking(entries...)
	saturated := slices.ContainsFunc(weights, func(e petri.Entry) bool { return e.Tokens == proof.Omega })
	return proof.Cut{Weights: weights, Bound: cut.Bound}, err == nil && !saturated
}

// fireSolution gives the walker what can be fired of a solution, if that is news for the place.
func (s *survey) fireSolution(place int, tokens int64, quotas []bulk.Quota) error {
	start := markings.Start(s.Net)
	for _, parametric := range s.Net.Parametric {
		start[parametric] = proof.Omega / 2 // That is plenty, and leaves room for more.
	}
	firing := bulk.Firing{Net: &s.Net.Net, Start: petri.Dense(start...), Target: petri.Marking{{Place: place, Tokens: tokens}}, Quotas: quotas, Rounds: bulk.ManyRounds}
	if end, steps := firing.Fire(s.meter); end.At(place) > s.Lower[place] {
		return s.walker.Follow(steps)
	}
	return nil
}
