package pipeline

import (
	"context"
	"errors"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/transfers"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
	"github.com/pcover/pcover/preprocess"
)

// SolveTransfers is Solve for a net that may have transfers. If it has, the plan's reductions
// must all be by invariants, and any Techniques stand for one forward search beside the rounds.
func SolveTransfers(ctx context.Context, p *transfer.Problem, plan Plan) (Outcome, error) {
	if p.IsPlain() {
		return Solve(ctx, &p.Problem, plan)
	}
	relaxed := p.Relaxed()
	q := &question{plan: plan, problem: relaxed, reduction: preprocess.Start(relaxed), transfers: transfers.New(p, nil)}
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
	left, live := p.Problem, make([]bool, len(p.Transitions))
	left.Targets, left.Transitions = q.reduction.Problem.Targets, nil
	for _, t := range q.reduction.Transitions() {
		if t < len(live) {
			live[t], left.Transitions = true, append(left.Transitions, p.Transitions[t])
		}
	}
	q.record.update(func(o *Outcome) { o.Reduced = &left })
	if q.record.enter(Searching); len(left.Targets) == 0 {
		return finding{by: "reduction"}, nil
	}
	net := transfers.New(p, live)
	q.plan.Rounds.Predecessors = net.Predecessors
	found, err := q.searchBothWays(ctx, net, left.Targets)
	if err == nil && found.Coverable {
		found.witness, err = net.Witness(ctx, found.Answer, left.Targets[found.Target])
	}
	return found, err
}

// searchBothWays lets a forward search keep pace with the rounds, by their counters.
func (q *question) searchBothWays(ctx context.Context, net *transfers.Net, targets []petri.Marking) (finding, error) {
	if len(q.plan.Techniques) == 0 {
		return q.searchInRounds(ctx, q.observe)
	}
	backward, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	forward, errFound := net.Forward(targets), errors.New("the forward search has found a witness")
	var answer *cover.Answer
	found, err := q.searchInRounds(backward, func(c cover.Counters) {
		if answer == nil {
			answer = forward.Until(c.Generated/4 + 4*c.Tested)
		}
		if c.Forward = forward.Reached(); answer != nil {
			stop(errFound)
		}
		q.observe(c)
	})
	if errors.Is(err, errFound) {
		return finding{Answer: *answer, by: "forward"}, nil
	}
	return found, err
}
