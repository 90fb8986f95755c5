// Package exact is the least of all invariants: the coverability set itself. It is
// the ceiling for pruning, and the judge of other invariants.
package exact

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// remembered is the most markings that are kept from the start of one run.
const remembered = 500

// A Set puts each marking to the solver, so every answer rests on a checked proof.
// The proofs so far answer most questions. It is not safe for concurrent use.
type Set struct {
	session *pipeline.Session
	plan    pipeline.Plan
	// reached lists, by place, the markings of earlier witnesses that mark it.
	reached [][]petri.Marking
	seen    map[string]bool
}

// New returns the set for p. Past the plan's budget, a marking is undecided.
func New(p *petri.Problem, plan pipeline.Plan) *Set {
	return &Set{pipeline.NewSession(p), plan, make([][]petri.Marking, len(p.Places)), map[string]bool{}}
}

// Contains implements cover.Invariant.
func (s *Set) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	if s.session.Net.StartsAbove(m) || s.wasReached(m) {
		return true, nil
	}
	witness, err := s.Witness(ctx, m, s.plan.Budget)
	return witness != nil, err
}

// Explain implements cover.Explainer, for what Contains has refuted.
func (s *Set) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	return s.session.Explain(ctx, m)
}

// Witness returns a run that covers m, or nil if there is none. A budget of 0 is none.
func (s *Set) Witness(ctx context.Context, m petri.Marking, budget time.Duration) (*proof.Witness, error) {
	if _, refuted := s.Explain(ctx, m); refuted {
		return nil, nil
	}
	plan := s.plan
	plan.Budget = budget
	switch outcome, err := s.session.Solve(ctx, []petri.Marking{slices.Clone(m)}, plan, nil); {
	case errors.Is(err, petri.ErrOverflow):
		return nil, cover.ErrUndecided
	case err != nil:
		return nil, err
	case !outcome.Decided:
		return nil, context.Cause(ctx)
	case outcome.Coverable:
		s.learn(outcome.Proof.Witness)
		return outcome.Proof.Witness, nil
	}
	return nil, nil
}

// wasReached ignores the parametric places, which a run can start with more of.
func (s *Set) wasReached(m petri.Marking) bool {
	m = slices.DeleteFunc(slices.Clone(m), func(e petri.Entry) bool { return s.session.Net.IsParametric(e.Place) })
	rarest := slices.MinFunc(m, func(a, b petri.Entry) int { return len(s.reached[a.Place]) - len(s.reached[b.Place]) })
	return slices.ContainsFunc(s.reached[rarest.Place], func(reached petri.Marking) bool { return reached.Covers(m) })
}

func (s *Set) learn(w *proof.Witness) {
	count := 0
	for m := range runs.Markings(s.session.Net, w) {
		if s.remember(m); count > remembered {
			break
		}
		count++
	}
	if end, err := runs.End(s.session.Net, w); err == nil {
		s.remember(end)
	}
}

func (s *Set) remember(m petri.Marking) {
	if key := string(markings.AppendKey(nil, m)); !s.seen[key] {
		s.seen[key] = true
		for _, e := range m {
			s.reached[e.Place] = append(s.reached[e.Place], m)
		}
	}
}
