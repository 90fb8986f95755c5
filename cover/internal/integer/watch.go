package integer

import (
	"slices"

	"github.com/pcover/pcover/petri"
)

// The limits of a watch at the least effort.
const (
	firstRoom   = 3   // a watched place holds at most so many times the heaviest arc
	firstCount  = 6   // a counted transition fires at most so often
	firstStates = 200 // markings of the watched places and counters
	// maxStates stays below what the checker lists for a leaf.
	maxStates = 1 << 15
	// maxWatched is the size of the largest net that is watched, in places, transitions and arcs.
	maxWatched = 2000
)

// unlimited is the entry for a place that is not watched, or a transition that is not counted.
const unlimited = -1

// A watch follows a run from one of its ends, in the places that have few tokens there. All
// other places count as having enough. If the watched places then have few markings, and none
// is fit for the other end, no run starts in that way.
type watch struct {
	*search
	direction direction
	start     []int64 // by place
	goal      petri.Marking
	// A transition fires from least to most times.
	least, most []int64
	room        int64
	states      int
}

// watch returns a conflict that shows why an integer solution is no run, or nil.
func (s *search) watch(x point) *conflict {
	if s.size > maxWatched {
		return nil
	}
	// A conflict says more if it counts only the transitions that do not fire.
	counted := 0
	for _, count := range []int64{0, 2, int64(s.effort.grows(firstCount))} {
		before := counted
		counted = len(slices.DeleteFunc(slices.Clone(x.firings), func(n int64) bool { return n == 0 || n > count }))
		for _, d := range []direction{backwards, forwards} {
			if count > 0 && counted == before {
				break
			}
			if w := s.newWatch(x, d, count); w.refutes(x) {
				w.generalize()
				return w.conflict()
			}
		}
	}
	return nil
}

func (s *search) newWatch(x point, d direction, count int64) *watch {
	w := &watch{
		search: s, direction: d, start: slices.Clone(x.tokens), goal: s.net.Init, least: make([]int64, len(x.firings)), most: slices.Clone(x.firings),
		room: min(s.heaviest, 1<<40) * int64(s.effort.grows(firstRoom)), states: min(s.effort.times(firstStates), maxStates),
	}
	for place := range w.start {
		if d == forwards {
			w.start[place], w.goal = s.net.Init.At(place), s.target
		}
		if w.start[place] > w.room {
			w.start[place] = unlimited
		}
	}
	for t := range w.most {
		if w.most[t] > count {
			w.most[t] = unlimited
		}
	}
	return w
}

// refutes stops watching what has too many values, and then looks for firings of x that the
// rest does not allow. It leaves those in least.
func (w *watch) refutes(x point) bool {
	found := w.explore(false)
	for ; found.excess != nil; found = w.explore(false) {
		*found.excess = unlimited
	}
	if !w.GoOn() || slices.Max(w.start) == unlimited {
		return false
	}
	w.states = min(maxStates, max(w.states/4, 4*found.states))
	if !found.goal {
		return true
	}
	for t, count := range x.firings {
		if count > 0 && !found.enabled[t] {
			w.least[t] = 1
			return true
		}
	}
	for t, most := range w.most {
		w.least[t] = max(most, 0)
	}
	if slices.Max(w.least) > 0 && w.holds() {
		return true
	}
	clear(w.least)
	for t, count := range x.firings {
		if w.most[t] == unlimited && w.try(&w.least[t], min(count, int64(w.effort.grows(firstCount)))) {
			return true
		}
	}
	return false
}

// holds reports whether the watch shows a conflict.
func (w *watch) holds() bool {
	found := w.explore(true)
	return !found.goal && found.excess == nil && w.GoOn()
}

// try changes an entry, unless the conflict would be lost.
func (w *watch) try(entry *int64, value int64) bool {
	old := *entry
	*entry = value
	if value != old && w.holds() {
		return true
	}
	*entry = old
	return false
}

// generalize makes the conflict refute as many solutions as it can.
func (w *watch) generalize() {
	for t := range w.least {
		if !w.try(&w.least[t], 0) {
			for w.least[t] > 1 && w.try(&w.least[t], w.least[t]-1) {
				continue
			}
		}
	}
	for _, entries := range [][]int64{w.most, w.start} {
		for i := range entries {
			w.try(&entries[i], unlimited)
		}
	}
	for place := 0; place < len(w.start) && w.direction == backwards; place++ {
		w.raise(&w.start[place])
	}
	for t := range w.most {
		w.raise(&w.most[t])
	}
}

// raise makes a limit as high as it can be, in steps that double and then halve.
func (w *watch) raise(limit *int64) {
	step := int64(1)
	for *limit != unlimited && step < 1<<50 && w.try(limit, *limit+step) {
		step *= 2
	}
	for step /= 2; step > 0; step /= 2 {
		w.try(limit, *limit+step)
	}
}

func (w *watch) conflict() *conflict {
	c := &conflict{kind: w.direction.kind()}
	for place, tokens := range w.start {
		if tokens == unlimited {
			continue
		}
		c.places = append(c.places, petri.Entry{Place: place, Tokens: 1})
		if w.direction == backwards {
			c.limitTokens(tokens, place)
		} else if needed := w.goal.At(place); needed > 0 {
			c.target = append(c.target, petri.Entry{Place: place, Tokens: needed})
		}
	}
	var never []int
	for t, most := range w.most {
		if most == 0 {
			never = append(never, t)
		} else if most != unlimited {
			c.limitFirings(most, false, t)
		}
	}
	c.limitFirings(0, false, never...)
	for t, least := range w.least {
		if least > 0 {
			c.limitFirings(least-1, true, t)
		}
	}
	return c
}
