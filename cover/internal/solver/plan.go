package solver

import (
	"math"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
)

// A planner estimates the distance from a marking to the targets by a plan for
// the net in which no token is ever taken, as the FF planner does. That is the delete relaxation.
// It finds, breadth first, a transition that fills each place, and then collects those that the nearest
// target depends on. With t: a → b, u: a → c and v: b + c → d, the plan for d is t, u and v, although
// one token in a is not enough for both t and u.
type planner struct {
	*worker
	gains [][]petri.Entry // by transition: the positive part of Δ
	needs [][]need        // by place
	arity []int32         // by transition: the size of its guard

	tokens   []int64 // the marking, dense
	missing  []int32 // by transition: inputs that are not yet there
	level    []int32 // by transition: the sum of the levels of its inputs
	producer []int32 // by place: the first transition that adds to it, or -1
	depth    []int32 // by place: the level at which that happens
	ready    []int32
	inPlan   []int // by transition: the last plan that used it
	plan     int
}

type need struct {
	transition int32
	tokens     int64
}

// newPlanner turns the arcs into the two tables that every estimate reads: who needs a place, and what a firing adds.
func newPlanner(n *worker) *planner {
	places, transitions := len(n.Places), len(n.Transitions)
	p := &planner{
		worker: n, gains: make([][]petri.Entry, transitions), needs: make([][]need, places), arity: make([]int32, transitions),
		tokens: make([]int64, places), producer: make([]int32, places), depth: make([]int32, places),
		missing: make([]int32, transitions), level: make([]int32, transitions), inPlan: make([]int, transitions),
	}
	for t := range n.Transitions {
		p.arity[t] = int32(len(n.Transitions[t].Pre))
		for _, e := range n.Transitions[t].Pre {
			p.needs[e.Place] = append(p.needs[e.Place], need{int32(t), e.Tokens})
		}
		for _, c := range n.Transitions[t].Delta() {
			if c.By > 0 {
				p.gains[t] = append(p.gains[t], petri.Entry{Place: c.Place, Tokens: c.By})
			}
		}
	}
	p.Work += 2 * cost.Alloc * int64(transitions)
	return p
}

// estimate returns the size of a relaxed plan from m, given the transitions that
// m enables. It is infinite if not even the relaxed net reaches a target.
func (p *planner) estimate(m petri.Marking, enabled []int) float64 {
	clear(p.tokens)
	for _, e := range m {
		p.tokens[e.Place] = e.Tokens
	}
	p.findProducers(m, enabled)
	var best petri.Marking // the nearest target
	least := math.Inf(1)
	for _, target := range p.Targets {
		if d := p.depthOf(target); d < least {
			best, least = target, d
		}
	}
	p.plan++ // With a new number, no transition is in the plan.
	if math.IsInf(least, 1) {
		return least
	}
	size := 0.0
	for _, e := range best {
		if lacking := e.Tokens - p.tokens[e.Place]; lacking > 0 {
			// Each further token counts too, but a huge demand must not drown the plan.
			size += float64(p.supply(e.Place)) + 4*math.Log2(float64(lacking))
		}
	}
	return size
}

// helpful reports whether the last plan uses t.
func (p *planner) helpful(t int) bool { return p.inPlan[t] == p.plan }

// findProducers finds, breadth first, a transition that adds to each place.
func (p *planner) findProducers(m petri.Marking, enabled []int) {
	copy(p.missing, p.arity)
	clear(p.level)
	for i := range p.producer {
		p.producer[i] = -1
	}
	p.ready = p.ready[:0]
	for _, t := range enabled {
		p.ready = append(p.ready, int32(t))
	}
	looked := len(p.missing)/4 + len(p.producer)/2 // It only counts the work, for the meter.
	// The inputs that m has already are not missing.
	for _, e := range m {
		looked += len(p.needs[e.Place])
		for _, n := range p.needs[e.Place] {
			if n.tokens <= e.Tokens {
				p.missing[n.transition]--
			}
		}
	}
	// The ready transitions are the queue of the search, to which fill appends.
	for i := 0; i < len(p.ready); i++ {
		t := p.ready[i]
		looked += 2
		for _, gain := range p.gains[t] {
			if p.producer[gain.Place] < 0 {
				p.fill(gain.Place, t)
				looked += 2 + len(p.needs[gain.Place])
			}
		}
	}
	p.Work += 2 * cost.Word * int64(looked)
}

// fill notes that t is the first to add to a place. A transition that lacked only that becomes ready.
func (p *planner) fill(place int, t int32) {
	const deepest = 1 << 20 // Levels are sums, which could grow exponentially.
	depth := min(p.level[t]+1, deepest)
	p.producer[place], p.depth[place] = t, depth
	for _, n := range p.needs[place] {
		if n.tokens <= p.tokens[place] {
			continue // This input was never missing.
		}
		p.level[n.transition] = min(p.level[n.transition]+depth, deepest)
		p.missing[n.transition]--
		if p.missing[n.transition] == 0 {
			p.ready = append(p.ready, n.transition)
		}
	}
}

// depthOf adds up the depths of the places in which a target lacks tokens.
func (p *planner) depthOf(target petri.Marking) float64 {
	p.Work += 2 * cost.Word * int64(len(target))
	sum := 0.0
	for _, e := range target {
		switch {
		case p.tokens[e.Place] >= e.Tokens: // Nothing is lacking here.
		case p.producer[e.Place] < 0: // Nothing can fill it.
			return math.Inf(1)
		default:
			sum += float64(p.depth[e.Place])
		}
	}
	return sum
}

// supply adds to the plan what puts a token in the place, and returns how many
// transitions are new.
func (p *planner) supply(place int) int {
	t := p.producer[place]
	if p.inPlan[t] == p.plan {
		return 0
	}
	p.inPlan[t] = p.plan
	p.Work += cost.Lookup
	size := 1
	for _, e := range p.Transitions[t].Pre {
		if e.Tokens > p.tokens[e.Place] {
			size += p.supply(e.Place)
		}
	}
	return size
}
