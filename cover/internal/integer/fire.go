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
	left        []int64 // the firings that neither side has made yet
	front, back side
}

// A side is the part of the run at one of its ends.
type side struct {
	direction direction
	tokens    []int64
	steps     []proof.Step
}

// newFiring copies the part of the net that x fires, with its transitions in a random order. The front
// starts at the net's start, and the back at the end of x. It returns nil if the counts are too large.
func (s *search) newFiring(x point) *firing {
	f := &firing{search: s, back: side{direction: backwards}}
	local := map[int]int{} // the number that each place has here
	traffic := 0.0         // No place can ever hold more tokens than this.
	for _, t := range s.random.Perm(len(x.firings)) {
		if x.firings[t] == 0 {
			continue
		}
		arcs := slices.Clone(s.arcs[t])
		for i, a := range arcs {
			if _, known := local[a.place]; !known {
				local[a.place] = len(local)
				f.front.tokens = append(f.front.tokens, s.net.Init.At(a.place))
				f.back.tokens = append(f.back.tokens, x.tokens[a.place])
				traffic += float64(s.net.Init.At(a.place))
			}
			arcs[i].place = local[a.place]
			traffic += float64(x.firings[t]) * float64(max(a.pre, a.post))
		}
		f.transitions = append(f.transitions, t)
		f.arcs = append(f.arcs, arcs)
		f.left = append(f.left, x.firings[t])
	}
	s.Spend(nodeCost + 4*arcCost*s.size)
	if traffic > maxTraffic {
		return nil
	}
	return f
}

// fire makes a move at one side. At the back that undoes the transition.
func (f *firing) fire(at *side, m move) {
	for _, a := range f.arcs[m.transition] {
		takes, gives := a.weights(at.direction)
		at.tokens[a.place] += m.times * (gives - takes)
	}
	f.left[m.transition] -= m.times
	at.steps = append(at.steps, proof.Step{Transition: f.transitions[m.transition], Times: m.times})
}

func (f *firing) done() bool { return slices.Max(f.left) == 0 }

// run joins the two sides by the steps between them. The back was made from the end, so it is reversed.
func (f *firing) run(middle []proof.Step) []proof.Step {
	slices.Reverse(f.back.steps)
	return slices.Concat(f.front.steps, middle, f.back.steps)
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
