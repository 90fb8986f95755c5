package integer

import (
	"encoding/binary"
	"slices"
)

// A counter is one number in a state of a watch: the tokens in a place, the firings that a
// transition has left, or those that it has made.
type counter struct {
	start, goal int64
	// saturates says that it stops at its goal.
	saturates bool
	// entry is the watch's entry for it.
	entry *int64
}

// A change is what a transition takes from a counter and gives to it.
type change struct {
	counter      int
	takes, gives int64
}

// An exploration is what the states of a watch have shown.
type exploration struct {
	states  int
	goal    bool   // some state has reached the goal of each counter
	enabled []bool // by transition: in some state
	// excess, if not nil, says that the states were too many, and is the entry most to blame.
	excess *int64
}

func (w *watch) counters() (counters []counter, changes [][]change) {
	changes = make([][]change, len(w.arcs))
	ofPlace := make([]int, len(w.start))
	for place, tokens := range w.start {
		if tokens != unlimited {
			ofPlace[place], counters = len(counters), append(counters, counter{start: tokens, goal: w.goal.At(place), entry: &w.start[place]})
		}
	}
	all := make([]change, 0, w.size)
	for t, arcs := range w.arcs {
		first := len(all)
		for _, a := range arcs {
			if takes, gives := a.weights(w.direction); w.start[a.place] != unlimited {
				all = append(all, change{ofPlace[a.place], takes, gives})
			}
		}
		if w.most[t] != unlimited {
			all, counters = append(all, change{len(counters), 1, 0}), append(counters, counter{start: w.most[t], entry: &w.most[t]})
		}
		if w.least[t] > 0 {
			all, counters = append(all, change{len(counters), 0, 1}), append(counters, counter{goal: w.least[t], saturates: true, entry: &w.least[t]})
		}
		changes[t] = all[first:]
	}
	return counters, changes
}

// explore lists the states depth first, and may stop at the goal.
func (w *watch) explore(untilGoal bool) exploration {
	counters, changes := w.counters()
	n, found := len(counters), exploration{enabled: make([]bool, len(changes))}
	state, next, spread := make([]int64, n), make([]int64, n), make([]int64, n)
	for i, c := range counters {
		state[i] = c.start
	}
	key := appendKey(nil, state)
	seen, stack := map[string]bool{string(key): true}, slices.Clone(state)
	w.Spend(nodeCost + 2*arcCost*w.size)
	for waiting := 1; waiting > 0 && w.Spend(stateCost+arcCost*w.size); waiting-- {
		copy(state, stack[len(stack)-n:])
		stack = stack[:len(stack)-n]
		found.states++
		atGoal := true
		for i, c := range counters {
			atGoal, spread[i] = atGoal && state[i] >= c.goal, max(spread[i], state[i]-c.start, c.start-state[i])
		}
		found.goal = found.goal || atGoal
		if atGoal && untilGoal {
			break
		}
		if len(seen) > w.states {
			found.excess = counters[slices.Index(spread, slices.Max(spread))].entry
			break
		}
		for t, changes := range changes {
			if slices.ContainsFunc(changes, func(c change) bool { return state[c.counter] < c.takes }) {
				continue
			}
			// As in the checker, a firing that adds to no counter is left out.
			found.enabled[t] = true
			if !slices.ContainsFunc(changes, func(c change) bool { return c.gives > c.takes }) {
				continue
			}
			copy(next, state)
			for _, c := range changes {
				switch counter := &counters[c.counter]; {
				case counter.saturates:
					next[c.counter] = min(next[c.counter]+1, counter.goal)
				case c.gives-c.takes > counter.start+w.room-next[c.counter]:
					found.excess = counter.entry
					return found
				default:
					next[c.counter] += c.gives - c.takes
				}
			}
			if key = appendKey(key[:0], next); !seen[string(key)] {
				seen[string(key)], stack, waiting = true, append(stack, next...), waiting+1
			}
		}
	}
	return found
}

func appendKey(key []byte, state []int64) []byte {
	for _, count := range state {
		key = binary.AppendUvarint(key, uint64(count))
	}
	return key
}
