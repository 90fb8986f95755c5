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
	return s.equation.holds(ctx, s.equation.covering(m)...)
}

// Close frees Z3's memory.
func (s *StateInequation) Close() error {
	s.equation.close()
	s.closeDual()
	return nil
}
