package integer

import (
	"slices"

	"github.com/pcover/pcover/petri/proof"
)

// This file fires a solution with small counts by depth-first search, as Wimmel and Wolf do.
//
// Where places hold a token or two, the order of single firings decides, and a greedy search
// seldom hits on the right one. Say that t and u both need the one token of a, and only t gives it back. To
// fire u first is a dead end, so the search takes that back and fires t. Which firings are left
// determines the marking, so each such set is searched only once, in whatever order it is reached.

const (
	// maxBacktracked is the most firings of a solution that is searched in this way.
	maxBacktracked = 256
	// firstVisits limits the search at the least effort.
	firstVisits = 20_000
)

// A backtracking is that search. It grows only the front of its firing.
type backtracking struct {
	*firing
	// The firings that are left are known by a hash, which is the sum of a random key for each.
	// If two sets share one, a run may be missed, and nothing worse.
	keys   []uint64 // by transition
	seen   map[uint64]bool
	visits int // that are left
}

// fireByBacktracking returns a run with the counts of x, or nil.
func (s *search) fireByBacktracking(x point) []proof.Step {
	total := int64(0)
	for _, count := range x.firings {
		total += min(count, maxBacktracked+1)
	}
	if total > maxBacktracked {
		return nil
	}
	f := s.newFiring(x)
	if f == nil {
		return nil
	}
	b := &backtracking{firing: f, seen: map[uint64]bool{}, visits: s.effort.times(firstVisits)}
	for range f.left {
		b.keys = append(b.keys, s.random.Uint64())
	}
	if !b.completes(0) {
		return nil
	}
	return f.run(nil)
}

// completes reports whether the firings that are left can be made, and if so makes them.
func (b *backtracking) completes(hash uint64) bool {
	if b.done() {
		return true
	}
	if b.seen[hash] || b.visits == 0 {
		return false
	}
	b.seen[hash] = true
	b.visits--
	if !b.Spend(stateCost + 4*arcCost*int64(len(b.arcs))) {
		return false
	}
	for _, t := range b.candidates() {
		b.fire(&b.front, move{t, 1})
		if b.completes(hash + b.keys[t]) {
			return true
		}
		b.undo(t)
	}
	return false
}

// candidates returns the transitions to try next. If an enabled one leaves enough in its input
// places for all the other firings, it can do no harm, and is the only one: it is a stubborn set.
func (b *backtracking) candidates() (enabled []int) {
	demand := b.newRating(&b.front, 0).demand
	for t, arcs := range b.arcs {
		if b.longestMove(&b.front, t) == 0 {
			continue
		}
		competes := func(a arc) bool { return a.pre > a.post && float64(b.front.tokens[a.place]) < demand[a.place] }
		if !slices.ContainsFunc(arcs, competes) {
			return []int{t}
		}
		enabled = append(enabled, t)
	}
	return enabled
}

// undo takes back the last firing, which was of t.
func (b *backtracking) undo(t int) {
	for _, a := range b.arcs[t] {
		b.front.tokens[a.place] += a.pre - a.post
	}
	b.left[t]++
	b.front.steps = b.front.steps[:len(b.front.steps)-1]
}
