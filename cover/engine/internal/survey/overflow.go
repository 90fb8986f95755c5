package survey

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// This file deals with counts near the end of 64 bits.

// giveUp notes that a question needs counts that do not fit. The methods that pump, or that work
// for all questions, still have a while to settle it.
func (s *survey) giveUp(q Question) { s.lastWork[s.slot(q)] = 2*s.meter.Work + cost.AfterOverflow }

// hasOverflowed reports whether a question has been given up.
func (s *survey) hasOverflowed(q Question) bool { return s.lastWork[s.slot(q)] > 0 }

// withFewerTokens returns the net with a start and with gains that leave room to fire. A loop
// that can be pumped there can be pumped in the real net too.
func withFewerTokens(p *petri.Problem) *petri.Problem {
	lessen := func(m, taken petri.Marking) petri.Marking {
		m = slices.Clone(m)
		for i, e := range m {
			if gain := e.Tokens - taken.At(e.Place); gain > farAway {
				m[i].Tokens -= gain - farAway
			}
		}
		return m
	}
	fewer := *p
	fewer.Init = lessen(p.Init, nil)
	fewer.Transitions = slices.Clone(p.Transitions)
	for i, t := range p.Transitions {
		fewer.Transitions[i].Post = lessen(t.Post, t.Pre)
	}
	return &fewer
}

// largestCount returns the two claims if the bound of a place is just 2⁶³ − 1. A survey cannot find
// that by itself, as it takes that number for ω.
//
// No marking can ask for one token more. But the start does not have it, so it would have to come
// from a firing. The targets of the upper claim are therefore the covering predecessors of 2⁶³ tokens.
func (s *survey) largestCount(ctx context.Context, place int) (lower, upper *Claim) {
	if s.Lower[place] != proof.Omega-1 || s.Upper[place] != proof.Omega {
		return nil, nil
	}
	var predecessors []petri.Marking
	for _, t := range s.Net.Transitions {
		if gain := t.Post.At(place) - t.Pre.At(place); gain > 0 {
			entries := slices.DeleteFunc(slices.Clone(t.Pre), func(e petri.Entry) bool { return e.Place == place })
			entries = append(entries, petri.Entry{Place: place, Tokens: proof.Omega - (gain - 1)})
			m, _ := petri.NewMarking(entries...) // Each place is there once.
			predecessors = append(predecessors, m)
		}
	}
	ctx, _ = schedule.WithBudget(ctx, 10*cost.AfterOverflow)
	claim := func(targets []petri.Marking, coverable bool) *Claim {
		outcome, err := s.counted.session.Solve(ctx, targets, s.Plan, nil)
		if err != nil || !outcome.Decided || outcome.Coverable != coverable {
			return nil // The overflow stays the reason.
		}
		p := *s.Net
		p.Targets = targets
		return &Claim{proof.Omega, &p, outcome.Proof}
	}
	lower = claim([]petri.Marking{{{Place: place, Tokens: proof.Omega}}}, true)
	if lower == nil {
		return nil, nil
	}
	return lower, claim(predecessors, false)
}
