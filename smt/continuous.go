package smt

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/smt/internal/z3"
)

// Continuous is I_C, the markings that are coverable in the continuous
// semantics. By Fraca and Haddad, m is in I_C if some λ ≥ 0 gives
// m' = m_init + Cλ ≥ m, and the support of λ is a firing set both from m_init
// and, in the reversed net, from m'.
type Continuous struct {
	dual
	domain   Domain
	equation *equation // built on first use
}

// NewContinuous returns I_C for p. The caller must close it.
func NewContinuous(p *petri.Problem, domain Domain) *Continuous {
	return &Continuous{dual: dual{problem: p}, domain: domain}
}

// Contains implements cover.Invariant.
func (c *Continuous) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	if c.equation == nil {
		if in, err := c.firstTest(ctx, m); !in || err != nil {
			return false, err
		}
		if err := c.encode(ctx); err != nil {
			return false, err
		}
	}
	return c.equation.holds(ctx, c.equation.covering(m)...)
}

// firstTest puts up to ten targets to the polynomial procedure, as QCover does.
// If that refutes them all, the large formula is never built.
func (c *Continuous) firstTest(ctx context.Context, m petri.Marking) (bool, error) {
	isM := func(target petri.Marking) bool { return slices.Equal(target, m) }
	if targets := c.problem.Targets; len(targets) > 10 || !slices.ContainsFunc(targets, isM) {
		return true, nil
	}
	polynomial := NewPolynomial(c.problem)
	defer polynomial.Close()
	return cover.Keeps(ctx, polynomial, m)
}

func (c *Continuous) encode(ctx context.Context) error {
	q, err := newEquation(ctx, c.problem, allTransitions(c.problem), c.domain)
	if err != nil {
		return err
	}
	q.assertFiringSet(ctx, forward)
	q.assertFiringSet(ctx, backward)
	if ctx.Err() != nil {
		q.Close()
		return context.Cause(ctx)
	}
	c.equation = q
	return nil
}

// A direction gives the inputs and outputs of a transition, in the net or in its reverse.
type direction bool

const forward, backward direction = true, false

func (d direction) arcs(t *petri.Transition) (in, out petri.Marking) {
	if d == forward {
		return t.Pre, t.Post
	}
	return t.Post, t.Pre
}

// assertFiringSet says that the support of λ can be ordered so that each input
// place is marked at the start or fed by an earlier transition. A place that is
// needed has a rank, above those of the inputs of some transition that feeds it.
func (q *equation) assertFiringSet(ctx context.Context, d direction) {
	p := q.problem
	given := func(place int) bool { return p.IsParametric(place) || d == forward && p.Init.At(place) > 0 }
	needed, rank := make([]z3.Term, len(p.Places)), make([]z3.Term, len(p.Places))
	for place := range p.Places {
		needed[place], rank[place] = q.Bool(), q.Number()
	}
	sources := make([][]z3.Term, len(p.Places))
	for t := 0; t < len(p.Transitions) && ctx.Err() == nil; t++ {
		in, out := d.arcs(&p.Transitions[t])
		inputs := slices.DeleteFunc(slices.Clone(in), func(e petri.Entry) bool { return given(e.Place) })
		for _, e := range inputs {
			q.Assert(q.Implies(q.used(t), needed[e.Place]))
		}
		for _, fed := range out {
			if given(fed.Place) || in.At(fed.Place) > 0 {
				continue
			}
			feeds := []z3.Term{q.used(t)}
			for _, e := range inputs {
				feeds = append(feeds, q.Above(rank[fed.Place], rank[e.Place]))
			}
			sources[fed.Place] = append(sources[fed.Place], q.And(feeds...))
		}
	}
	for place := 0; place < len(p.Places) && ctx.Err() == nil; place++ {
		if given(place) {
			continue
		}
		if d == backward {
			sources[place] = append(sources[place], q.endsMarked(place))
		}
		q.Assert(q.Implies(needed[place], q.Or(sources[place]...)))
	}
}

// Close frees Z3's memory.
func (c *Continuous) Close() error {
	c.equation.close()
	c.closeDual()
	return nil
}
