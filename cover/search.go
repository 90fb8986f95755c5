package cover

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A Search is the procedure ICover(N, m_final, I) of the paper, for a list of
// targets and a parametric start.
type Search struct {
	Problem   *petri.Problem
	Invariant Invariant
	// Throttle lets only the 10 + n/5 smallest of n new markings into the
	// basis in each round, as QCover and ICover do. The others wait.
	Throttle bool
	// Retest puts a marking to the invariant even if it is above one that was
	// pruned. A comparison of invariants needs that.
	Retest bool
	// Recount tests what the original tools test: no target, and in each round all
	// of N, with the markings that were pruned or left waiting before.
	Recount bool
	// Predecessors, if set, takes the place of cpre, for nets where a transition has
	// several minimal covering predecessors.
	Predecessors Predecessors
	// Widen, if set, is given each marking that is kept, and may return one below it as a
	// guess. The answer "uncoverable" stays right, but a run may then fail to fire.
	Widen func(petri.Marking) petri.Marking
	// Added, if set, is given the markings that enter B: first the targets, and then
	// those of each round. It must not change them.
	Added func([]petri.Marking)
	// Observe, if set, is given the counters whenever they have changed much,
	// and before each test of the invariant.
	Observe func(Counters)
}

// Predecessors gives visit each minimal marking from which a transition covers m, and may
// leave out those above m. Visit must not keep the marking.
type Predecessors func(ctx context.Context, m petri.Marking, visit func(transition int, pre petri.Marking)) error

func plainCpre(net *petri.Net) Predecessors {
	producers := explore.NewProducers(net.Producers(), len(net.Transitions))
	var pre petri.Marking
	return func(_ context.Context, m petri.Marking, visit func(int, petri.Marking)) (err error) {
		for _, t := range producers.Of(m) {
			if pre, err = net.Transitions[t].Cpre(pre, m); err != nil {
				return err
			}
			visit(t, pre)
		}
		return nil
	}
}

// Run decides the problem. Without Throttle, the run that it finds is a
// shortest one. If ctx ends, the error is its cause.
func (s Search) Run(ctx context.Context) (Answer, error) {
	r := &rounds{Search: s, cpre: s.Predecessors}
	if r.cpre == nil {
		r.cpre = plainCpre(&s.Problem.Net)
	}
	defer r.observe()

	P, err := r.firstRound(ctx)
	for err == nil {
		if len(P) == 0 {
			return Answer{Basis: basisFacts{&r.B}}, nil
		}
		added, waiting := r.throttle(P)
		added = r.generalize(ctx, added)
		r.announce(added)
		if start := r.initiallyCovered(added); start != nil {
			return r.answer(start), nil
		}
		r.extendBasis(ctx, added) // B ← Min(B ∪ P)

		r.count.Rounds++
		var N []*node
		if N, err = r.predecessors(ctx, added); err == nil { // N ← cpre(B) \ ↑B
			P, err = r.prune(ctx, r.minimal(ctx, slices.Concat(waiting, r.again, N))) // P ← N ∩ I
		}
	}
	return Answer{}, err
}

// rounds is the state of a Search. Unlike the listing, it expands a marking
// once and tests it once: it remembers what waits and what was pruned.
type rounds struct {
	Search
	B      antichain.Basis
	pruned antichain.Trie
	again  []*node // pruned in the last round, if they are to be recounted
	cpre   Predecessors
	count  Counters
}

// A node is a marking with the way from it to a target.
type node struct {
	marking petri.Marking
	tokens  int64
	next    *node // nil for a target
	via     int   // the transition that leads to next, or the target's index
	kept    bool  // it has passed the invariant
}

func (r *rounds) answer(n *node) Answer {
	a := Answer{Coverable: true}
	for ; n.next != nil; n = n.next {
		a.Steps = append(a.Steps, proof.Step{Transition: n.via, Times: 1})
		if r.Predecessors != nil {
			a.Path = append(a.Path, n.marking)
		}
	}
	a.Target = n.via
	return a
}

func (r *rounds) observe() {
	r.count.Basis = int64(r.B.Len())
	if r.Observe != nil {
		r.Observe(r.count)
	}
}

