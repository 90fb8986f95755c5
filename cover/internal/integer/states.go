package integer

import (
	"encoding/binary"
	"slices"
)

// This file lists the states of a projection. They are the markings of the small net that
// the checker builds for a siphon or a trap: see docs/proofs.md.

// A counter is one number in a state: the tokens in a place, the firings that a transition
// has left, or those that it has made.
type counter struct {
	start, goal int64
	// saturates says that it stops at its goal.
	saturates bool
	// entry is where the projection asks for it.
	entry *int64
}

// A change is what a transition takes from a counter and gives to it.
type change struct {
	counter      int
	takes, gives int64
}

// An exploration is what the states of a projection have shown.
type exploration struct {
	states      int
	reachesGoal bool   // some state has reached the goal of each counter
	enabled     []bool // by transition: in some state
	// culprit, if not nil, says that the states were too many, and is the entry most to blame.
	culprit *int64
}

// An extent says how far to explore.
type extent int

const (
	wholly extent = iota
	untilGoal
)

// counters returns those of the projection, and by transition its changes to them.
func (p *projection) counters() (counters []counter, changes [][]change) {
	ofPlace := make([]int, len(p.start))
	for place, tokens := range p.start {
		if tokens != unlimited {
			ofPlace[place] = len(counters)
			counters = append(counters, counter{start: tokens, goal: p.goal.At(place), entry: &p.start[place]})
		}
	}
	changes = make([][]change, len(p.arcs))
	all := make([]change, 0, p.size) // The lists of all transitions are cut from this.
	for t, arcs := range p.arcs {
		first := len(all)
		for _, a := range arcs {
			if p.start[a.place] != unlimited {
				takes, gives := a.weights(p.direction)
				all = append(all, change{ofPlace[a.place], takes, gives})
			}
		}
		if p.most[t] != unlimited {
			all = append(all, change{counter: len(counters), takes: 1})
			counters = append(counters, counter{start: p.most[t], entry: &p.most[t]})
		}
		if p.least[t] > 0 {
			all = append(all, change{counter: len(counters), gives: 1})
			counters = append(counters, counter{goal: p.least[t], saturates: true, entry: &p.least[t]})
		}
		changes[t] = all[first:]
	}
	return counters, changes
}

// explore lists the states depth first. If they are too many, or a counter passes its room, it stops and
// names a culprit: the counter that has moved furthest, which the caller can drop from the projection.
func (p *projection) explore(how extent) exploration {
	counters, changes := p.counters()
	found := exploration{enabled: make([]bool, len(changes))}
	state, next := make([]int64, len(counters)), make([]int64, len(counters))
	spread := make([]int64, len(counters)) // how far each counter has been from its start
	for i, c := range counters {
		state[i] = c.start
	}
	open := frontier{seen: map[string]bool{}}
	open.push(state)
	p.Spend(nodeCost + 2*arcCost*p.size)
	for open.waiting > 0 && p.Spend(stateCost+arcCost*p.size) {
		open.pop(state)
		found.states++
		atGoal := true
		for i, c := range counters {
			atGoal = atGoal && state[i] >= c.goal
			spread[i] = max(spread[i], state[i]-c.start, c.start-state[i])
		}
		found.reachesGoal = found.reachesGoal || atGoal
		if atGoal && how == untilGoal {
			break
		}
		if len(open.seen) > p.maxStates {
			widest := slices.Index(spread, slices.Max(spread))
			found.culprit = counters[widest].entry
			break
		}
		for t, firing := range changes {
			if slices.ContainsFunc(firing, func(c change) bool { return state[c.counter] < c.takes }) {
				continue
			}
			found.enabled[t] = true
			// As in the checker, a firing that adds to no counter is left out.
			if !slices.ContainsFunc(firing, func(c change) bool { return c.gives > c.takes }) {
				continue
			}
			copy(next, state)
			if found.culprit = p.fire(next, firing, counters); found.culprit != nil {
				return found
			}
			open.push(next)
		}
	}
	return found
}

// fire changes a state. If a counter would pass its room, it returns that one's entry.
func (p *projection) fire(state []int64, firing []change, counters []counter) (culprit *int64) {
	for _, c := range firing {
		counter, effect := &counters[c.counter], c.gives-c.takes
		switch {
		case counter.saturates:
			state[c.counter] = min(state[c.counter]+1, counter.goal)
		case effect > counter.start+p.room-state[c.counter]:
			return counter.entry
		default:
			state[c.counter] += effect
		}
	}
	return nil
}

// A frontier is a stack of states, which takes each only once.
type frontier struct {
	seen    map[string]bool
	stack   []int64 // the states, one after the other
	waiting int
	key     []byte
}

func (f *frontier) push(state []int64) {
	f.key = f.key[:0]
	for _, count := range state {
		f.key = binary.AppendUvarint(f.key, uint64(count))
	}
	if !f.seen[string(f.key)] {
		f.seen[string(f.key)] = true
		f.stack = append(f.stack, state...)
		f.waiting++
	}
}

func (f *frontier) pop(into []int64) {
	top := len(f.stack) - len(into)
	copy(into, f.stack[top:])
	f.stack = f.stack[:top]
	f.waiting--
}
