// Package continuous decides I_C with hints from CLP. It is the same set as
// smt.Continuous, which it asks whenever a hint fails its check.
//
// The method is Fraca and Haddad's. Take the largest set of transitions that can
// fire from m_init and, backwards, from the end. If one solution of the state
// inequation uses them all, the marking is in I_C. If none does, Farkas' lemma gives
// weights y that no transition increases, with y·m ≥ y·m_init. Either m weighs too
// much, or no run to it can lose weight. The transitions that would are dropped,
// and the step is repeated.
//
// Floating point only proposes the solution or the weights. Both are checked in
// exact arithmetic. The same few weights serve most markings, so they are kept.
package continuous

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// An Exact invariant is I_C by a solver that needs no check.
type Exact interface {
	cover.Invariant
	cover.Explainer
	io.Closer
}

// Invariant is I_C. It is not safe for concurrent use.
type Invariant struct {
	Exact
	integers bool

	net        *skeleton
	whole      support
	program    *program // nil if the numbers are too large for CLP
	weightings []weighting
	supports   map[string][]int // of integer solutions, by the places that may end marked
}

// A weighting is a y ≥ 0 with what each column does to y·m.
type weighting struct {
	proof.Cut
	gains []int
	loses []bool
}

// errNoHint says that CLP has proposed nothing that holds.
var errNoHint = errors.New("no hint")

// New returns I_C for p, with integer firing counts or rational ones, as exact
// has. The caller must close it, which closes exact too.
func New(ctx context.Context, p *petri.Problem, integers bool, exact Exact) (*Invariant, error) {
	c := &Invariant{Exact: exact, integers: integers, net: newSkeleton(p), supports: map[string][]int{}}
	c.whole = c.net.narrow(slices.Repeat([]bool{true}, len(c.net.steps)), slices.Repeat([]bool{true}, len(p.Places)))
	var err error
	c.program, err = newProgram(ctx, c.net)
	return c, err
}

// Contains implements cover.Invariant.
func (c *Invariant) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	if c.net.StartsAbove(m) {
		return true, nil
	}
	in, err := c.byHints(ctx, c.net.fixedPart(m))
	if errors.Is(err, errNoHint) && ctx.Err() == nil {
		return c.Exact.Contains(ctx, m)
	}
	return in, cmp.Or(context.Cause(ctx), err)
}

func (c *Invariant) byHints(ctx context.Context, m petri.Marking) (bool, error) {
	// The least count that is tried is 1/scale. Each failure of CLP takes the next.
	u, scales := c.whole, []int64{1 << 16, 1 << 12, 1 << 24}
	for ctx.Err() == nil {
		var possible bool
		if u, possible = c.applyWeightings(u, m); !possible {
			return false, nil
		}
		if c.program == nil || len(scales) == 0 {
			return false, errNoHint
		}
		solved, ray := c.program.usesAll(u, m, scales[0])
		switch {
		case solved && (!c.integers || c.findIntegers(u, m)):
			return true, nil
		case solved:
			return false, errNoHint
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

// applyWeightings narrows u by each weighting that holds in it, to a fixpoint.
func (c *Invariant) applyWeightings(u support, m petri.Marking) (_ support, possible bool) {
	for {
		if slices.ContainsFunc(m, func(e petri.Entry) bool { return !u.ends[e.Place] }) {
			return u, false
		}
		var tight []weighting
		for _, w := range c.weightings {
			switch weight := cuts.Dot(w.Weights, m); {
			case weight < uint64(w.Bound) || !w.holdsIn(u):
			case weight > uint64(w.Bound):
				return u, false
			case w.narrows(u, m):
				tight = append(tight, w)
			}
		}
		if len(tight) == 0 {
			return u, true
		}
		// m takes all the weight there is. So none is lost, and none is left over.
		fires, ends := slices.Clone(u.fires), slices.Clone(u.ends)
		for _, w := range tight {
			for t, j := range c.net.column {
				fires[t] = fires[t] && !w.loses[j]
			}
			for _, e := range w.Weights {
				ends[e.Place] = ends[e.Place] && m.At(e.Place) > 0
			}
		}
		u = c.net.narrow(fires, ends)
	}
}

func (w weighting) holdsIn(u support) bool {
	return !slices.ContainsFunc(w.gains, func(j int) bool { return u.columns[j] })
}

// narrows reports whether u allows a loss of weight, or weight that m does not need.
func (w weighting) narrows(u support, m petri.Marking) bool {
	if slices.ContainsFunc(w.Weights, func(e petri.Entry) bool { return u.ends[e.Place] && m.At(e.Place) == 0 }) {
		return true
	}
	for j, loses := range w.loses {
		if loses && u.columns[j] {
			return true
		}
	}
	return false
}

// learn keeps a rounding of the ray, if one refutes m or narrows u.
func (c *Invariant) learn(ray []float64, u support, m petri.Marking) bool {
	for cut := range lp.Roundings(c.net.Problem, ray) {
		w := weighting{Cut: cut, loses: make([]bool, len(c.net.columns))}
		for j, members := range c.net.members {
			t := c.net.steps[members[0]]
			if cuts.Increases(cut.Weights, &t) {
				w.gains = append(w.gains, j)
			}
			w.loses[j] = cuts.Increases(cut.Weights, &petri.Transition{Pre: t.Post, Post: t.Pre})
		}
		if weight := cuts.Dot(cut.Weights, m); w.holdsIn(u) && (weight > uint64(cut.Bound) || weight == uint64(cut.Bound) && w.narrows(u, m)) {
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
