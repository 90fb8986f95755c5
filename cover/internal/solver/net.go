package solver

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A net is what the workers share. Only the cuts and the triples change.
type net struct {
	*petri.Problem
	cfg       Config
	alone     bool    // there is only one search
	init      []int64 // dense, with ω in the parametric places
	producers [][]int
	consumers [][]int
	// distance is, for each place, the additive relaxed cost of putting one
	// more token there. It is computed on first use.
	distance func() []float64

	mu         sync.Mutex // guards shared
	shared     []proof.Cut
	triples    atomic.Pointer[invariant.Triples] // nil until its technique has ended
	cutCount   atomic.Int64
	oneAtATime sync.Mutex // guards cfg.Others
	helper     clp.Helper // holds the LPs of all workers
}

func newNet(p *petri.Problem, cfg Config) *net {
	n := &net{Problem: p, cfg: cfg, init: make([]int64, len(p.Places)), producers: p.Producers(), consumers: p.Consumers()}
	for _, e := range p.Init {
		n.init[e.Place] = e.Tokens
	}
	for _, place := range p.Parametric {
		n.init[place] = proof.Omega
	}
	if cfg.Transfers != nil {
		n.producers = cfg.Transfers.Producers.ByPlace
	}
	n.distance = sync.OnceValue(n.relaxedDistances)
	return n
}

// uses reports whether a technique is switched on, and applies to this kind of net.
func (n *net) uses(name string) bool {
	return slices.ContainsFunc(n.cfg.Techniques, func(t Technique) bool { return t.Name == name && n.suits(t) })
}

func (n *net) suits(t Technique) bool { return t.Transfers || n.cfg.Transfers == nil }

// relaxedDistances is the additive heuristic of planning, by Dijkstra's algorithm on
// the net in which no token is ever taken. A transition costs 1,
// plus the cost of each input that the start lacks. With t: a → b and u: b → c, and a token in a,
// b has the distance 1 and c has 2.
func (n *net) relaxedDistances() []float64 {
	const far = 1e12 // keeps sums of costs well within a float's range
	distance := make([]float64, len(n.Places))
	for p := range distance {
		distance[p] = math.Inf(1)
	}
	price := make([]float64, len(n.Transitions)) // the sum of the distances of its inputs so far
	missing := make([]int, len(n.Transitions))   // its inputs that have no distance yet
	var q queue                                  // of places, by their distance
	// enable offers a shorter distance to each place that t adds to.
	enable := func(t int) {
		for _, e := range n.Transitions[t].Post {
			if d := min(price[t]+1, far); d < distance[e.Place] && e.Tokens > n.Transitions[t].Pre.At(e.Place) {
				distance[e.Place] = d
				q.push(item{key: d, node: int32(e.Place)})
			}
		}
	}
	for t := range n.Transitions {
		for _, e := range n.Transitions[t].Pre {
			if e.Tokens > n.init[e.Place] {
				missing[t]++
			}
		}
		if missing[t] == 0 {
			enable(t)
		}
	}
	for q.len() > 0 {
		top := q.pop()
		p := int(top.node)
		if top.key > distance[p] {
			continue // The place has been queued again since, with a shorter distance.
		}
		for _, t := range n.consumers[p] {
			if n.Transitions[t].Pre.At(p) > n.init[p] {
				price[t] += top.key
				if missing[t]--; missing[t] == 0 {
					enable(t)
				}
			}
		}
	}
	for p := range distance {
		distance[p] = min(distance[p], far)
	}
	return distance
}

// remoteness estimates how far m is from the start. It is 0 just if m_init ≥ m.
func (n *net) remoteness(m petri.Marking) float64 {
	sum, distance := 0.0, n.distance()
	for _, e := range m {
		if lacking := e.Tokens - n.init[e.Place]; lacking > 0 {
			sum += float64(lacking) * distance[e.Place]
		}
	}
	return sum
}
