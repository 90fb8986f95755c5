package pipeline

import (
	"context"
	"sync"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

// A Session answers many questions about one net, one at a time. They share the
// reductions that need no target, and the facts of earlier certificates.
type Session struct {
	// Net has no targets.
	Net *petri.Problem

	// turn is held while a question is worked on, which may be after it was abandoned.
	turn  sync.Mutex
	base  *preprocess.Reduction // made for the first question
	known *evidence.Facts
}

// NewSession prepares to ask about the net and the start of p.
func NewSession(p *petri.Problem) *Session {
	net := *p
	net.Targets = nil
	return &Session{Net: &net, known: &evidence.Facts{}}
}

// Solve is the function Solve for these targets. For the places of unbounded, which
// may be nil, a pumping sequence is an answer too.
func (s *Session) Solve(ctx context.Context, targets []petri.Marking, plan Plan, unbounded petri.Marking) (Outcome, error) {
	p := *s.Net
	p.Targets = targets
	q := &question{plan: plan, problem: &p, known: s.known, unbounded: unbounded}
	return q.await(ctx, func(ctx context.Context) error {
		s.turn.Lock()
		defer s.turn.Unlock()
		if s.base == nil {
			base := preprocess.Start(s.Net)
			if err := q.pool.Reduce(ctx, base, except(plan.Reductions, func(r Reduction) bool { return r.ForTargets })); err != nil {
				return err
			}
			s.base = base
		}
		q.reduction = s.base.WithTargets(ctx, targets, s.known)
		err := q.answer(ctx)
		if found := q.record.read().Proof; found != nil && found.Certificate != nil {
			s.known.Add(found.Certificate)
		}
		return err
	})
}

// Explain implements cover.Explainer, from the certificates so far.
func (s *Session) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	s.turn.Lock()
	defer s.turn.Unlock()
	return s.known.Explain(ctx, m)
}

// WithCounter returns a session for s's net with one more place, the counter of a
// sum. What is known stays true there, as a counter blocks nothing.
func (s *Session) WithCounter(p *petri.Problem) *Session {
	counted := NewSession(p)
	if s.turn.TryLock() {
		defer s.turn.Unlock()
		counted.known = s.known.Clone()
	}
	return counted
}
