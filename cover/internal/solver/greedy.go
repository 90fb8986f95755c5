package solver

import (
	"context"
	"math"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
)

// longestChain bounds the firings that greedy makes without a look at its estimate.
const longestChain = 100

// greedy is greedy best-first search, as planners have it, with Karp-Miller acceleration. It expands
// the marking that seems nearest to a target, by the length of a relaxed plan (plan.go).
//
// That estimate has plateaus, where many markings seem equally near. So it takes from three queues
// in turn. One has every step. One has the helpful steps, which the relaxed plan itself takes. One has the
// steps from novel markings, which show something that no marking with that estimate had, such as a
// second token in a place.
type greedy struct {
	*forward
	planner *planner
	visited hashSet
	open    alternation
	// novelty holds the entries seen in markings of each estimate.
	novelty map[novel]struct{}
}

// The queues of greedy.
const (
	allSteps = iota
	helpfulSteps
	novelSteps
)

type novel struct {
	estimate int32
	place    int32
	tokens   int64
}

// searchGreedy takes steps from the queues until one covers a target. It gives up when they are
// empty or its tree is too large. An empty queue proves nothing, since it knows markings only by their hashes.
func searchGreedy(_ context.Context, w *worker) (*cover.Answer, error) {
	g := &greedy{forward: newForward(w), planner: newPlanner(w), novelty: map[novel]struct{}{}}
	answer := g.follow(0, longestChain)
	for answer == nil && g.open.queues[allSteps].len() > 0 && g.Bytes < cost.TreeBytes && g.GoOn() {
		it, _ := g.open.pop()
		g.Work += cost.Step
		answer = g.fire(it.node, int(it.step), longestChain)
	}
	return answer, nil
}

// fire follows each marking after t that has not been seen.
func (g *greedy) fire(node int32, t, chain int) *cover.Answer {
	for _, m := range g.successors(node, t) {
		if !g.visited.addMarking(m) {
			continue
		}
		child := g.accelerated(node, t, m)
		// An acceleration puts ω into m, and that marking may have been seen.
		if len(child.Loops) > 0 && !g.visited.addMarking(m) {
			continue
		}
		g.count.Forward++
		if answer := g.follow(g.Keep(node, child), chain); answer != nil {
			return answer
		}
	}
	return nil
}

// follow goes on from a node for as long as there is nothing to choose, which needs no
// estimate, but for at most so many firings. Then it expands the node.
func (g *greedy) follow(node int32, chain int) *cover.Answer {
	if answer := g.witness(node); answer != nil {
		return answer
	}
	enabled := g.enabledAt(g.Nodes[node].Marking)
	if len(enabled) == 1 && chain > 0 && g.cfg.Transfers == nil {
		return g.fire(node, enabled[0], chain-1)
	}
	g.expand(node, enabled)
	return nil
}

// expand queues the steps from a node under the node's own estimate, since to
// estimate every child would cost more than it saves.
func (g *greedy) expand(node int32, enabled []int) {
	m := g.Nodes[node].Marking
	g.Work += cost.Push * int64(len(enabled))
	estimate := g.planner.estimate(m, enabled)
	if math.IsInf(estimate, 1) {
		return // No target can be reached from here.
	}
	isNovel := g.noteEntries(m, estimate)
	g.Bytes += 48 * int64(len(enabled)) // That is about two items for each step.
	for _, t := range enabled {
		it := item{key: estimate, node: node, step: int32(t)}
		g.open.queues[allSteps].push(it)
		if g.planner.helpful(t) {
			g.open.queues[helpfulSteps].push(it)
		}
		if isNovel {
			g.open.queues[novelSteps].push(it)
		}
	}
}

// noteEntries remembers the entries of m under the whole part of its estimate. It reports whether m
// is novel, which it is if no earlier marking with that estimate had one of them.
func (g *greedy) noteEntries(m petri.Marking, estimate float64) (isNovel bool) {
	const bytesPerEntry = 32
	known := len(g.novelty)
	for _, e := range m {
		g.novelty[novel{int32(estimate), int32(e.Place), e.Tokens}] = struct{}{}
	}
	g.Work += cost.Lookup * int64(len(m))
	g.Bytes += bytesPerEntry * int64(len(g.novelty)-known)
	return len(g.novelty) > known
}
