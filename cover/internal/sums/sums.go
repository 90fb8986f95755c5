// Package sums finds cuts y·m ≤ y·m_init without an LP. These are sub-invariants: place
// invariants whose weighted sum may fall, but never rises.
//
// [Finder.Find] gives weight to the places that are to be bounded. A transition that now
// raises the sum is repaired by more weight on one of its inputs, which may spoil others.
// Repairs with no choice go first, as in unit propagation. At a choice it backtracks, if
// the bound y·m_init grows too large. It tries weights of 0 and 1 first, which finds the
// state machines of a net. The time is in proportion to the cut, however large the net.
//
// All arithmetic is exact, and no transition increases a cut that is returned.
package sums

import (
	"cmp"
	"math"
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// With weights and arcs up to these, no product leaves 63 bits, and sums are tested.
const (
	maxWeight = 1 << 20
	maxExcess = 1 << 61
)

// A Finder holds the weights that are being tried. It is not safe for concurrent use.
type Finder struct {
	// Pass is the work that weighs every place once.
	Pass int64

	meter   *cost.Meter
	p       *petri.Problem
	init    []int64
	effects [][]effect // by place

	weight []int64 // by place
	bound  int64   // y·m_init
	most   int64   // that the bound may reach
	excess []int64 // by transition: y·Δ(t)
	// plain asks for the states of one machine: no weight is above 1, and banned counts,
	// by place, the reasons why it cannot be such a state beside the weighted places.
	plain  bool
	banned []int32

	trail []raise
	// The transitions with an excess wait here: those that are new, and those that
	// have shown a choice. The lists only grow, so going back is cutting them.
	fresh, open worklist
}

// An effect is an arc, or a pair of arcs, as a place sees it.
type effect struct {
	transition   int32
	takes, gives bool
	by           int64
}

// A raise adds to the weight of a place.
type raise struct {
	place int
	by    int64
}

// A worklist is a queue that keeps the items before next, so that backtracking can restore them.
type worklist struct {
	items []wait
	next  int
}

// A wait is a transition to repair, with the place whose raise gave it an excess.
type wait struct{ transition, cause int32 }

// New prepares for a problem.
func New(p *petri.Problem, meter *cost.Meter) *Finder {
	f := &Finder{
		meter: meter, p: p, init: make([]int64, len(p.Places)), effects: make([][]effect, len(p.Places)),
		weight: make([]int64, len(p.Places)), banned: make([]int32, len(p.Places)), excess: make([]int64, len(p.Transitions)),
	}
	for _, e := range p.Init {
		f.init[e.Place] = e.Tokens
	}
	for _, place := range p.Parametric {
		f.init[place] = math.MaxInt64
	}
	// The effects of all places are cut from one array, so that a large net takes one allocation.
	sizes, arcs := make([]int, len(p.Places)), 0
	for i := range p.Transitions {
		for _, side := range []petri.Marking{p.Transitions[i].Pre, p.Transitions[i].Post} {
			for _, e := range side {
				sizes[e.Place]++
			}
			arcs += len(side)
		}
	}
	room := make([]effect, arcs)
	for place, size := range sizes {
		f.effects[place], room = room[:0:size], room[size:]
	}
	for i := range p.Transitions {
		t := &p.Transitions[i]
		for _, e := range t.Pre {
			given := t.Post.At(e.Place)
			f.effects[e.Place] = append(f.effects[e.Place], effect{int32(i), true, given > 0, given - e.Tokens})
		}
		for _, e := range t.Post {
			if t.Pre.At(e.Place) == 0 {
				f.effects[e.Place] = append(f.effects[e.Place], effect{int32(i), false, true, e.Tokens})
			}
		}
	}
	f.Pass = cost.Lookup * int64(arcs+len(p.Places))
	meter.Work += f.Pass
	return f
}

// A choice is a point to come back to.
type choice struct {
	left        []raise
	trail       int
	fresh, open [2]int // the length and the next of each list
}

// Find returns a cut whose weights are at least the given ones and whose bound is at
// most the given one, if it finds one within so much work.
func (f *Finder) Find(least petri.Marking, most, work int64) (proof.Cut, bool) {
	f.most, f.plain = min(most, math.MaxInt64-1), true
	cut, found := f.search(least, work)
	// The states of a machine were tried first. Other weights are worth a search only for a bound above 1.
	if found || most <= 1 {
		return cut, found
	}
	f.plain = false
	return f.search(least, work)
}

// search is one backtracking search, which leaves all weights at 0 again. Say that c is to be
// bounded, and t turns a token of a and one of b into one of c. Weight 1 on c gives t an excess
// of 1. Weight 1 on a repairs that, and if it leads to a dead end, weight 1 on b is tried.
func (f *Finder) search(least petri.Marking, work int64) (proof.Cut, bool) {
	defer f.back(choice{})
	ok := true
	for _, e := range least {
		ok = ok && f.raise(raise{e.Place, e.Tokens})
	}
	var choices []choice
	for limit := f.meter.Work + work; f.meter.Work < limit; {
		if ok {
			ways, done := f.nextRepair(limit)
			if done {
				return f.cut(), true
			}
			if len(ways) == 1 {
				ok = f.raise(ways[0])
				continue
			}
			choices = append(choices, choice{
				left:  ways,
				trail: len(f.trail),
				fresh: [2]int{len(f.fresh.items), f.fresh.next},
				open:  [2]int{len(f.open.items), f.open.next},
			})
		}
		// The search goes on from the latest choice that has a way left.
		for len(choices) > 0 && len(choices[len(choices)-1].left) == 0 {
			choices = choices[:len(choices)-1]
		}
		if len(choices) == 0 {
			break
		}
		c := &choices[len(choices)-1]
		f.back(*c)
		ok = f.raise(c.left[0])
		c.left = c.left[1:]
	}
	return proof.Cut{}, false
}

// nextRepair returns the ways to repair one transition. It puts off a choice for as
// long as anything is forced.
func (f *Finder) nextRepair(limit int64) (ways []raise, done bool) {
	for _, list := range []*worklist{&f.fresh, &f.open} {
		for list.next < len(list.items) {
			w := list.items[list.next]
			list.next++
			// A transition with many outputs may be there many times in a row.
			comesAgain := list.next < len(list.items) && list.items[list.next].transition == w.transition
			if f.excess[w.transition] <= 0 || comesAgain {
				continue
			}
			if ways = f.repairs(w); len(ways) < 2 || list == &f.open || f.meter.Work > limit {
				return ways, false
			}
			f.open.items = append(f.open.items, w)
		}
	}
	return nil, true
}

// repairs returns the inputs that could make up for the excess of a transition. Places
// that belong together are mostly declared together, so the nearest comes first.
func (f *Finder) repairs(w wait) (ways []raise) {
	t := &f.p.Transitions[w.transition]
	f.meter.Work += cost.Push + cost.Lookup*int64(len(t.Pre))
	for _, e := range t.Pre {
		if loss := e.Tokens - t.Post.At(e.Place); loss > 0 {
			// The raise is the excess over the loss, rounded up.
			if r := (raise{e.Place, (f.excess[w.transition]-1)/loss + 1}); f.fits(r) {
				ways = append(ways, r)
			}
		}
	}
	distance := func(r raise) int { return max(r.place-int(w.cause), int(w.cause)-r.place) }
	slices.SortFunc(ways, func(a, b raise) int { return cmp.Or(distance(a)-distance(b), a.place-b.place) })
	return ways
}

// fits reports whether a raise keeps the place's weight and the bound y·m_init within their
// limits and, in a plain search, whether the place may be one more state of the machine.
func (f *Finder) fits(r raise) bool {
	if f.plain && (f.banned[r.place] > 0 || f.weight[r.place]+r.by > 1) {
		return false
	}
	return r.by <= maxWeight-f.weight[r.place] && f.init[r.place] <= (f.most-f.bound)/r.by
}

// raise applies r and puts it on the trail. It reports false, and changes nothing, if r does not
// fit or an excess could overflow.
func (f *Finder) raise(r raise) bool {
	tooLarge := func(e effect) bool {
		return max(e.by, -e.by) > (maxExcess-max(f.excess[e.transition], -f.excess[e.transition]))/r.by
	}
	if !f.fits(r) || slices.ContainsFunc(f.effects[r.place], tooLarge) {
		return false
	}
	f.trail = append(f.trail, r)
	f.apply(r, +1)
	return true
}

// apply makes a raise (+1), or takes it back (−1).
func (f *Finder) apply(r raise, sign int32) {
	by := int64(sign) * r.by
	f.weight[r.place] += by
	f.bound += by * f.init[r.place]
	for _, e := range f.effects[r.place] {
		f.excess[e.transition] += by * e.by
		if sign > 0 && e.by > 0 && f.excess[e.transition] > 0 {
			f.fresh.items = append(f.fresh.items, wait{e.transition, int32(r.place)})
		}
		// Two inputs of a transition that can fire are marked together, as two outputs are. So they are not states of one machine.
		t := &f.p.Transitions[e.transition]
		if f.plain {
			f.ban(t.Pre, e.takes, sign)
			f.ban(t.Post, e.gives, sign)
		}
	}
	f.meter.Work += cost.Lookup + cost.Arc*int64(len(f.effects[r.place]))
}

// ban counts one more (+1) or one fewer (−1) reason against each of the places, if it applies.
func (f *Finder) ban(places petri.Marking, applies bool, sign int32) {
	for i := 0; applies && i < len(places); i++ {
		f.banned[places[i].Place] += sign
		f.meter.Work += cost.Word
	}
}

// back backtracks to a choice: it undoes the later raises, and restores the worklists.
func (f *Finder) back(c choice) {
	for ; len(f.trail) > c.trail; f.trail = f.trail[:len(f.trail)-1] {
		f.apply(f.trail[len(f.trail)-1], -1)
	}
	f.fresh = worklist{f.fresh.items[:c.fresh[0]], c.fresh[1]}
	f.open = worklist{f.open.items[:c.open[0]], c.open[1]}
}

// cut adds up the raises on the trail.
func (f *Finder) cut() proof.Cut {
	entries := make([]petri.Entry, len(f.trail))
	for i, r := range f.trail {
		entries[i] = petri.Entry{Place: r.place, Tokens: r.by}
	}
	f.meter.Work += cost.Push * int64(len(entries))
	weights, _ := petri.NewMarking(entries...) // They add up to at most maxWeight.
	return proof.Cut{Weights: weights, Bound: f.bound}
}
