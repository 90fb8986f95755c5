package integer

import (
	"slices"

	"github.com/pcover/pcover/petri"
)

// This file finds out why an integer solution is no run, by projection. That is the abstraction
// behind pattern databases in planning: keep a few places, let all others have enough tokens,
// and list the markings of what is kept. What cannot happen there cannot happen in the net.
//
// Say that a starts with 3 tokens, t needs 5, and only u adds to a. A solution fires t and
// not u. Projected on a, and without u, the net has the one marking a = 3, which does not enable t.
// So "u does not fire, and t does" is a conflict. The same works backwards from the last
// marking of the solution. In a proof the first is a siphon, and the second a trap.

// The limits of a projection at the least effort.
const (
	firstRoom   = 3   // a kept place holds at most so many times the heaviest arc
	firstCount  = 6   // a counted transition fires at most so often
	firstStates = 200 // markings of the kept places and counters
	// maxStates stays below what the checker lists for a leaf.
	maxStates = 1 << 15
	// maxProjected is the size of the largest net that is projected, in places, transitions and arcs.
	maxProjected = 2000
)

// unlimited is the entry for a place that is not kept, or a transition that is not counted.
const unlimited = -1

// A projection follows a run from one of its ends, in the places that have few tokens there.
// It also counts the firings of some transitions.
type projection struct {
	*search
	direction direction
	start     []int64       // by place: its tokens at this end
	goal      petri.Marking // what the other end must cover
	// By transition: it fires from least to most times.
	least, most []int64

	room      int64 // how far a place may rise above its start
	maxStates int
}

// conflictByProjection returns a conflict that the integer solution x runs into, or nil.
func (s *search) conflictByProjection(x point) *conflict {
	if s.size > maxProjected {
		return nil
	}
	for _, rare := range s.rarities(x) {
		for _, d := range []direction{backwards, forwards} {
			if p := s.project(x, d, rare); p.refutes(x) {
				p.generalize()
				return p.conflict()
			}
		}
	}
	return nil
}

// rarities returns one limit for each try of a projection, which keeps count of the transitions that x
// fires no more often than that. The fewer it counts, the more solutions its conflict refutes. So the first try
// counts only those that do not fire, the second those that fire once or twice, and the third some more. A limit is left
// out if it adds none: the counts 0, 1 and 9 give the limits 0 and 2 at the least effort.
func (s *search) rarities(x point) []int64 {
	limits, before := []int64{0}, int64(0)
	for _, limit := range []int64{2, int64(s.effort.grows(firstCount))} {
		if slices.ContainsFunc(x.firings, func(count int64) bool { return before < count && count <= limit }) {
			limits = append(limits, limit)
		}
		before = limit
	}
	return limits
}

// project keeps the places that have few tokens at one end of x. A transition that x fires
// at most rare times may fire no more often than it does there.
func (s *search) project(x point, d direction, rare int64) *projection {
	p := &projection{
		search:    s,
		direction: d,
		start:     slices.Clone(x.tokens),
		goal:      s.net.Init,
		least:     make([]int64, len(x.firings)),
		most:      slices.Clone(x.firings),
		room:      min(s.heaviest, 1<<40) * int64(s.effort.grows(firstRoom)),
		maxStates: min(s.effort.times(firstStates), maxStates),
	}
	if d == forwards {
		p.goal = s.target
		for place := range p.start {
			p.start[place] = s.net.Init.At(place)
		}
	}
	for place, tokens := range p.start {
		if tokens > p.room {
			p.start[place] = unlimited
		}
	}
	for t, count := range p.most {
		if count > rare {
			p.most[t] = unlimited
		}
	}
	return p
}

