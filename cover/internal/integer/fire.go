package integer

import (
	"slices"

	"github.com/pcover/pcover/cover/internal/bulk"
	"github.com/pcover/pcover/petri/proof"
)

const (
	// maxTraffic is the most tokens that a solution may move, so that no sum overflows.
	maxTraffic = 1 << 62
	// firstRounds of firing in bulk are enough to see a loop that can be repeated.
	firstRounds = 8
)

// A firing is a solution on its way to being a run. It grows from the start forwards and from
// the end backwards. It knows only the transitions of the solution and their places.
type firing struct {
	*search
	transitions []int   // of the net
	arcs        [][]arc // in place of the prover's
	left        []int64
	front, back side
}

// A side is the part of the run at one of its ends.
type side struct {
	direction direction
	tokens    []int64
	steps     []proof.Step
}

// newFiring takes the transitions in a random order. It returns nil if the counts are too large.
func (s *search) newFiring(x point) *firing {
	f := &firing{search: s, back: side{direction: backwards}}
	local, traffic := map[int]int{}, 0.0
	for _, t := range s.random.Perm(len(x.firings)) {
		if x.firings[t] == 0 {
			continue
		}
		arcs := slices.Clone(s.arcs[t])
		for i, a := range arcs {
			if _, known := local[a.place]; !known {
				local[a.place] = len(local)
				f.front.tokens, f.back.tokens = append(f.front.tokens, s.net.Init.At(a.place)), append(f.back.tokens, x.tokens[a.place])
				traffic += float64(s.net.Init.At(a.place))
			}
			arcs[i].place = local[a.place]
			traffic += float64(x.firings[t]) * float64(max(a.pre, a.post))
		}
		f.transitions, f.arcs, f.left = append(f.transitions, t), append(f.arcs, arcs), append(f.left, x.firings[t])
	}
	if s.Spend(nodeCost + 4*arcCost*s.size); traffic > maxTraffic {
		return nil
	}
	return f
}

// most returns how often a transition can fire in a row at one side.
func (f *firing) most(at *side, t int) int64 {
	times := f.left[t]
	for _, a := range f.arcs[t] {
		switch takes, gives := a.weights(at.direction); {
		case at.tokens[a.place] < takes:
			return 0
		case takes > gives:
			times = min(times, (at.tokens[a.place]-takes)/(takes-gives)+1)
		}
	}
	return times
}

func (f *firing) fire(at *side, t int, times int64) {
	for _, a := range f.arcs[t] {
		takes, gives := a.weights(at.direction)
		at.tokens[a.place] += times * (gives - takes)
	}
	f.left[t] -= times
	at.steps = append(at.steps, proof.Step{Transition: f.transitions[t], Times: times})
}

func (f *firing) done() bool { return slices.Max(f.left) == 0 }

// run joins the two sides.
func (f *firing) run(middle []proof.Step) []proof.Step {
	slices.Reverse(f.back.steps)
	return slices.Concat(f.front.steps, middle, f.back.steps)
}

// A summary is what a sequence needs of each place, and what it adds there.
type summary struct{ need, effect []int64 }

func newSummary(places int) summary { return summary{make([]int64, places), make([]int64, places)} }

// extend appends firings of one transition.
func (s summary) extend(arcs []arc, times int64) {
	for _, a := range arcs {
		s.need[a.place] = max(s.need[a.place], a.pre+(times-1)*max(0, a.pre-a.post)-s.effect[a.place])
		s.effect[a.place] += times * (a.post - a.pre)
	}
}

// most returns how often the sequence can fire in a row, up to a limit.
func (s summary) most(tokens []int64, limit int64) int64 {
	for place, effect := range s.effect {
		if tokens[place] < s.need[place] {
			return 0
		} else if effect < 0 {
			limit = min(limit, (tokens[place]-s.need[place])/-effect+1)
		}
	}
	return limit
}

// fireInBulk fires each transition in turn as often as it can, for a few rounds. If that covers
// the target, it gives the run that is easiest to read.
func (s *search) fireInBulk(x point) []proof.Step {
	var quotas []bulk.Quota
	for _, t := range s.random.Perm(len(x.firings)) {
		if x.firings[t] > 0 {
			quotas = append(quotas, bulk.Quota{Transitions: []int{t}, Times: x.firings[t], PerRound: x.firings[t]})
		}
	}
	firing := bulk.Firing{Net: &s.net.Net, Start: s.net.Init, Target: s.target, Quotas: quotas, Rounds: 2 * (firstRounds + len(quotas))}
	if end, steps := firing.Fire(s.Meter); end.Covers(s.target) {
		return steps
	}
	return nil
}
