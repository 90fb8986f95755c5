package randomwalk

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/petri"
)

// A planner says what to fire on the way to a guard. It picks a place that lacks tokens, the
// scapegoat, and looks at its producers. One that is disabled has a scapegoat in turn. This is
// how a stubborn set is built, but it stops at the first enabled transition. If there is none,
// the scapegoats are a siphon that lacks tokens for good.
type planner struct {
	*Walker
	producers [][]int
	// remoteness ranks the places by when the net could first mark them, if it never took a
	// token. The price of a transition is the sum over its inputs.
	remoteness, price []uint64

	strategy
	// plan is a stack of transitions. Each gives a token that the one below it lacks.
	plan []int32

	scapegoats []scapegoat
	listed     []int // by place: the last search that made it a scapegoat
	search     int
}

// A strategy is how a planner chooses. As with styles, no one suits every net.
type strategy struct {
	// depthFirst goes on from the last scapegoat, and cheapest from that of the cheapest producer.
	depthFirst, cheapest bool
	// The scapegoat of a guard is its most remote place, since the way there would use up the
	// tokens of the others. With inOrder it is the first, and with a bias it is ranked at random.
	inOrder bool
	bias    uint64
}

// newStrategy draws each choice at random. A bias is the seed of a hash, and is odd so that it is never 0.
func newStrategy(random *rand.Rand) strategy {
	m := strategy{depthFirst: random.IntN(3) > 0, cheapest: random.IntN(3) > 0, inOrder: random.IntN(2) == 0}
	if !m.inOrder && random.IntN(4) == 0 {
		m.bias = random.Uint64() | 1
	}
	return m
}

// A scapegoat is a place that a transition lacks. That transition adds to an earlier scapegoat.
type scapegoat struct{ place, transition, earlier int32 }

// newPlanner ranks the places and prices the transitions, in the order in which the net could first
// fire those if it never took a token. A transition that can never fire keeps the highest price.
func newPlanner(w *Walker) *planner {
	p := &planner{Walker: w, producers: w.net.Producers(), remoteness: make([]uint64, len(w.start)), listed: make([]int, len(w.start))}
	var marked []int
	for place, tokens := range w.start {
		if tokens > 0 {
			marked = append(marked, place)
		}
	}
	set := explore.LargestFiringSet(w.net, w.net.Consumers(), marked, nil)
	p.price = slices.Repeat([]uint64{math.MaxUint64}, len(w.net.Transitions))
	for i, t := range set.Order {
		p.price[t] = 0
		for _, e := range w.net.Transitions[t].Pre {
			p.price[t] += 1 + p.remoteness[e.Place]
		}
		for _, e := range w.net.Transitions[t].Post {
			if set.By[e.Place] == t {
				p.remoteness[e.Place] = uint64(i + 1)
			}
		}
	}
	w.meter.Work += cost.Step * int64(len(w.net.Transitions))
	return p
}

// lacking returns the scapegoat of a guard, unless that holds.
func (p *planner) lacking(guard petri.Marking) (place int32, lacks bool) {
	p.meter.Work += cost.Lookup + cost.Arc*int64(len(guard))
	var best uint64
	for _, e := range guard {
		if p.state.Tokens[e.Place] >= e.Tokens {
			continue
		}
		if p.inOrder {
			return int32(e.Place), true
		}
		rank := p.remoteness[e.Place]
		if p.bias != 0 {
			rank = hash(uint64(e.Place), p.bias)
		}
		if !lacks || rank > best {
			place, lacks, best = int32(e.Place), true, rank
		}
	}
	return place, lacks
}

// next returns an enabled transition that leads towards a goal which does not hold. It keeps
// to its plan for as long as it can, so that a long way takes one search, and not one for each step.
func (p *planner) next(goal petri.Marking) (t int32, found bool) {
	n := len(p.plan)
	usable := n > 0 && n <= len(p.start) // A plan longer than the number of places is given up.
	if !usable || !p.extend(p.net.Transitions[p.plan[n-1]].Pre) {
		p.plan = p.plan[:0]
		if !p.extend(goal) {
			return 0, false
		}
	}
	t, p.plan = p.plan[len(p.plan)-1], p.plan[:len(p.plan)-1]
	return t, true
}

// extend adds to the plan a chain from the guard back to an enabled transition. It adds
// nothing if the guard holds, and reports false if the guard can never hold again.
func (p *planner) extend(guard petri.Marking) bool {
	place, lacks := p.lacking(guard)
	if !lacks {
		return true
	}
	p.search++
	p.scapegoats = append(p.scapegoats[:0], scapegoat{place, explore.None, explore.None})
	p.listed[place] = p.search
	for i := 0; i < len(p.scapegoats); i++ {
		// The list is a queue, unless the newest scapegoat is brought to the front.
		if last := len(p.scapegoats) - 1; p.depthFirst {
			p.scapegoats[i], p.scapegoats[last] = p.scapegoats[last], p.scapegoats[i]
		}
		producers := p.producers[p.scapegoats[i].place]
		first := p.random.IntN(len(producers) + 1) // It goes round them from a random one.
		p.meter.Work += cost.Lookup
		added := len(p.scapegoats)
		for j := range producers {
			t := int32(producers[(first+j)%len(producers)])
			if place, lacks = p.lacking(p.net.Transitions[t].Pre); !lacks { // It is enabled.
				p.push(t, p.scapegoats[i])
				return true
			}
			if p.listed[place] != p.search {
				p.scapegoats = append(p.scapegoats, scapegoat{place, t, int32(i)})
				p.listed[place] = p.search
			}
		}
		if p.depthFirst && p.cheapest {
			p.cheapestLast(p.scapegoats[added:])
		}
	}
	return false
}

// cheapestLast moves the scapegoat of the cheapest transition to the end of the list, where the
// depth-first search takes its next one.
func (p *planner) cheapestLast(list []scapegoat) {
	last := len(list) - 1
	for i := range list {
		if p.price[list[i].transition] < p.price[list[last].transition] {
			list[i], list[last] = list[last], list[i]
		}
	}
}

// push adds the chain from the first scapegoat to s, and then t, which adds to s.
func (p *planner) push(t int32, s scapegoat) {
	n := len(p.plan)
	p.plan = append(p.plan, t)
	for ; s.earlier != explore.None; s = p.scapegoats[s.earlier] {
		p.plan = append(p.plan, s.transition)
	}
	slices.Reverse(p.plan[n:]) // The plan is a stack, and t is to fire first.
}