// refutes reports whether the projection cannot do something that x does. If that is to
// fire some transitions often enough, it leaves those counts in least.
func (p *projection) refutes(x point) bool {
	// Drop what takes too many values, until the states can be listed.
	found := p.explore(wholly)
	for found.culprit != nil {
		*found.culprit = unlimited
		found = p.explore(wholly)
	}
	keepsNoPlace := slices.Max(p.start) == unlimited
	if keepsNoPlace || !p.GoOn() {
		return false
	}
	// The many explorations that follow should not be much larger than this one.
	p.maxStates = min(maxStates, max(p.maxStates/4, 4*found.states))

	if !found.reachesGoal {
		return true
	}
	for t, count := range x.firings {
		if count > 0 && !found.enabled[t] {
			p.least[t] = 1
			return true
		}
	}
	return p.missesRareFirings() || p.missesFrequentFirings(x)
}

// missesRareFirings asks that each counted transition fires just as often as in the solution.
func (p *projection) missesRareFirings() bool {
	for t, most := range p.most {
		if most != unlimited {
			p.least[t] = most
		}
	}
	if slices.Max(p.least) > 0 && p.isConflict() {
		return true
	}
	clear(p.least)
	return false
}

// missesFrequentFirings asks of each other transition in turn that it fires a few times.
func (p *projection) missesFrequentFirings(x point) bool {
	few := int64(p.effort.grows(firstCount))
	for t, count := range x.firings {
		if p.most[t] == unlimited && p.try(&p.least[t], min(count, few)) {
			return true
		}
	}
	return false
}

// isConflict reports whether all the states can be listed, and none reaches the goal.
func (p *projection) isConflict() bool {
	found := p.explore(untilGoal)
	return !found.reachesGoal && found.culprit == nil && p.GoOn()
}

// try gives an entry of start, least or most another value. It keeps that, and returns true,
// if the projection is a conflict with it.
func (p *projection) try(entry *int64, value int64) bool {
	old := *entry
	*entry = value
	if value != old && p.isConflict() {
		return true
	}
	*entry = old
	return false
}

// generalize weakens each condition of the conflict for as long as it stays one, as IC3 drops
// literals from a clause. "a ends with 0 tokens" may so become "with at most 4", which
// refutes five times as many solutions.
func (p *projection) generalize() {
	for t := range p.least {
		p.lower(&p.least[t])
	}
	for t := range p.most {
		p.try(&p.most[t], unlimited)
	}
	for place := range p.start {
		p.try(&p.start[place], unlimited)
	}
	if p.direction == backwards { // Forwards, the start is the net's own.
		for place := range p.start {
			p.raise(&p.start[place])
		}
	}
	for t := range p.most {
		p.raise(&p.most[t])
	}
}

// lower makes a small count as low as it can be.
func (p *projection) lower(count *int64) {
	if p.try(count, 0) {
		return
	}
	for *count > 1 {
		if !p.try(count, *count-1) {
			return
		}
	}
}

// raise makes a limit as high as it can be, by galloping: its steps double, and then halve.
func (p *projection) raise(limit *int64) {
	step := int64(1)
	for *limit != unlimited && step < 1<<50 && p.try(limit, *limit+step) {
		step *= 2
	}
	for step /= 2; step > 0; step /= 2 {
		p.try(limit, *limit+step)
	}
}

// conflict writes down what the projection assumes of a run. No run meets all of that.
func (p *projection) conflict() *conflict {
	c := &conflict{kind: p.direction.kind()}
	for place, tokens := range p.start {
		if tokens == unlimited {
			continue
		}
		c.places = append(c.places, petri.Entry{Place: place, Tokens: 1})
		if p.direction == backwards {
			c.endWithAtMost(tokens, place)
		} else if needed := p.goal.At(place); needed > 0 {
			c.target = append(c.target, petri.Entry{Place: place, Tokens: needed})
		}
	}
	// One case serves for all the transitions that do not fire, as their sum is 0.
	var unfired []int
	for t, most := range p.most {
		if most == 0 {
			unfired = append(unfired, t)
		} else if most != unlimited {
			c.fireAtMost(most, t)
		}
	}
	c.fireAtMost(0, unfired...)
	for t, least := range p.least {
		if least > 0 {
			c.fireAtLeast(least, t)
		}
	}
	return c
}
