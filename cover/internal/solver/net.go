package solver

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A net is what the workers share. Only the cuts change.
type net struct {
	*petri.Problem
	cfg       Config
	searches  int     // that take turns
	chains    bool    // the forward searches fire safe transitions at once
	init      []int64 // dense
	producers [][]int
	consumers [][]int
	// distance is, for each place, the additive relaxed cost of putting one
	// more token there. It is computed on first use.
	distance func() []float64
	safe     func() []bool // by transition, computed on first use

	mu         sync.Mutex // guards cuts
	cuts       []proof.Cut
	cutCount   atomic.Int64
	oneAtATime sync.Mutex // guards cfg.Others and cfg.Exact
}

func newNet(p *petri.Problem, cfg Config) *net {
	n := &net{Problem: p, cfg: cfg, init: make([]int64, len(p.Places)), producers: p.Producers(), consumers: p.Consumers()}
	for _, e := range p.Init {
		n.init[e.Place] = e.Tokens
	}
	for _, technique := range cfg.Techniques {
		if technique.adjust != nil {
			technique.adjust(n)
		} else {
			n.searches++
		}
	}
	n.distance = sync.OnceValue(n.relaxedDistances)
	n.safe = sync.OnceValue(n.safeTransitions)
	return n
}

// relaxedDistances is Dijkstra's algorithm on the net in which no token is ever
// taken. A transition costs 1, plus the cost of each input that the start lacks.
func (n *net) relaxedDistances() []float64 {
	const far = 1e12 // keeps sums of costs well within a float's range
	distance := make([]float64, len(n.Places))
	for p := range distance {
		distance[p] = math.Inf(1)
	}
	cost, missing := make([]float64, len(n.Transitions)), make([]int, len(n.Transitions))
	var q queue
	enable := func(t int) {
		for _, e := range n.Transitions[t].Post {
			if d := min(cost[t]+1, far); d < distance[e.Place] && e.Tokens > n.Transitions[t].Pre.At(e.Place) {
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
	for len(q) > 0 {
		top := q.pop()
		p := int(top.node)
		if top.key > distance[p] {
			continue
		}
		for _, t := range n.consumers[p] {
			if n.Transitions[t].Pre.At(p) > n.init[p] {
				cost[t] += top.key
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
func (n *net) remoteness(m petri.Marking, distance []float64) float64 {
	sum := 0.0
	for _, e := range m {
		if lacking := e.Tokens - n.init[e.Place]; lacking > 0 {
			sum += float64(lacking) * distance[e.Place]
		}
	}
	return sum
}

// A stepper lists the transitions worth applying to a marking.
type stepper struct {
	*net
	seen   []int // by transition: the last call that returned it
	call   int
	found  []int
	guards *markings.Guards // built on first use
}

func (n *net) newStepper() *stepper { return &stepper{net: n} }

// producersOf returns the transitions that add to a place of m. The slice is
// valid until the next call.
func (s *stepper) producersOf(m petri.Marking) []int {
	if s.seen == nil {
		s.seen = make([]int, len(s.Transitions))
	}
	s.call++
	s.found = s.found[:0]
	for _, e := range m {
		for _, t := range s.producers[e.Place] {
			if s.seen[t] != s.call {
				s.seen[t] = s.call
				s.found = append(s.found, t)
			}
		}
	}
	return s.found
}

// enabledAt returns the transitions that m enables, and how many it looked at.
// The slice is valid until the next call.
func (s *stepper) enabledAt(m petri.Marking) (enabled []int, looked int) {
	if s.guards == nil {
		s.guards = markings.NewGuards(&s.Net, s.consumers)
	}
	return s.guards.Enabled(m)
}
