package exactlp

import (
	"encoding/binary"
	"slices"

	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A weighting is a y ≥ 0 with its bound y·m_init, and what the columns do to y·m.
type weighting struct {
	proof.Cut
	id           int
	gains, loses []int
}

// newWeighting finds the columns that raise the cut's weighted sum, and those that lower it.
// Only a column with an arc to or from a weighted place can do either.
func (s *subnet) newWeighting(cut proof.Cut, id int) *weighting {
	w := &weighting{Cut: cut, id: id}
	var touched []int
	for _, e := range cut.Weights {
		for _, t := range slices.Concat(s.waiting[forward][e.Place], s.waiting[backward][e.Place]) {
			touched = append(touched, s.column[t])
		}
	}
	slices.Sort(touched)
	for _, j := range slices.Compact(touched) {
		if t := &s.steps[s.members[j][0]]; cuts.Increases(cut.Weights, t) {
			w.gains = append(w.gains, j)
		} else if cuts.Increases(cut.Weights, &petri.Transition{Pre: t.Post, Post: t.Pre}) {
			w.loses = append(w.loses, j)
		}
	}
	return w
}

func (u *support) hasAny(columns []int) bool {
	return slices.ContainsFunc(columns, func(j int) bool { return u.columns[j] })
}

// holdsIn reports whether no column of u raises the sum, so that y·m ≤ y·m_init on all its runs.
func (w *weighting) holdsIn(u *support) bool { return !u.hasAny(w.gains) }

// holding returns the weightings that hold in u.
func (c *Invariant) holding(u *support) []*weighting {
	for ; u.seen < len(c.weightings); u.seen++ {
		if w := c.weightings[u.seen]; w.holdsIn(u) {
			u.holding = append(u.holding, w)
		}
	}
	return u.holding
}

// bounded reports, by place, whether a weighting that holds in u gives it weight, and so a bound.
func (c *Invariant) bounded(u *support) []bool {
	bounded := make([]bool, len(u.ends))
	for _, w := range c.holding(u) {
		for _, e := range w.Weights {
			bounded[e.Place] = true
		}
	}
	return bounded
}

// An effect is what a weighting that holds says of a marking.
type effect int

const (
	none effect = iota
	refutes
	// narrows says that m takes all the weight there is, and that u lets some be lost,
	// or be left where m does not need it.
	narrows
)

// effect compares the weight of m with the bound. Take a + b ≤ 1. It refutes a = 2. It is tight
// for a = 1: a run that covers that can neither lower a + b nor leave anything in b. I_S asks
// for no support, so there a tight weighting has no effect.
func (c *Invariant) effect(w *weighting, u *support, m petri.Marking) effect {
	weight := cuts.Dot(w.Weights, m)
	if weight > uint64(w.Bound) {
		return refutes
	}
	if weight < uint64(w.Bound) || c.set == StateInequation {
		return none
	}
	endsNeedlessly := func(e petri.Entry) bool { return u.ends[e.Place] && m.At(e.Place) == 0 }
	if slices.ContainsFunc(w.Weights, endsNeedlessly) || u.hasAny(w.loses) {
		return narrows
	}
	return none
}

// applyWeightings narrows u to a fixpoint, since with fewer steps more weightings may hold. It
// returns nil if a weighting refutes m, or if m needs a place that cannot end marked.
func (c *Invariant) applyWeightings(u *support, m petri.Marking) *support {
	for !slices.ContainsFunc(m, func(e petri.Entry) bool { return !u.ends[e.Place] }) {
		var tight []*weighting
		for _, w := range c.holding(u) {
			switch c.effect(w, u, m) {
			case refutes:
				return nil
			case narrows:
				tight = append(tight, w)
			case none:
			}
		}
		if len(tight) == 0 {
			return u
		}
		u = c.narrowed(u, tight, m)
	}
	return nil
}

// maxRemembered bounds the bytes of the supports that are kept.
const maxRemembered = 64 << 20

// narrowed returns u without the steps that lower a tight weighting, and without the weighted
// places that m leaves empty. That takes a pass over the net, so the result is memoised. The key
// is u, the weightings, and which of their places m marks.
func (c *Invariant) narrowed(u *support, tight []*weighting, m petri.Marking) *support {
	key := binary.AppendVarint(nil, int64(u.id))
	for _, w := range tight {
		key = binary.AppendVarint(key, int64(-1-w.id))
		for _, e := range m {
			if w.Weights.At(e.Place) > 0 {
				key = binary.AppendVarint(key, int64(e.Place))
			}
		}
	}
	if known := c.narrowings[string(key)]; known != nil {
		return known
	}
	fires, ends := slices.Clone(u.fires), slices.Clone(u.ends)
	for _, w := range tight {
		for _, j := range w.loses {
			for _, t := range c.net.members[j] {
				fires[t] = false
			}
		}
		for _, e := range w.Weights {
			ends[e.Place] = ends[e.Place] && m.At(e.Place) > 0
		}
	}
	if len(c.narrowings)*(2*len(fires)+len(ends)+200) > maxRemembered {
		clear(c.narrowings)
	}
	c.narrowings[string(key)] = c.net.narrow(fires, ends)
	return c.narrowings[string(key)]
}
