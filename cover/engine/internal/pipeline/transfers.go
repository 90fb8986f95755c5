package pipeline

import (
	"context"

	"github.com/pcover/pcover/cover/internal/transfers"
	"github.com/pcover/pcover/petri/transfer"
	"github.com/pcover/pcover/preprocess"
)

// SolveTransfers is Solve for a net that may have transfers. If it has, the plan's reductions
// must all be by invariants, and it leaves out the techniques that know only plain nets.
func SolveTransfers(ctx context.Context, p *transfer.Problem, plan Plan) (Outcome, error) {
	if p.IsPlain() {
		return Solve(ctx, &p.Problem, plan)
	}
	relaxed := p.Relaxed()
	q := &question{plan: plan, problem: relaxed, reduction: preprocess.Start(relaxed), transfers: transfers.New(p)}
	return q.await(ctx, func(ctx context.Context) error {
		found, err := q.findWithTransfers(ctx, p)
		if err != nil {
			return err
		}
		return q.conclude(ctx, found)
	})
}

// findWithTransfers reduces the relaxed net, which keeps its places, and searches the real one.
func (q *question) findWithTransfers(ctx context.Context, p *transfer.Problem) (finding, error) {
	if err := q.pool.Reduce(ctx, q.reduction, q.plan.Reductions); err != nil {
		return finding{}, err
	}
	left := &transfer.Problem{Problem: p.Problem}
	left.Targets, left.Transitions = q.reduction.Problem.Targets, nil
	for _, t := range q.reduction.Transitions() {
		if t < len(p.Transitions) { // The others are the relaxed net's alone.
			left.Transitions = append(left.Transitions, p.Transitions[t])
			left.Effects = append(left.Effects, p.Effects[t])
		}
	}
	q.noteReduced(&left.Problem)
	return q.search(ctx, transfers.New(left))
}
