package pipeline

import (
	"context"
	"errors"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/cover/internal/plugin"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/cover/internal/transfers"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

// Solve decides a valid problem. If ctx ends first, the outcome is not decided,
// and the error is nil. If its budget is spent first, the error is cover.ErrUndecided.
func Solve(ctx context.Context, p *petri.Problem, plan Plan) (Outcome, error) {
	q := &question{plan: plan, problem: p, reduction: preprocess.Start(p)}
	return q.await(ctx, q.answer)
}

// A question is a problem on its way through the phases.
type question struct {
	plan      Plan
	problem   *petri.Problem
	reduction *preprocess.Reduction
	pool      Pool
	// known, if set, holds the facts from earlier questions on the same net.
	known *evidence.Facts
	// unbounded, if set, lists places for which a pumping sequence is an answer.
	unbounded petri.Marking
	// transfers, if set, is the net that is asked about, and problem only relaxes it.
	transfers *transfers.Net
	// meter counts all the work on it.
	meter *cost.Meter
	// earlier counts a search whose certificate did not lift.
	earlier cover.Counters
	record  record
}

// await does the work, and returns what is known when that or ctx ends.
func (q *question) await(ctx context.Context, work func(context.Context) error) (Outcome, error) {
	if q.plan.Progress != nil {
		report := func() { q.plan.Progress(q.record.read().Counters) }
		stop := limit.Every(200*time.Millisecond, report)
		defer stop()
	}
	q.record.enter(Reducing)
	// Await returns when ctx ends, even if the work is stuck in Z3. So the outcome is read from the record.
	_, err := limit.Await(ctx, func() (struct{}, error) {
		defer q.pool.Close()
		return struct{}{}, work(ctx)
	})
	q.record.enter(stopped)
	outcome := q.record.read()
	if outcome.Decided {
		return outcome, nil // The limit may have come just after the answer.
	}
	reachedLimit := ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
	if !reachedLimit {
		return outcome, err
	}
	outcome.Reason = context.Cause(ctx).Error()
	if errors.As(err, new(*plugin.Busy)) {
		outcome.Reason = err.Error() // It also says which plugin was still at work.
	}
	return outcome, nil
}

// answer decides the question, and proves it. If the certificate of the reduced net cannot be lifted to
// the original, it searches once more, without the reduction that is to blame (fallback.go).
func (q *question) answer(ctx context.Context) error {
	ctx, q.meter = schedule.WithBudget(ctx, cost.Unlimited) // This meter only counts.
	found, err := q.find(ctx)
	if err == nil {
		err = q.conclude(ctx, found)
	}
	if !errors.Is(err, errNotLifted) {
		return err
	}
	found, err = q.findAgain(ctx)
	if err != nil {
		return err
	}
	return q.conclude(ctx, found)
}

// largeNet is the number of places past which the quick techniques have a try before the
// costly reductions, since an invariant takes more than linear time.
const largeNet = 1024

// find reduces the problem and searches it.
func (q *question) find(ctx context.Context) (finding, error) {
	simplify(ctx, q.reduction, q.plan.Reductions)
	if len(q.reduction.Problem.Places) > largeNet && ctx.Err() == nil {
		q.record.enter(Searching)
		found, err := q.quickSearch(ctx)
		if !errors.Is(err, cover.ErrUndecided) {
			q.noteReduced(q.reduction.Problem)
			return found, err
		}
		q.record.enter(Reducing)
	}
	return q.reduceAndSearch(ctx, q.plan.Reductions)
}

// reduceAndSearch gives the costly reductions among these their turns, and searches what is left.
func (q *question) reduceAndSearch(ctx context.Context, reductions []Reduction) (finding, error) {
	if err := q.pool.takeTurns(ctx, q.reduction, reductions, q.plan.Reductions); err != nil {
		return finding{}, err
	}
	q.noteReduced(q.reduction.Problem)
	return q.search(ctx, nil)
}

// noteReduced records that the reductions have finished, and have left p.
func (q *question) noteReduced(p *petri.Problem) {
	q.record.update(func(o *Outcome) { o.Reduced = p })
	q.record.enter(Searching)
}
