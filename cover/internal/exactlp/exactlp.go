// Package exactlp decides I_S and I_C with hints from CLP. They are the same sets as in
// package smt, which is asked whenever a hint fails its check.
//
// For I_C the method is Fraca and Haddad's. Take the largest set of transitions that
// can fire from m_init and, backwards, from the end. If one solution of the state
// inequation uses them all, the marking is in I_C. If none does, Farkas' lemma gives
// weights y that no transition increases, with y·m ≥ y·m_init. Either m weighs too
// much, or no run to it can lose weight. The transitions that would are dropped, and
// the step is repeated. For I_S, any solution will do, and nothing is dropped.
//
// Floating point only proposes the solution or the weights. Both are checked in exact
// arithmetic, and both are kept, since a few of each answer for most markings.
package exactlp

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/petri"
)

// A Set is one of those that can be decided.
type Set int

// The sets. The firing counts are rationals, unless the name says otherwise.
const (
	StateInequation Set = iota
	Continuous
	ContinuousInIntegers
)

// An Exact invariant is the same set by a solver that needs no check.
type Exact interface {
	cover.Invariant
	cover.Explainer
	io.Closer
}

// An Invariant is a Set for one net. It is not safe for concurrent use.
type Invariant struct {
	Exact
	set Set

	net     *subnet
	whole   *support
	program *program // nil if the numbers are too large for CLP

	weightings []*weighting
	inside     *explore.Downset
	outside    antichain.Trie // by the exact solver
	narrowings map[string]*support
	attempts   int // at integers
}

// errNoHint says that CLP has proposed nothing that holds.
var errNoHint = errors.New("no hint")

// New returns the set for p. The caller must close it, which closes exact too.
func New(ctx context.Context, p *petri.Problem, set Set, exact Exact) (*Invariant, error) {
	c := &Invariant{
		Exact:      exact,
		set:        set,
		net:        newSubnet(p, set != StateInequation),
		inside:     explore.NewDownset(p),
		narrowings: map[string]*support{},
		attempts:   maxAttempts,
	}
	fires := slices.Repeat([]bool{true}, len(c.net.steps))
	ends := slices.Repeat([]bool{true}, len(p.Places))
	c.whole = c.net.newSupport(fires, ends)
	if set != StateInequation {
		c.whole = c.net.narrow(fires, ends)
	}
	var err error
	c.program, err = newProgram(ctx, c.net)
	return c, err
}

// Contains implements cover.Invariant.
func (c *Invariant) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	if c.inside.Contains(m) {
		return true, nil
	}
	if c.outside.Contains(m) {
		return false, nil
	}
	in, err := c.byHints(ctx, c.net.fixedPart(m))
	if errors.Is(err, errNoHint) && ctx.Err() == nil {
		return c.byExact(ctx, m)
	}
	return in, cmp.Or(context.Cause(ctx), err)
}

// byExact asks the exact solver, and remembers a marking that is outside. The answer also sets
// how many dives later markings get: more if one was missed, and fewer if there was none to find.
func (c *Invariant) byExact(ctx context.Context, m petri.Marking) (bool, error) {
	in, err := c.Exact.Contains(ctx, m)
	// Where there mostly are no integers to find, little is spent on looking.
	c.attempts = min(2*c.attempts, maxAttempts)
	if !in && err == nil {
		c.attempts = max(c.attempts/4, 1)
		c.outside.Add(m, 0)
	}
	return in, err
}

// byHints decides m by the loop that the package comment describes: it applies the known
// weightings, solves the LP on what they leave, and learns a weighting if that is infeasible.
// It returns errNoHint if CLP proposes nothing that passes the exact checks.
func (c *Invariant) byHints(ctx context.Context, m petri.Marking) (bool, error) {
	// For I_C, the least count that is tried is 1/scale. Each failure of CLP takes the next.
	u, scales := c.whole, []int64{1 << 16, 1 << 12, 1 << 24}
	for ctx.Err() == nil {
		if u = c.applyWeightings(u, m); u == nil {
			return false, nil
		}
		if c.program == nil || len(scales) == 0 {
			return false, errNoHint
		}
		asked := m
		if len(scales) == 3 {
			asked = c.raised(u, m)
		}
		solved, ray := c.program.covers(u, asked, scales[0], c.set != StateInequation)
		switch {
		case solved && c.set == ContinuousInIntegers:
			return true, c.findIntegers(ctx, u, m, asked)
		case solved:
			c.inside.Add(asked)
			return true, nil
		case !c.learn(ray, u, m):
			// A ray from an old basis is sometimes wrong.
			c.program.solver.Close()
			var err error
			if c.program, err = newProgram(ctx, c.net); err != nil {
				return false, err
			}
			scales = scales[1:]
		}
	}
	return false, context.Cause(ctx)
}

// raised returns m with plenty of tokens in each place that no weighting bounds. In
// nets of many threads that is most places, so one solution serves many markings. If
// a place is bounded after all, the LP gives the weighting that says so.
func (c *Invariant) raised(u *support, m petri.Marking) petri.Marking {
	const plenty = 16
	bounded := c.bounded(u)
	var raised petri.Marking
	for place, ends := range u.ends {
		tokens := m.At(place)
		if ends && !bounded[place] && !c.net.IsParametric(place) && len(c.net.producers[place]) > 0 {
			tokens = max(tokens, min(max(2*tokens, plenty), maxTokens))
		}
		if tokens > 0 {
			raised = append(raised, petri.Entry{Place: place, Tokens: tokens})
		}
	}
	return raised
}

// learn keeps a rounding of the ray, if one refutes m, narrows u or bounds a place.
func (c *Invariant) learn(ray []float64, u *support, m petri.Marking) bool {
	bounded := c.bounded(u)
	for cut := range lp.Roundings(c.net.Problem, ray) {
		w := c.net.newWeighting(cut, len(c.weightings))
		if !w.holdsIn(u) {
			continue
		}
		boundsMore := slices.ContainsFunc(w.Weights, func(e petri.Entry) bool { return !bounded[e.Place] })
		if boundsMore || c.effect(w, u, m) != none {
			c.weightings = append(c.weightings, w)
			return true
		}
	}
	return false
}

// Close frees the memory of both solvers.
func (c *Invariant) Close() error {
	if c.program != nil {
		c.program.solver.Close()
	}
	return c.Exact.Close()
}
