package solver

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// A basis is the markings that a backward search has kept, each with the step that leads
// from it towards a target. An item whose node is explore.None has a target as its step.
type basis struct {
	*worker
	tree      explore.Tree[predecessor]
	trie      antichain.Trie
	producers *explore.Producers
	// minimal, if set, holds the kept markings that no later one is below. That is the paper's B,
	// whose size an order reports. The portfolio saves that work, and reports all that it keeps.
	minimal *antichain.Basis
	// stored holds the predecessors by transfers, which cannot be computed again from their
	// transition alone. The step of such an item is the complement of its index.
	stored []predecessor
	buf    petri.Marking
}

// A predecessor is a marking from which a transition covers the parent.
type predecessor struct {
	marking petri.Marking
	via     int // the transition, or the index of the target that it is
}

func newBasis(w *worker) *basis {
	return &basis{worker: w, producers: explore.NewProducers(w.producers, len(w.Transitions))}
}

// A pusher queues an item, whose marking it is given too, and reports whether the search goes on.
type pusher = func(context.Context, item, petri.Marking) bool

// start gives push the targets that pass the cheap tests.
func (b *basis) start(ctx context.Context, push pusher) {
	for i, target := range b.Targets {
		if b.admits(target, target) && !push(ctx, item{node: explore.None, step: int32(i)}, target) {
			return
		}
	}
}

// resolve computes the marking of an item. It is valid until the next call.
func (b *basis) resolve(it item) (p predecessor, err error) {
	switch {
	case it.node == explore.None:
		return predecessor{b.Targets[it.step], int(it.step)}, nil
	case it.step < 0: // It is a predecessor by a transfer, and ^step is its index.
		return b.stored[^it.step], nil
	}
	b.buf, err = b.Transitions[it.step].Cpre(b.buf, b.tree.Nodes[it.node].marking)
	return predecessor{b.buf, int(it.step)}, err
}

// below returns a member that m covers.
func (b *basis) below(m petri.Marking) (id int, found bool) {
	before := b.trie.Visits
	id, found = b.trie.Below(m)
	b.Work += cost.Lookup * (b.trie.Visits - before)
	return id, found
}

// expand keeps a marking, and gives push those of its predecessors that pass the cheap tests,
// until that returns false. Only a transition that adds to a place of the marking gives a new predecessor.
func (b *basis) expand(ctx context.Context, parent int32, p predecessor, push pusher) error {
	m := slices.Clone(p.marking)
	node := b.tree.Add(parent, predecessor{m, p.via})
	b.trie.Add(m, int(node))
	b.count.Basis++
	if b.minimal != nil {
		b.minimal.Add(m)
		b.count.Basis = int64(b.minimal.Len())
	}
	b.Work += 2*cost.Alloc + cost.Push*int64(len(m))
	for _, t := range b.producers.Of(m) {
		step := b.stepBack
		if net := b.cfg.Transfers; net != nil && !net.Effect(t).IsPlain() {
			step = b.stepBackByTransfer
		}
		if goOn, err := step(ctx, node, t, push); !goOn || err != nil || !b.GoOn() {
			return err
		}
	}
	return nil
}

// stepBack offers push the covering predecessor of a node by a plain transition.
func (b *basis) stepBack(ctx context.Context, node int32, t int, push pusher) (goOn bool, err error) {
	b.count.Generated++
	transition := &b.Transitions[t]
	if b.buf, err = transition.Cpre(b.buf, b.tree.Nodes[node].marking); err != nil {
		return false, err
	}
	// The parent has passed the tests, and its predecessor has more tokens only in the transition's inputs.
	if !b.admits(b.buf, transition.Pre) {
		return true, nil
	}
	return push(ctx, item{node: node, step: int32(t)}, b.buf), nil
}

// stepBackByTransfer offers push each minimal predecessor. With large counts those are too many
// to list, so one that the start covers goes first.
func (b *basis) stepBackByTransfer(ctx context.Context, node int32, t int, push pusher) (goOn bool, err error) {
	m, net := b.tree.Nodes[node].marking, b.cfg.Transfers
	goOn = true
	offer := func(pre petri.Marking, _ []transfer.Send) bool {
		b.count.Generated++
		b.Work += 4 * cost.Alloc
		if b.admits(pre, pre) {
			b.stored = append(b.stored, predecessor{pre, t})
			goOn = push(ctx, item{node: node, step: ^int32(len(b.stored) - 1)}, pre)
		}
		return goOn && b.GoOn()
	}
	if m.Total() >= cost.ManyTokens {
		if pre, found := net.CoversAtOnce(b.Init, t, m); found && !offer(pre, nil) {
			return false, nil
		}
	}
	err = net.Cpre(ctx, t, m, nil, offer)
	return goOn, err
}

// Explain implements cover.Explainer.
func (b *basis) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) {
	id, found := b.trie.Below(m)
	if !found {
		return cover.Fact{}, false
	}
	return cover.Fact{Uncoverable: b.tree.Nodes[id].marking}, true
}
