package integer

import (
	"cmp"
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A backward is the backward search, pruned by the prover. It takes the marking with the
// fewest tokens first.
type backward struct {
	*Prover
	count     *cover.Counters
	producers [][]int
	facts     evidence.Facts
	basis     antichain.Basis
	queue     []*node // by decreasing tokens
}

// A node is a marking with the way from it to a target.
type node struct {
	marking petri.Marking
	tokens  int64
	next    *node // nil for a target
	via     int   // the transition that leads to next, or the target's index
}

// Solve decides the prover's problem, unless the meter stops it. It tries the targets with
// more and more effort. After each try it spends as much on backward steps, since the
// predecessors of a marking can be easier to refute, or to reach, than the marking itself.
func (pr *Prover) Solve(ctx context.Context, count *cover.Counters) (*cover.Answer, error) {
	b := &backward{Prover: pr, count: count, producers: pr.net.Producers()}
	var open []*node
	for i, target := range pr.net.Targets {
		open = append(open, &node{marking: target, tokens: target.Total(), via: i})
	}
	for effort := Effort(0); ; effort++ {
		before := pr.Work
		for _, target := range open {
			if answer, err := b.decide(ctx, target, effort); answer != nil || err != nil {
				return answer, err
			}
		}
		open = slices.DeleteFunc(open, func(n *node) bool { return b.refuted(ctx, n.marking) })
		if len(open) == 0 {
			return &cover.Answer{Basis: b}, nil
		}
		if effort == 0 {
			for _, target := range open {
				b.push(target)
			}
		}
		// The backward steps get as much work as the targets have just had.
		spent := pr.Work - before
		for until := pr.Work + spent; len(b.queue) > 0 && pr.Work < until; {
			if answer, err := b.step(ctx); answer != nil || err != nil {
				return answer, err
			}
		}
		if len(b.queue) == 0 { // The basis is closed under predecessors.
			return &cover.Answer{Basis: b}, nil
		}
	}
}

func (b *backward) refuted(ctx context.Context, m petri.Marking) bool {
	_, found := b.facts.Explain(ctx, m)
	return found
}

// decide puts a marking to the prover. It returns an answer if that is coverable, and keeps the fact if it is refuted.
func (b *backward) decide(ctx context.Context, n *node, effort Effort) (*cover.Answer, error) {
	if b.refuted(ctx, n.marking) {
		return nil, nil
	}
	b.count.Tested++
	result, err := b.Decide(n.marking, effort)
	if result.Fact != nil {
		b.count.Pruned++
		b.facts.AddFact(*result.Fact)
	}
	if !result.Coverable {
		return nil, err
	}
	// The run covers the marking, and the way from there to its target follows.
	for ; n.next != nil; n = n.next {
		result.Steps = append(result.Steps, proof.Step{Transition: n.via, Times: 1})
	}
	return &cover.Answer{Coverable: true, Steps: result.Steps, Target: n.via}, nil
}

func (b *backward) push(n *node) {
	i, _ := slices.BinarySearchFunc(b.queue, n, func(a, b *node) int { return cmp.Compare(b.tokens, a.tokens) })
	b.queue = slices.Insert(b.queue, i, n)
	b.Spend(2*stateCost + int64(len(b.queue)-i))
}

// step expands the next marking, unless it is subsumed or the prover decides it.
func (b *backward) step(ctx context.Context) (*cover.Answer, error) {
	n := b.queue[len(b.queue)-1]
	b.queue = b.queue[:len(b.queue)-1]
	if !b.Spend(nodeCost) {
		return nil, ErrStopped
	}
	if b.basis.Contains(n.marking) {
		return nil, nil
	}
	if n.next != nil { // A target has had its try.
		if answer, err := b.decide(ctx, n, 0); answer != nil || err != nil || b.refuted(ctx, n.marking) {
			return answer, err
		}
	}
	b.basis.Add(n.marking)
	b.count.Basis = int64(b.basis.Len())
	var producers []int
	for _, e := range n.marking {
		producers = append(producers, b.producers[e.Place]...)
	}
	slices.Sort(producers)
	for _, t := range slices.Compact(producers) {
		m, err := b.net.Transitions[t].Cpre(nil, n.marking)
		if err != nil {
			return nil, err
		}
		b.count.Generated++
		b.push(&node{marking: m, tokens: m.Total(), next: n, via: t})
	}
	return nil, nil
}

// Explain implements cover.Explainer.
func (b *backward) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	if fact, found := b.facts.Explain(ctx, m); found {
		return fact, true
	}
	below, found := b.basis.Below(m)
	return cover.Fact{Uncoverable: below}, found
}
