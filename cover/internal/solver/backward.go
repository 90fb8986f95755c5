package solver

import (
	"context"
	"fmt"
	"math"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A Rank gives a marking a number. A backward search expands the marking with the least
// number first. It must not keep the marking.
type Rank = func(context.Context, petri.Marking) (float64, error)

// Ordered returns the backward search in a user's order. It has the queue and the basis of the
// built-in orders, and of markings with equal numbers it takes the newest, as distance does.
func Ordered(name string, rank Rank) Technique {
	search := func(ctx context.Context, w *worker) (*cover.Answer, error) {
		b := newBackward(w, byUser)
		b.userRank = rank
		return b.run(ctx)
	}
	return Technique{Name: name, Refutes: true, Complete: true, Transfers: true, search: search}
}

// An order says which marking a backward search takes next.
type order int

const (
	byTokensOldest order = iota
	byTokensNewest
	byDistance
	byEstimate
	byUser
)

// backward is the paper's search with a priority queue in place of rounds.
type backward struct {
	*basis
	order    order
	userRank Rank // for byUser
	queue    queue
	price    []float64 // the LP's duals for the marking that is being expanded, if there are any
	// The search ends when one of these is set.
	answer *cover.Answer
	err    error
}

func searchBackward(order order) search {
	return func(ctx context.Context, w *worker) (*cover.Answer, error) {
		return newBackward(w, order).run(ctx)
	}
}

func newBackward(w *worker, order order) *backward {
	b := &backward{basis: newBasis(w), order: order, queue: queue{lifo: order != byTokensOldest}}
	if w.alone { // Then it reports the size of the paper's basis, which takes some work to keep.
		b.minimal = &antichain.Basis{}
	}
	return b
}

// run takes markings from the queue until the start covers one, or none is left.
func (b *backward) run(ctx context.Context) (*cover.Answer, error) {
	b.start(ctx, b.push)
	for b.answer == nil && b.err == nil && b.GoOn() {
		if b.queue.len() == 0 {
			// The basis is closed under predecessors and the start covers none of it, so no target is coverable.
			return &cover.Answer{Basis: b.basis}, nil
		}
		if err := b.take(ctx, b.queue.pop()); err != nil {
			return nil, err
		}
	}
	return b.answer, b.err
}

// push queues the item, whose marking is m. If the start covers m, it sets the answer instead.
// It reports whether the search goes on.
func (b *backward) push(ctx context.Context, it item, m petri.Marking) bool {
	if markings.Covers(b.init, m) {
		b.answer = b.witness(it)
		return false
	}
	if it.key, b.err = b.rank(ctx, m); b.err != nil {
		return false
	}
	b.Work += cost.Push
	b.queue.push(it)
	return true
}

// rank returns the key of m in the queue.
func (b *backward) rank(ctx context.Context, m petri.Marking) (float64, error) {
	switch b.order {
	case byUser:
		b.Work += cost.Test
		key, err := b.userRank(ctx, m)
		if err == nil && math.IsNaN(key) {
			err = fmt.Errorf("the order gave NaN for the marking %s", b.Describe(m, "="))
		}
		return key, err
	case byDistance:
		return b.remoteness(m), nil
	case byEstimate:
		return b.estimate(m), nil
	default:
		return float64(m.Total()), nil
	}
}

// estimate guesses how many firings it takes to cover m, as the heuristic of A* would. The LP of its
// parent has priced a token in each place, so m needs no LP of its own: its estimate is the price of its
// tokens, less that of the start's.
func (b *backward) estimate(m petri.Marking) float64 {
	// Equal estimates are common. The relaxed distance, scaled below ½, tells them apart.
	remoteness := b.remoteness(m)
	tieBreak := remoteness / (remoteness + 1000) / 2
	if b.price == nil {
		return tieBreak
	}
	return tieBreak + math.Round(dot(b.price, m)-dot(b.price, b.Init))
}

func dot(price []float64, m petri.Marking) float64 {
	sum := 0.0
	for _, e := range m {
		sum += price[e.Place] * float64(e.Tokens)
	}
	return sum
}

// take expands the marking of an item, unless it is subsumed or outside an invariant.
func (b *backward) take(ctx context.Context, it item) error {
	b.Work += cost.Step
	p, err := b.resolve(it)
	if _, subsumed := b.below(p.marking); subsumed || err != nil {
		return err
	}
	// A hard LP takes several turns, and meanwhile another worker may find a cut.
	result := lp.Result{Status: lp.Unfinished}
	for result.Status == lp.Unfinished {
		if b.brokenCut(p.marking) != nil {
			b.countPruned()
			return nil
		}
		// The others leave the LP to the search by estimate, unless they search alone.
		if usesLP := b.order == byEstimate || b.cfg.LP && b.alone; !usesLP {
			break
		}
		result, err = b.refute(ctx, p.marking)
		if err != nil || result.Status == lp.Refuted || !b.GoOn() {
			return err
		}
	}
	if in, err := b.othersAdmit(ctx, p.marking); !in || err != nil {
		return err
	}
	b.price = result.Price
	return b.expand(ctx, it.node, p, b.push)
}

// witness returns the run from the marking of an item, which the start covers, to a target.
func (b *backward) witness(it item) *cover.Answer {
	// The tree grows from the targets, so the way up to its root is the run in the order of firing.
	a := &cover.Answer{Coverable: true}
	p, _ := b.resolve(it) // It has been computed before.
	for node := it.node; node != explore.None; node = b.tree.Parent(node) {
		a.Steps = append(a.Steps, proof.Step{Transition: p.via, Times: 1})
		a.Path = append(a.Path, p.marking)
		p = b.tree.Nodes[node]
	}
	a.Target = p.via // At a root, that is the index of its target.
	return a
}
