package smt

import (
	"context"

	"github.com/pcover/pcover/petri"
)

// StateInequation is I_S = {m | ∃λ ≥ 0: m_init + Cλ ≥ m}.
type StateInequation struct {
	dual
	domain   Domain
	equation *equation // built on first use
	// pending are the clauses that Require has been given and Z3 has not.
	pending [][]Constraint
	refine  func(Solution) []Constraint
}

// NewStateInequation returns I_S for p. The caller must close it.
func NewStateInequation(p *petri.Problem, domain Domain) *StateInequation {
	return &StateInequation{dual: dual{problem: p}, domain: domain}
}

// Contains implements cover.Invariant.
func (s *StateInequation) Contains(ctx context.Context, m petri.Marking) (in bool, err error) {
	if s.equation == nil {
		if s.equation, err = newEquation(ctx, s.problem, allTransitions(s.problem), s.domain); err != nil {
			return false, err
		}
	}
	for {
		for _, clause := range s.pending {
			if err := s.equation.require(clause); err != nil {
				return false, err
			}
		}
		s.pending = nil
		if in, err := s.equation.holds(ctx, s.equation.covering(m)...); !in || err != nil || s.refine == nil {
			return in, err
		}
		solution, err := s.equation.solution()
		if err != nil {
			return false, err
		}
		clause := s.refine(solution)
		if len(clause) == 0 {
			return true, nil
		}
		s.Require(clause...)
	}
}

// Close frees Z3's memory.
func (s *StateInequation) Close() error {
	s.equation.close()
	s.closeDual()
	return nil
}
