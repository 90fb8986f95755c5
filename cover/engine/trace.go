package engine

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/pcover/pcover/cover/engine/internal/trace"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
)

// A Trace shows the paper's sets B, N and P in each round of a search. With
// Options.Unthrottled they are exactly those of its pseudo-code.
type Trace struct {
	// Problem is the one that was searched, after the reductions. It is nil if they did not finish.
	Problem    *petri.Problem
	Invariants []string
	// Rounds start with the test of the targets, which stand in the place of N.
	Rounds []TracedRound
	// Verdict is Unknown if the trace ends before the search does, for the given Reason. It has
	// no proof: for that, use Solve.
	Verdict Verdict
	Reason  string
}

// A TracedRound holds N, of which P is the part that is not pruned, and the B that they lead to.
type TracedRound struct {
	N []Predecessor
	B []petri.Marking
}

// A Predecessor is a member of N.
type Predecessor struct {
	Marking petri.Marking
	// It is the covering predecessor of Of by Transition. For a target, Transition is -1.
	Of         petri.Marking
	Transition int
	// PrunedBy is the first invariant that excludes it, or "" if it is in P.
	PrunedBy string
	// Waits says that it is in P, and that the throttle has kept it out of ↑B.
	Waits bool
}

// TraceRounds makes the search that Solve would, which must be in the order "rounds". The trace
// ends early if ctx does, or at 10,000 markings.
func TraceRounds(ctx context.Context, p *petri.Problem, opts Options) (Trace, error) {
	plan, err := opts.plan()
	if err == nil && plan.BestFirst() {
		err = fmt.Errorf("%w: only the order rounds has the paper's sets to trace", ErrOptions)
	}
	if err != nil {
		return Trace{}, err
	}
	var t Trace
	for _, inv := range plan.Invariants {
		t.Invariants = append(t.Invariants, inv.Name)
	}
	reduced, err := Reduce(ctx, p, opts)
	if err != nil {
		return t.unfinished(ctx, err)
	}
	t.Problem = reduced

	var mu sync.Mutex // A search that is slow to notice a limit goes on in the background.
	var rounds []TracedRound
	record := func(r trace.Round) {
		round := TracedRound{B: r.B}
		for _, pre := range r.N {
			round.N = append(round.N, Predecessor(pre))
		}
		mu.Lock()
		defer mu.Unlock()
		rounds = append(rounds, round)
	}
	coverable, err := limit.Await(ctx, func() (bool, error) { return trace.Run(ctx, reduced, plan, record) })
	mu.Lock()
	defer mu.Unlock()
	t.Rounds = rounds
	switch {
	case err != nil:
		return t.unfinished(ctx, err)
	case coverable:
		t.Verdict = Coverable
	default:
		t.Verdict = Uncoverable
	}
	return t, nil
}

// unfinished returns the trace so far if a limit has ended it, and otherwise the error.
func (t Trace) unfinished(ctx context.Context, err error) (Trace, error) {
	if errors.Is(err, trace.ErrTooLong) || ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		t.Verdict, t.Reason = Unknown, err.Error()
		return t, nil
	}
	return Trace{}, err
}
