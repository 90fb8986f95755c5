package pipeline

import (
	"context"
	"sync"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/preprocess"
)

// A Session answers many questions about one net, one at a time. They share the
// reductions that need no target, the invariants that can be shared, and the facts of
// earlier certificates. What a limit cuts short of that is kept for the next question.
type Session struct {
	// Net has no targets.
	Net *petri.Problem

	// turn is held while a question is worked on, which may be after it was abandoned.
	turn       sync.Mutex
	base       *preprocess.Reduction
	simplified bool
	shared     map[string]*sharedInvariant // of the base, by name
	known      *evidence.Facts
}

// A sharedInvariant is one of the base, of which each question takes the part on its places.
type sharedInvariant struct {
	on    func(ctx context.Context, places []int) (cover.Invariant, error)
	ready bool // it has been computed to the end
}

// NewSession prepares to ask about the net and the start of p.
func NewSession(p *petri.Problem) *Session {
	net := *p
	net.Targets = nil
	return &Session{Net: &net, base: preprocess.Start(&net), shared: map[string]*sharedInvariant{}, known: &evidence.Facts{}}
}

// Solve is the function Solve for these targets. For the places of unbounded, which
// may be nil, a pumping sequence is an answer too.
func (s *Session) Solve(ctx context.Context, targets []petri.Marking, plan Plan, unbounded petri.Marking) (Outcome, error) {
	q := &question{plan: plan, unbounded: unbounded}
	return s.work(ctx, q, targets, q.answer)
}

// Reduce is Solve for those of the targets that the reductions refute. It never searches.
func (s *Session) Reduce(ctx context.Context, targets []petri.Marking, plan Plan) (Outcome, error) {
	q := &question{plan: plan}
	return s.work(ctx, q, targets, func(ctx context.Context) error {
		if err := q.pool.Reduce(ctx, q.reduction, except(plan.Reductions, mayNotLift)); err != nil {
			return err
		}
		reasons := append(q.reduction.LiftFacts(), s.known)
		q.problem.Targets = except(targets, func(m petri.Marking) bool { return !evidence.Explains(ctx, reasons, m) })
		return q.conclude(ctx, finding{by: byReduction})
	})
}

// work prepares a question for the targets, and keeps the facts of its certificate.
func (s *Session) work(ctx context.Context, q *question, targets []petri.Marking, answer func(context.Context) error) (Outcome, error) {
	q.problem, q.known = new(*s.Net), s.known
	q.problem.Targets = targets
	q.pool.share = func(info Invariant, p *petri.Problem) Builder { return s.builder(info, p, q.reduction) }
	return q.await(ctx, func(ctx context.Context) error {
		s.turn.Lock()
		defer s.turn.Unlock()
		if err := s.simplifyBase(ctx, q.plan.Reductions); err != nil {
			return err
		}
		q.reduction = s.base.WithTargets(ctx, targets, s.known)
		err := answer(ctx)
		if found := q.record.read().Proof; found != nil && found.Certificate != nil {
			s.known.Add(found.Certificate)
		}
		return err
	})
}

// simplifyBase runs the cheap reductions that need no target, unless an earlier question has finished that.
func (s *Session) simplifyBase(ctx context.Context, reductions []Reduction) error {
	if s.simplified {
		return nil
	}
	simplify(ctx, s.base, except(reductions, func(r Reduction) bool { return r.ForTargets }))
	s.simplified = ctx.Err() == nil
	return context.Cause(ctx)
}

// builder returns the way to build an invariant for p, which is what r has left. A small
// part of the net is not worth the invariant of the whole, unless that is there.
func (s *Session) builder(info Invariant, p *petri.Problem, r *preprocess.Reduction) Builder {
	if info.Share == nil {
		return info.Build
	}
	if s.shared[info.Name] == nil {
		s.shared[info.Name] = &sharedInvariant{on: info.Share(s.base.Problem)}
	}
	shared := s.shared[info.Name]
	isSmallPart := 3*len(p.Places) < len(s.base.Problem.Places)
	if isSmallPart && !shared.ready {
		return info.Build
	}
	return func(ctx context.Context, _ *petri.Problem) (cover.Invariant, error) {
		inv, err := shared.on(ctx, r.PlacesIn(s.base))
		shared.ready = err == nil
		return inv, err
	}
}

// Learn adds facts that are inductive together with those that s has.
func (s *Session) Learn(c *proof.Certificate) {
	s.turn.Lock()
	defer s.turn.Unlock()
	s.known.Add(c)
}

// Explain implements cover.Explainer, from the certificates so far.
func (s *Session) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	s.turn.Lock()
	defer s.turn.Unlock()
	return s.known.Explain(ctx, m)
}
