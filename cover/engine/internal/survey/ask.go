package survey

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// This file holds the methods that put coverability questions to a session.

// reduce settles what the reductions refute. Once is enough, as a later question asks for no less.
func (m *method) reduce(ctx context.Context) error {
	return m.retry(ctx, 4*m.turn, func(ctx context.Context) (last bool, err error) {
		_, targets := m.nextTargets()
		outcome, err := m.plain.session.Reduce(ctx, targets, m.Plan)
		if err == nil && outcome.Decided {
			m.learn(ctx, m.plain, outcome.Proof.Certificate)
		}
		return outcome.Decided, err
	})
}

// askTogether asks for news on any open question. If there is none, all are settled.
func (m *method) askTogether(ctx context.Context) error {
	return m.retry(ctx, 8*m.turn, func(ctx context.Context) (last bool, err error) {
		questions, targets := m.nextTargets()
		if len(questions) <= 1 {
			return true, nil
		}
		outcome, err := m.plain.session.Solve(ctx, targets, m.Plan, nil)
		if err != nil || !outcome.Decided {
			return false, err
		}
		m.credit(outcome.Technique)
		for _, q := range questions {
			if low, _ := m.interval(q); !outcome.Coverable {
				m.excludeTargets(m.plain, q, low+1)
			}
		}
		return false, m.takeIn(ctx, m.plain, outcome.Proof)
	})
}

// nextTargets returns markings of the plain net, of which one is coverable just if there is news for
// an open question. It leaves out the sums that would need a counter, and returns the other questions.
func (s *survey) nextTargets() (questions []Question, targets []petri.Marking) {
	for _, q := range s.open {
		low, _ := s.interval(q)
		if on, own := s.targets(q, low+1); on == s.plain {
			questions = append(questions, q)
			targets = append(targets, own...)
		}
	}
	return questions, targets
}

// takeIn gives a run to the walker, and a certificate to the facts.
func (s *survey) takeIn(ctx context.Context, from *store, found *proof.Proof) error {
	switch {
	case found.Pumping != nil:
		return s.walker.Follow(found.Pumping.Steps)
	case found.Witness != nil:
		return s.walker.Follow(found.Witness.Steps)
	}
	s.learn(ctx, from, found.Certificate)
	return nil
}

// askAlone gives each turn to the open question that has had least work. A question of yes or no
// has a ladder of one rung.
func (m *method) askAlone(ctx context.Context) error {
	ladders := map[int]*ladder{}
	work := make([]int64, len(m.spent)) // by slot
	for goOn := true; goOn; goOn = m.task.Wait(0) {
		askable := slices.DeleteFunc(slices.Clone(m.open), m.hasOverflowed)
		if len(askable) == 0 {
			return nil
		}
		q := slices.MinFunc(askable, func(a, b Question) int { return cmp.Compare(work[m.slot(a)], work[m.slot(b)]) })
		slot, before := m.slot(q), m.meter.Work
		if ladders[slot] == nil {
			ladders[slot] = newLadder()
		}
		if err := m.climb(ctx, q, ladders[slot]); err != nil {
			return err
		}
		work[slot] += m.meter.Work - before
	}
	return nil
}

// climb asks for the next value of a ladder. An overflow ends only the question for this value,
// unless that is the least that would be news.
func (m *method) climb(ctx context.Context, q Question, l *ladder) error {
	low, high := m.interval(q)
	k := l.next(low, high)
	plan := m.Plan
	if l.seeksPumping(high) {
		// Those would cover k by a long run, where a pumping sequence is wanted.
		plan.Techniques = slices.DeleteFunc(slices.Clone(plan.Techniques), func(t solver.Technique) bool { return t.Bulk })
	}
	r, by := leftOpen, ""
	budget := l.budget(cost.SurveyQuestion+6*m.turn, low, high, k)
	err := m.attempt(ctx, budget, []Question{q}, func(ctx context.Context) (err error) {
		r, by, err = m.ask(ctx, q, k, plan)
		return err
	})
	l.note(low, high, k, r)
	m.notes = []any{"question", m.describe(q, k), "result", r, "by", by}
	if errors.Is(err, petri.ErrOverflow) {
		if k == low+1 {
			m.giveUp(q)
		}
		return nil
	}
	return err
}

// ask puts "can it reach k?" to the portfolio, and says which technique has answered it. What the
// proof shows goes into the survey's bounds.
func (s *survey) ask(ctx context.Context, q Question, k int64, plan pipeline.Plan) (r result, by string, err error) {
	on, targets := s.targets(q, k)
	var pumpable petri.Marking // A run that pumps one of these places answers for every k.
	if !q.OfTransition {
		pumpable = s.summands(q.Index)
	}
	outcome, err := on.session.Solve(ctx, targets, plan, pumpable)
	if err != nil || !outcome.Decided {
		return leftOpen, "", err
	}
	s.credit(outcome.Technique)
	if err := s.takeIn(ctx, on, outcome.Proof); err != nil {
		return leftOpen, outcome.Technique, err
	}
	if !outcome.Coverable {
		s.excludeTargets(on, q, k)
		return refuted, outcome.Technique, nil
	}
	if q.OfTransition && !s.Fires[q.Index] {
		// The walker does not by itself fire what would overflow a place.
		fire := proof.Step{Transition: q.Index, Times: 1}
		err = s.walker.Follow(append(slices.Clip(outcome.Proof.Witness.Steps), fire))
	}
	if !q.OfTransition && s.Lower[q.Index] < k {
		// The walker has lost tokens that do not fit. The checker counts them all.
		s.walker.Credit(q.Index, k)
		s.witnesses[q.Index] = outcome.Proof.Witness
		if k == proof.Omega {
			err = petri.ErrOverflow
		}
	}
	return reached, outcome.Technique, err
}
