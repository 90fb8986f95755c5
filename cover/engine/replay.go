package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/pcover/pcover/cover/engine/internal/lab"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// Replay puts candidates that a comparison has given to the invariants again, with no search.
// The problem and the reductions should be that comparison's. Each invariant is built afresh
// and timed alone, by the CPU clock of the whole process. If ctx ends first, the comparison
// is partial. It then counts the first 100 candidates, or 1,000 and so on, if every invariant
// has got so far, and otherwise nothing. Unsound invariants are caught as in Compare.
func Replay(ctx context.Context, p *transfer.Problem, candidates []Candidate, opts CompareOptions) (Comparison, error) {
	e, err := opts.experiment(p)
	if err = errors.Join(err, p.Validate()); err != nil {
		return Comparison{}, err
	}
	t := newTally(e, opts, &p.Problem)
	t.Replayed = true
	workload, err := workloadOf(ctx, &p.Net, candidates)
	if err == nil {
		err = e.Replay(ctx, p, workload, t)
	}
	var outcome pipeline.Outcome
	if ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		outcome.Reason, err = err.Error(), nil
	}
	return withoutCountsIfUnsound(p, t.close(outcome), err)
}

func workloadOf(ctx context.Context, net *petri.Net, candidates []Candidate) ([]lab.Candidate, error) {
	places := map[string]int{}
	for place, name := range net.Places {
		places[name] = place
	}
	workload := make([]lab.Candidate, len(candidates))
	for k, c := range candidates {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		var entries []petri.Entry
		for name, tokens := range c.Marking {
			place, known := places[name]
			if !known {
				return nil, fmt.Errorf("candidate %d: the net has no place %q", k+1, name)
			}
			entries = append(entries, petri.Entry{Place: place, Tokens: tokens})
		}
		m, err := petri.NewMarking(entries...)
		if err != nil {
			return nil, fmt.Errorf("candidate %d: %w", k+1, err)
		}
		workload[k] = lab.Candidate{Round: c.Round, Marking: m}
	}
	return workload, nil
}
