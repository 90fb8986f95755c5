package integer

import (
	"cmp"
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
	maxBacktracked = 2048
	// firstVisits limits the search from each end, at the least effort.
	firstVisits = 10_000
	// maxVisits limits it at any effort, as each visit takes memory.
	maxVisits = 1 << 20
)

// A backtracking is that search. It grows only one side of its firing.
type backtracking struct {
	*firing
	at     *side
	counts []int64 // by transition: those of the solution
	// The firings that have been made are known by a hash, which is the sum of a random key for each.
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
	// Where no solution can be fired, all of this is in vain. So it waits while it has had
	// more than half of the prover's work.
	before := s.Work
	if allWork := s.decideWork + before - s.workBefore; 2*s.backtrackWork > allWork {
		return nil
	}
	defer func() { s.backtrackWork += s.Work - before }()
	// Dead ends are found soonest from the end that has the fewest spare tokens, which is mostly the last.
	for _, d := range []direction{backwards, forwards} {
		f := s.newFiring(x)
		if f == nil {
			return nil
		}
		b := newBacktracking(f, d)
		if b.completes(0) {
			return f.run(nil)
		}
		if b.visits > 0 {
			break // It has tried every order.
		}
	}
	return nil
}

func newBacktracking(f *firing, d direction) *backtracking {
	b := &backtracking{firing: f, at: &f.front, counts: slices.Clone(f.left), seen: map[uint64]bool{}}
	b.visits = min(f.effort.times(firstVisits), maxVisits)
	if d == backwards {
		b.at = &f.back
	}
	for range f.left {
		b.keys = append(b.keys, f.random.Uint64())
	}
	return b
}

// completes reports whether the firings that are left can be made, and if so makes them. The hash is that of
// the firings made so far.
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
		b.fire(b.at, move{t, 1})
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
	demand := b.demand(b.at) // by place: what all the firings that are left need, those of t too
	for t, arcs := range b.arcs {
		if b.longestMove(b.at, t) == 0 {
			continue // It is disabled, or has no firing left.
		}
		// It competes for a place if it lowers that, and there is not enough for all.
		competes := func(a arc) bool {
			takes, gives := a.weights(b.at.direction)
			return takes > gives && float64(b.at.tokens[a.place]) < demand[a.place]
		}
		if !slices.ContainsFunc(arcs, competes) {
			return []int{t}
		}
		enabled = append(enabled, t)
	}
	// The one with the largest share of its firings left goes first, so the run stays near a straight line.
	slices.SortStableFunc(enabled, func(t, u int) int {
		// This compares left/counts of the two, without a division.
		return cmp.Compare(b.left[u]*b.counts[t], b.left[t]*b.counts[u])
	})
	return enabled
}

// undo takes back the last firing, which was of t.
func (b *backtracking) undo(t int) {
	for _, a := range b.arcs[t] {
		takes, gives := a.weights(b.at.direction)
		b.at.tokens[a.place] += takes - gives
	}
	b.left[t]++
	b.at.steps = b.at.steps[:len(b.at.steps)-1]
}
