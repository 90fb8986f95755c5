package pipeline

import (
	"context"
	"errors"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Every witness lifts through a reduction, but not every certificate does: a cover or a tree may
// not, and a marking may become too many. This file lifts one within a budget. If that fails,
// the question falls back to the problem before that reduction, and is searched again.

// liftPrice is the work for one marking that a certificate must exclude, from finding it to storing its fact.
const liftPrice = 8 * cost.Step

// errNotLifted says that the problem is uncoverable, but that its certificate did not lift.
var errNotLifted = errors.New("the certificate was not lifted")

// certifyOrGiveUp is certify after a reduction that has the trait MayNotLift.
func (q *question) certifyOrGiveUp(ctx context.Context, found finding) (*proof.Certificate, error) {
	if found.Cover != nil {
		return nil, errNotLifted
	}
	lifting, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	// To search again would cost at least what the question has cost so far, so that is the measure of a fair price.
	count := &toll{budget: 2*q.meter.Work + liftPrice*cost.Size(q.problem), stop: stop}
	found.reasons = append([]cover.Explainer{count}, found.reasons...)
	certificate, err := q.certify(lifting, found)
	_ = schedule.Charge(ctx, count.work) // An answer is proved whatever the budget.
	if errors.Is(err, evidence.ErrUnexplained) {
		return nil, errNotLifted
	}
	return certificate, err
}

// A toll is an explainer that knows no facts. It goes before the others in
// order to count the questions to them, and ends the lifting when those are too many.
type toll struct {
	work, budget int64
	stop         context.CancelCauseFunc
}

func (t *toll) Explain(context.Context, petri.Marking) (cover.Fact, bool) {
	t.work += liftPrice
	if t.work > t.budget {
		t.stop(errNotLifted)
	}
	return cover.Fact{}, false
}

// findAgain is find, from the last problem whose certificates are sure to lift.
func (q *question) findAgain(ctx context.Context) (finding, error) {
	q.record.enter(Reducing)
	*q.reduction, q.pool.fallback = *q.pool.fallback, nil
	q.earlier = q.record.read().Counters
	first := slices.IndexFunc(q.plan.Reductions, mayNotLift)
	rest := except(q.plan.Reductions[first:], mayNotLift)
	return q.reduceAndSearch(ctx, rest)
}

func mayNotLift(r Reduction) bool { return r.MayNotLift }
