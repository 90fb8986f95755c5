package engine

import (
	"context"
	"errors"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/petri"
)

// A Session answers many questions about one net, one at a time. They share the
// reductions that need no target, and the facts of earlier certificates.
type Session struct {
	inner *pipeline.Session
	plan  pipeline.Plan
}

// NewSession prepares to ask about the net and the start of p. Its targets are
// ignored. Of the options, only Without, Jobs, Progress and Log are used.
func NewSession(p *petri.Problem, opts Options) (*Session, error) {
	plan, err := Options{Without: opts.Without, Jobs: opts.Jobs, Progress: opts.Progress, Log: opts.Log, survey: true}.plan()
	inner := pipeline.NewSession(p)
	if err := errors.Join(err, inner.Net.Validate()); err != nil {
		return nil, err
	}
	return &Session{inner, plan}, nil
}

// Solve is the function Solve for these targets.
func (s *Session) Solve(ctx context.Context, targets []petri.Marking) (Result, error) {
	for _, target := range targets {
		if err := s.inner.Net.ValidateMarking(target); err != nil {
			return Result{Verdict: Unknown}, err
		}
	}
	size := SizeOf(s.inner.Net)
	size.Targets = len(targets)
	outcome, err := s.inner.Solve(ctx, targets, s.plan, nil)
	return resultOf(size, s.plan, outcome), err
}