// firstRound returns the minimal targets that are in the invariant.
func (r *rounds) firstRound(ctx context.Context) ([]*node, error) {
	nodes := make([]*node, len(r.Problem.Targets))
	for i, m := range r.Problem.Targets {
		nodes[i] = &node{marking: m, tokens: m.Total(), via: i}
	}
	if r.Recount {
		return slices.Collect(r.minimal(ctx, nodes)), context.Cause(ctx)
	}
	return r.prune(ctx, r.minimal(ctx, nodes))
}

func (r *rounds) throttle(P []*node) (added, waiting []*node) {
	n := len(P)
	if r.Throttle && r.count.Rounds > 0 {
		n = min(n, 10+n/5)
	}
	return P[:n], P[n:]
}

func (r *rounds) generalize(ctx context.Context, nodes []*node) []*node {
	if r.Widen == nil {
		return nodes
	}
	var guesses antichain.Trie
	return slices.DeleteFunc(nodes, func(n *node) bool {
		if ctx.Err() != nil || guesses.Contains(n.marking) {
			return true
		}
		n.marking = r.Widen(n.marking)
		guesses.Add(n.marking, 0)
		return false
	})
}

func (r *rounds) announce(added []*node) {
	if r.Added == nil {
		return
	}
	markings := make([]petri.Marking, len(added))
	for i, n := range added {
		markings[i] = n.marking
	}
	r.Added(markings)
}

func (r *rounds) initiallyCovered(nodes []*node) *node {
	for _, n := range nodes {
		if r.Problem.StartsAbove(n.marking) {
			return n
		}
	}
	return nil
}

// extendBasis stops early if ctx ends, which the next step then reports.
func (r *rounds) extendBasis(ctx context.Context, nodes []*node) {
	for i := 0; i < len(nodes) && ctx.Err() == nil; i++ {
		r.B.Add(nodes[i].marking)
	}
}

func (r *rounds) predecessors(ctx context.Context, nodes []*node) ([]*node, error) {
	var N []*node
	for _, n := range nodes {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		err := r.cpre(ctx, n.marking, func(t int, m petri.Marking) {
			r.count.Generated++
			if !r.B.Contains(m) && !r.pruned.Contains(m) {
				N = append(N, &node{marking: slices.Clone(m), tokens: m.Total(), next: n, via: t})
			}
			if r.count.Generated%1024 == 0 { // One marking may have very many.
				r.observe()
			}
		})
		if err != nil {
			return nil, err
		}
		r.observe()
	}
	return N, nil
}

// minimal yields the minimal nodes, with the fewest tokens first. To find them all can take
// quadratic time, so it finds each only when it is wanted: a comparison may end after a few.
// It stops early if ctx ends, which prune then reports.
func (r *rounds) minimal(ctx context.Context, nodes []*node) iter.Seq[*node] {
	slices.SortStableFunc(nodes, func(a, b *node) int { return cmp.Compare(a.tokens, b.tokens) })
	return func(yield func(*node) bool) {
		var seen antichain.Trie
		for _, n := range nodes {
			if ctx.Err() != nil {
				return
			}
			if seen.Contains(n.marking) {
				continue
			}
			seen.Add(n.marking, 0)
			if !yield(n) {
				return
			}
		}
	}
}

func (r *rounds) prune(ctx context.Context, N iter.Seq[*node]) ([]*node, error) {
	var P []*node
	r.again = nil
	for n := range N {
		if !n.kept || r.Recount {
			r.observe()
			var err error
			if n.kept, err = Keeps(ctx, r.Invariant, n.marking); err != nil {
				return nil, err
			}
			r.count.Tested++
		}
		if n.kept {
			P = append(P, n)
			continue
		}
		r.count.Pruned++
		if r.Recount {
			r.again = append(r.again, n)
		} else if !r.Retest {
			r.pruned.Add(n.marking, 0)
		}
	}
	// A round that was cut short must not pass for one that found nothing.
	return P, context.Cause(ctx)
}

type basisFacts struct{ B *antichain.Basis }

func (b basisFacts) Explain(_ context.Context, m petri.Marking) (Fact, bool) {
	below, found := b.B.Below(m)
	return Fact{Uncoverable: below}, found
}
