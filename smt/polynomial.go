package smt

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/smt/internal/z3"
)

// Polynomial is I_C over the rationals, decided by Fraca and Haddad's fixpoint.
// It needs only linear programs, which Z3 solves exactly.
//
// Solutions of the state inequation form a convex set, so one of them has the
// largest support, in λ and in m'. If that support is a firing set both ways,
// m is in I_C. Otherwise the transitions that fail can be in no solution that
// works, so they are dropped and the step is repeated.
type Polynomial struct {
	dual
	live     []int     // the largest firing set from m_init
	equation *equation // built on first use
}

// NewPolynomial returns I_C for p. The caller must close it.
func NewPolynomial(p *petri.Problem) *Polynomial {
	return &Polynomial{dual: dual{problem: p}, live: firingSet(p, allTransitions(p), forward, p.Init)}
}

// A support is where λ and m' are positive in some solution.
type support struct {
	transitions []int
	final       petri.Marking
}

// Contains implements cover.Invariant.
func (f *Polynomial) Contains(ctx context.Context, m petri.Marking) (in bool, err error) {
	if f.equation == nil {
		if f.equation, err = newEquation(ctx, f.problem, f.live, Rationals); err != nil {
			return false, err
		}
	}
	q := f.equation
	covering := q.covering(m)
	q.Push()
	defer q.Pop()
	for allowed := f.live; ; {
		if feasible, err := q.holds(ctx, covering...); !feasible || err != nil {
			return false, err
		}
		usable, works, err := f.largestSupport(ctx, allowed, covering)
		if works || err != nil {
			return works, err
		}
		for _, t := range allowed {
			if _, kept := slices.BinarySearch(usable, t); !kept {
				q.Assert(q.AtLeast(q.Const(0), q.lambda[t]))
			}
		}
		allowed = usable
	}
}

// largestSupport joins the supports of solutions, starting with the current
// model, until they make a firing set both ways or no solution adds to them. It
// returns the transitions that can fire both ways.
func (f *Polynomial) largestSupport(ctx context.Context, allowed []int, covering []z3.Term) (usable []int, works bool, err error) {
	q, p := f.equation, f.problem
	var s support
	for {
		unused, err := f.extend(&s, allowed)
		if err != nil {
			return nil, false, err
		}
		usable = firingSet(p, firingSet(p, s.transitions, forward, p.Init), backward, s.final)
		if len(usable) == len(s.transitions) {
			return usable, true, nil
		}
		more := q.Bool()
		q.Assert(q.Implies(more, q.Above(q.Sum(unused...), q.Const(0))))
		if found, err := q.holds(ctx, append(covering, more)...); !found || err != nil {
			return usable, false, err
		}
	}
}

// extend adds the support of the current model to s. It returns the quantities
// that are still not known to be positive.
func (f *Polynomial) extend(s *support, allowed []int) (unused []z3.Term, err error) {
	q := f.equation
	positive := func(quantity z3.Term) bool {
		if err != nil {
			return false
		}
		value, failure := q.Value(quantity)
		if err = failure; err != nil || value.Sign() > 0 {
			return true
		}
		unused = append(unused, quantity)
		return false
	}
	var next support
	for _, t := range allowed {
		if _, known := slices.BinarySearch(s.transitions, t); known || positive(q.lambda[t]) {
			next.transitions = append(next.transitions, t)
		}
	}
	for place := range f.problem.Places {
		if s.final.At(place) > 0 || f.problem.IsParametric(place) ||
			positive(q.Sum(q.gain[place], q.Const(f.problem.Init.At(place)))) {
			next.final = append(next.final, petri.Entry{Place: place, Tokens: 1})
		}
	}
	*s = next
	return unused, err
}

// firingSet returns the largest firing set among the candidates. That is sign
// analysis on their subnet.
func firingSet(p *petri.Problem, candidates []int, d direction, start petri.Marking) []int {
	subnet := petri.Problem{Net: petri.Net{Places: p.Places}, Init: start, Parametric: p.Parametric}
	for _, t := range candidates {
		in, out := d.arcs(&p.Transitions[t])
		subnet.Transitions = append(subnet.Transitions, petri.Transition{Pre: in, Post: out})
	}
	sign := invariant.NewSign(&subnet)
	var set []int
	for i, t := range subnet.Transitions {
		if !slices.ContainsFunc(t.Pre, func(e petri.Entry) bool { return sign.StaysEmpty(e.Place) }) {
			set = append(set, candidates[i])
		}
	}
	return set
}

// Close frees Z3's memory.
func (f *Polynomial) Close() error {
	f.equation.close()
	f.closeDual()
	return nil
}
