package pipeline

import (
	"cmp"
	"context"
	"errors"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/cover/internal/transfers"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri/proof"
)

// byReduction takes the place of a technique where no search was needed.
const byReduction = "reduction"

// A finding is an answer about the reduced problem.
type finding struct {
	cover.Answer
	by string
	// run, if set, proves Coverable for the problem as it was given.
	run *proof.Proof
	// reasons explain an uncoverable problem. The most general come first.
	reasons []cover.Explainer
}

func (q *question) observe(c cover.Counters) {
	q.record.update(func(o *Outcome) { o.Counters = total(q.earlier, c) })
	if q.plan.Rounds.Observe != nil {
		q.plan.Rounds.Observe(c)
	}
}

// total counts the work of two searches. The basis is that of the second.
func total(first, second cover.Counters) cover.Counters {
	second.Rounds += first.Rounds
	second.Generated += first.Generated
	second.Tested += first.Tested
	second.Pruned += first.Pruned
	second.LPs += first.LPs
	second.Cuts += first.Cuts
	second.Forward += first.Forward
	return second
}

// search decides the reduced problem. For a plain net, net is nil. Otherwise it is the net with transfers that
// is searched, and the reduced problem is a plain net that can do at least as much, for the invariants to work on.
func (q *question) search(ctx context.Context, net *transfers.Net) (finding, error) {
	if len(q.reduction.Problem.Targets) == 0 {
		// The reductions have refuted every target.
		return finding{Answer: cover.Answer{Coverable: false}, by: byReduction}, nil
	}
	if q.plan.BestFirst() {
		return q.searchBestFirst(ctx, net)
	}
	return q.searchInRounds(ctx, net)
}

// searchInRounds is the paper's search.
func (q *question) searchInRounds(ctx context.Context, net *transfers.Net) (finding, error) {
	invariants, err := q.invariants(ctx, q.plan.Invariants)
	if err != nil {
		return finding{}, err
	}
	rounds := q.plan.Rounds
	rounds.Problem, rounds.Invariant, rounds.Observe = q.reduction.Problem, invariants, q.observe
	if net != nil {
		rounds.Predecessors = net.Predecessors
	}
	answer, err := rounds.Run(ctx)
	// The basis goes first, as asking Z3 to explain what it has kept is wasted.
	reasons := append([]cover.Explainer{answer.Basis}, explainers(invariants)...)
	return finding{Answer: answer, by: "rounds", reasons: reasons}, err
}

// searchBestFirst gives the problem to the techniques of the solver, or to a user's order.
func (q *question) searchBestFirst(ctx context.Context, net *transfers.Net) (finding, error) {
	if net == nil {
		q.reduction.Parametric() // On a plain net, the solver knows only fixed starts.
	}
	invariants, err := q.invariants(ctx, except(q.plan.Invariants, isLP))
	if err != nil {
		return finding{}, err
	}
	cfg := solver.Config{
		Techniques: q.plan.Techniques,
		LP:         q.plan.usesLP(), // The solver runs the LP itself, so that is not among the invariants.
		OneOfMany:  q.known != nil,
		Jobs:       q.plan.Jobs,
		Transfers:  net,
	}
	if order := q.plan.Order; order != nil {
		ranker, err := q.pool.BuildOrder(ctx, *order, q.reduction.Problem)
		if err != nil {
			return finding{}, err
		}
		cfg.Techniques = []solver.Technique{solver.Ordered(order.Name, ranker.Rank)}
	}
	// The solver has a faster test for pairs than Contains.
	for _, inv := range invariants {
		if pairs, ok := inv.(*invariant.Pairs); ok {
			cfg.Pairs = pairs
		} else {
			cfg.Others = append(cfg.Others, inv)
		}
	}
	if q.plan.Budget > 0 {
		ctx, _ = schedule.WithBudget(ctx, int64(q.plan.Budget))
	}
	return q.solve(ctx, cfg, invariants)
}

// quickSearch gives the quick techniques work in proportion to the net. If they find no answer, the error is cover.ErrUndecided.
func (q *question) quickSearch(ctx context.Context) (finding, error) {
	quick := except(q.plan.Techniques, func(t solver.Technique) bool { return !t.Quick })
	if len(quick) == 0 || len(q.reduction.Problem.Targets) == 0 {
		return finding{}, cover.ErrUndecided
	}
	q.reduction.Parametric()
	p := q.reduction.Problem
	ctx, _ = schedule.WithBudget(ctx, cost.QuickPerNode*int64(len(p.Places)+len(p.Transitions)+len(p.Targets)))
	return q.solve(ctx, solver.Config{Techniques: quick}, nil)
}

// solve runs the solver. A run counts as an answer only if its counts fit in the original net.
func (q *question) solve(ctx context.Context, cfg solver.Config, invariants []cover.Invariant) (finding, error) {
	var run *proof.Proof
	cfg.Accept = func(a cover.Answer) (err error) {
		run, err = q.proveRun(ctx, a)
		return err
	}
	cfg.Observe, cfg.Log = q.observe, q.plan.Log
	outcome, err := solver.Solve(ctx, q.reduction.Problem, cfg)
	if err != nil {
		return finding{}, err
	}
	// No technique is named if the start of the reduced problem covers a target.
	found := finding{Answer: outcome.Answer, by: cmp.Or(outcome.By, byReduction), run: run}
	if !found.Coverable {
		found.reasons = append([]cover.Explainer{outcome.Cuts}, explainers(invariants)...)
		if outcome.Triples != nil {
			found.reasons = append(found.reasons, outcome.Triples)
		}
		found.reasons = append(found.reasons, outcome.Basis)
	}
	return found, nil
}

// invariants builds what prunes the search of the reduced problem.
func (q *question) invariants(ctx context.Context, infos []Invariant) (cover.Intersection, error) {
	var all cover.Intersection
	if q.known != nil { // What earlier questions on this net have proved prunes too.
		all = append(all, q.reduction.Restrict(q.known))
	}
	for _, info := range infos {
		inv, err := q.pool.Build(ctx, info, q.reduction.Problem)
		if errors.Is(err, invariant.ErrTooLarge) {
			continue // The search is right without it, and only prunes less.
		}
		if err != nil {
			return nil, err
		}
		all = append(all, inv)
	}
	return all, nil
}

func explainers(invariants []cover.Invariant) []cover.Explainer {
	var all []cover.Explainer
	for _, inv := range invariants {
		if explainer, ok := inv.(cover.Explainer); ok {
			all = append(all, explainer)
		}
	}
	return all
}
