package engine

import (
	"context"
	"errors"
	"sync"

	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

// A Session answers many questions about one net, one at a time. They share the
// reductions that need no target, and the facts of earlier certificates.
type Session struct {
	net  *petri.Problem
	opts Options
	// counted holds a session for each sum that needs a counter place.
	counted map[string]*Session

	// turn is held while a job works, which may be after it was abandoned.
	turn  sync.Mutex
	base  *preprocess.Reduction // made by the first job
	known *evidence.Facts
}

// NewSession prepares to ask about the net and the start of p. Its targets are
// ignored. Of the options, only Without, Jobs and Progress are used.
func NewSession(p *petri.Problem, opts Options) (*Session, error) {
	opts = Options{Without: opts.Without, Jobs: opts.Jobs, Progress: opts.Progress}
	net := *p
	net.Targets = nil
	if err := errors.Join(opts.Validate(), net.Validate()); err != nil {
		return nil, err
	}
	return &Session{net: &net, opts: opts, counted: map[string]*Session{}, known: &evidence.Facts{}}, nil
}

// Solve is the function Solve for these targets.
func (s *Session) Solve(ctx context.Context, targets []petri.Marking) (Result, error) {
	return s.solve(ctx, targets, s.opts, nil)
}

func (s *Session) solve(ctx context.Context, targets []petri.Marking, opts Options, unbounded petri.Marking) (Result, error) {
	p := *s.net
	p.Targets = targets
	plan, err := opts.plan()
	for _, target := range targets {
		err = errors.Join(err, p.ValidateMarking(target))
	}
	if err != nil {
		return Result{Verdict: Unknown}, err
	}
	j := newJob(&p, plan, nil)
	j.known, j.unbounded = s.known, unbounded
	j.prepare = func(ctx context.Context) (finish func(), err error) {
		s.turn.Lock()
		if s.base == nil {
			base := preprocess.Start(s.net)
			if err := j.reduce(ctx, base, without(plan.Reductions, "relevance")); err != nil {
				s.turn.Unlock()
				return nil, err
			}
			s.base = base
		}
		j.reduction = s.base.WithTargets(ctx, targets, s.known)
		return func() {
			defer s.turn.Unlock()
			// Only this goroutine sets the proof, so it needs no lock.
			if p := j.result.Proof; p != nil && p.Certificate != nil {
				s.known.Add(p.Certificate)
			}
		}, nil
	}
	return j.run(ctx)
}

// forSum returns the session for a net that is s's own, or has one more place: the
// counter of the sum. What is known stays true there, as a counter blocks nothing.
func (s *Session) forSum(net *petri.Problem, weights petri.Marking) *Session {
	if len(net.Places) == len(s.net.Places) {
		return s
	}
	key := string(markings.AppendKey(nil, weights))
	if s.counted[key] == nil {
		known := &evidence.Facts{}
		if s.turn.TryLock() {
			known = s.known.Clone()
			s.turn.Unlock()
		}
		s.counted[key] = &Session{net: net, opts: s.opts, known: known}
	}
	return s.counted[key]
}
