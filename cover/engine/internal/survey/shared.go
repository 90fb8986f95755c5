package survey

import (
	"context"
	"errors"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/clover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/cover/internal/randomwalk"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/cover/internal/sums"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// This file holds the methods that work for all open questions at once, without the solver.

// The walks share one walker, which other methods feed too. So a walk never pauses, and ends with its turn.

// walk fills each turn with blind walks.
func (m *method) walk(context.Context) error {
	for m.meter.GoOn() {
		m.meter.Within(m.meter.LeftOfTurn(), m.walker.Walk)
	}
	return nil
}

// walkToGoals fills each turn with walks that aim at the questions that are open then.
func (m *method) walkToGoals(context.Context) error {
	for m.meter.GoOn() {
		var goals randomwalk.Goals
		for _, q := range m.open {
			if q.OfTransition {
				goals.Transitions = append(goals.Transitions, q.Index)
			} else {
				goals.Places = append(goals.Places, q.Index)
			}
		}
		m.meter.Within(m.meter.LeftOfTurn(), func() { m.walker.WalkTo(goals) })
	}
	return nil
}

// supply makes a try or two for each open question in turn. That costs far less than to start the
// portfolio, which matters where thousands of transitions are open. It mostly wins at once or never, so it
// waits after a question that has taken long in vain, and after a round that has settled none.
func (m *method) supply(context.Context) error {
	try := solver.Supplier(m.Net, m.meter)
	for round := 0; ; round++ {
		open, roundStart := len(m.open), m.meter.Work
		for _, q := range slices.Clone(m.open) {
			if !m.meter.Spend(cost.Step) {
				return nil
			}
			start := m.meter.Work
			var steps []proof.Step
			found := slices.ContainsFunc(m.supplyTargets(q), func(target petri.Marking) (reached bool) {
				steps, reached = try(target, round)
				return reached
			})
			if found {
				if err := m.walker.Follow(steps); err != nil {
					return err
				}
			} else if work := m.meter.Work - start; work > m.turn && !m.task.Wait(cost.Aged*work) {
				return nil
			}
		}
		if len(m.open) == open && !m.task.Wait(m.meter.Work-roundStart+m.turn) {
			return nil
		}
	}
}

// supplyTargets returns what to try for a question. Since supply works in bulk, the upper bound
// costs no more than the next value, and goes first.
func (s *survey) supplyTargets(q Question) []petri.Marking {
	if !s.isOpen(q) {
		return nil
	}
	if q.OfTransition {
		return []petri.Marking{s.Net.Transitions[q.Index].Pre}
	}
	low, high := s.interval(q)
	next := petri.Marking{{Place: q.Index, Tokens: low + 1}}
	if high == low+1 || high == proof.Omega {
		return []petri.Marking{next}
	}
	return []petri.Marking{{{Place: q.Index, Tokens: high}}, next}
}

// shareRefuted learns those of some markings of the plain net that an invariant excludes.
func (s *survey) shareRefuted(ctx context.Context, inv cover.Explainer, candidates []petri.Marking) error {
	refuted, reasons := *s.plain.session.Net, []cover.Explainer{&s.plain.facts, inv}
	refuted.Targets = slices.DeleteFunc(candidates, func(m petri.Marking) bool { return !evidence.Explains(ctx, reasons, m) })
	c, err := evidence.Certificate(ctx, &refuted, reasons, nil)
	if err == nil {
		s.share(ctx, s.plain, c)
	}
	return err
}

// triples settles what the analysis of triples refutes.
func (m *method) triples(ctx context.Context) error {
	triples, err := invariant.NewTriples(schedule.WithMeter(ctx, m.meter), m.plain.session.Net)
	if errors.Is(err, invariant.ErrTooLarge) {
		return nil
	} else if err != nil {
		return err
	}
	_, targets := m.nextTargets()
	return m.shareRefuted(ctx, triples, targets)
}

// findCuts looks for a cut that holds each place to what it was seen to have, or else for
// any. It tries twice as hard in each pass over the places. First it learns which places stay
// empty, since a cut need not heed the transitions that take from those.
func (m *method) findCuts(ctx context.Context) error {
	const passes = 7
	net := m.plain.session.Net
	var single []petri.Marking
	for place := range net.Places {
		single = append(single, petri.Marking{{Place: place, Tokens: 1}})
	}
	if err := m.shareRefuted(ctx, invariant.NewSign(net), single); err != nil || len(m.Places) == 0 {
		return err
	}
	for pass := range passes {
		finder := sums.New(m.live(ctx), m.meter)
		effort := (cost.Try + finder.Pass) << pass
		for queue := m.questionsForCuts(pass); len(queue) > 0; {
			if !m.meter.GoOn() {
				return nil
			}
			// To learn takes a look at every transition, so it is done once in a turn.
			var found proof.Certificate
			for ; len(queue) > 0 && m.meter.LeftOfTurn() > 0; queue = queue[1:] {
				if cut, better := m.findCut(finder, queue[0], effort); better {
					found.Cuts = append(found.Cuts, cut)
					m.limitBy(&proof.Certificate{Cuts: []proof.Cut{cut}})
				}
			}
			m.share(ctx, m.plain, &found)
		}
		if !m.task.Wait(m.turn << pass) {
			break
		}
	}
	return nil
}

// questionsForCuts returns the open questions. After the first pass it adds the places of the open sums,
// whose bounds leave fewer ways to spell those out.
func (s *survey) questionsForCuts(pass int) []Question {
	questions := slices.Clone(s.open)
	for _, q := range s.open {
		if pass > 0 && !q.OfTransition && !s.storable {
			for _, e := range s.counters[q.Index] {
				questions = append(questions, Question{Index: e.Place})
			}
		}
	}
	return questions
}

// findCut returns a cut that lowers the upper bound of a question, if it finds one.
func (s *survey) findCut(finder *sums.Finder, q Question, effort int64) (proof.Cut, bool) {
	if q.OfTransition || s.Lower[q.Index] >= s.Upper[q.Index] {
		return proof.Cut{}, false
	}
	sum := s.summands(q.Index)
	// The best cut would hold the sum to what has been reached. Failing that, any bound is better than none.
	cut, found := finder.Find(sum, max(1, s.Lower[q.Index]), effort)
	if !found && s.Upper[q.Index] == proof.Omega {
		cut, found = finder.Find(sum, proof.Omega, effort)
	}
	if !found || len(sum) > 1 { // What a cut does for a sum shows only once it is shared.
		return cut, found
	}
	allowed := cut.Bound / cut.Weights.At(sum[0].Place)
	return cut, allowed < s.Upper[q.Index]
}

// live returns the plain net without the transitions that a marking or cut rules out.
func (s *survey) live(ctx context.Context) *petri.Problem {
	live := *s.plain.session.Net
	live.Transitions = nil
	for i, t := range s.plain.session.Net.Transitions {
		if !s.Dead[i] || !evidence.Explains(ctx, []cover.Explainer{&s.plain.facts}, t.Pre) {
			live.Transitions = append(live.Transitions, t)
		}
	}
	return &live
}

// closure computes the coverability set, which answers everything if it is small enough. If it
// runs out of memory or is stopped, the survey keeps only the pumping runs that it has met.
func (m *method) closure(ctx context.Context) error {
	search, err := m.explore(m.Net)
	switch {
	case errors.Is(err, petri.ErrOverflow):
		// A copy of the net with its huge counts cut down does not overflow so soon. By monotonicity, what
		// pumps there pumps here too. But its bounds say nothing of this net, so its set is not used.
		_, err = m.explore(withFewerTokens(m.Net))
	case err == nil && search.Done():
		err = m.exhaust(ctx, search)
	}
	return err
}

// explore works on the coverability set of p, and gives the walker the first run that pumps each place.
func (m *method) explore(p *petri.Problem) (*clover.Search, error) {
	const minimal = false // Any set that is closed under firing will do, and is found sooner.
	search, err := clover.New(p, minimal, m.meter)
	for err == nil && !search.Done() && search.Bytes < cost.SurveyClosureBytes && m.meter.GoOn() {
		var added petri.Marking
		if added, err = search.Step(); err == nil && m.isPumped(added) {
			err = m.walker.Follow(search.Run(search.Len() - 1))
		}
	}
	return search, err
}

// isPumped reports whether m is the first to show that one of the places is unbounded.
func (s *survey) isPumped(m petri.Marking) bool {
	return slices.ContainsFunc(m, func(e petri.Entry) bool {
		return e.Tokens == proof.Omega && s.Lower[e.Place] != proof.Omega && s.walker.Watches(e.Place)
	})
}

// exhaust settles the open questions from a search that is done. Its markings cover all that can be
// reached. So a transition is dead unless one of them enables it, and a place's bound is its highest
// count in them. The walker gets the runs that prove the lower side of each answer.
func (s *survey) exhaust(ctx context.Context, search *clover.Search) error {
	closed, ids := search.Cover()
	most := slices.Clone(s.Lower)            // by place: its highest count
	best := make([]int32, len(s.Net.Places)) // and the marking that has it
	unfired := slices.DeleteFunc(slices.Clone(s.open), func(q Question) bool { return !q.OfTransition })
	for i, m := range closed.Markings {
		id := ids[i]
		for _, e := range m {
			if e.Tokens > most[e.Place] {
				best[e.Place], most[e.Place] = id, e.Tokens
			}
		}
		for _, q := range unfired {
			if !s.Fires[q.Index] && m.Covers(s.Net.Transitions[q.Index].Pre) {
				if err := s.walker.Follow(append(search.Run(id), proof.Step{Transition: q.Index, Times: 1})); err != nil {
					return err
				}
			}
		}
	}
	s.learn(ctx, s.counted, &proof.Certificate{Covers: []proof.Cover{closed}})
	for _, q := range s.open {
		if q.OfTransition {
			if !s.Fires[q.Index] {
				s.exclude(q, 1)
			}
			continue
		}
		if most[q.Index] != proof.Omega {
			s.exclude(q, most[q.Index]+1)
		}
		if most[q.Index] > s.Lower[q.Index] {
			if err := s.walker.Follow(search.Run(best[q.Index])); err != nil {
				return err
			}
		}
	}
	return nil
}
