package solver

import (
	"context"
	"math"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// root, as the node of an item, says that its step is the index of a target.
const root = -1

// A basis is the markings that a backward search has kept, each with the step
// that leads from it towards a target.
type basis struct {
	net      *net
	trie     antichain.Trie
	markings []petri.Marking
	origins  []item
	buf      petri.Marking
}

// marking computes the marking of an item. It is valid until the next call.
func (b *basis) marking(it item) (m, changed petri.Marking, err error) {
	if it.node == root {
		return b.net.Targets[it.step], b.net.Targets[it.step], nil
	}
	t := &b.net.Transitions[it.step]
	b.buf, err = t.Cpre(b.buf, b.markings[it.node])
	return b.buf, t.Pre, err
}

func (b *basis) add(m petri.Marking, origin item) int32 {
	b.trie.Add(m, len(b.markings))
	b.markings, b.origins = append(b.markings, slices.Clone(m)), append(b.origins, origin)
	return int32(len(b.markings) - 1)
}

// Explain implements cover.Explainer.
func (b *basis) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) {
	id, found := b.trie.Below(m)
	if !found {
		return cover.Fact{}, false
	}
	return cover.Fact{Uncoverable: b.markings[id]}, true
}

// A ranking says which marking a backward search takes next.
type ranking int

const (
	byTokensOldest ranking = iota
	byTokensNewest
	byDistance
	byEstimate
)

// backward is the paper's search with a priority queue in place of rounds.
type backward struct {
	*pruner
	basis
	order   ranking
	stepper *stepper
	queue   queue
	pushed  int64
	// The last marking of the basis is being expanded: these are the transitions that
	// are left, and the LP's duals for it.
	left  []int
	price []float64
}

func newBackward(n *net, order ranking) *backward {
	b := &backward{pruner: n.newPruner(), basis: basis{net: n}, order: order, stepper: n.newStepper()}
	for i, target := range n.Targets {
		if b.admits(target, target) {
			b.push(item{node: root, step: int32(i)}, target, nil)
		}
	}
	return b
}

func (b *backward) spent() int64 { return b.pruner.spent() + 25*b.trie.Visits }

// push queues the item, whose marking is m. price holds the LP's duals for the
// marking that m is a predecessor of, if there are any.
func (b *backward) push(it item, m petri.Marking, price []float64) {
	n := b.pruner.net
	b.pushed++
	b.work += 60
	it.tie = -b.pushed
	switch b.order {
	case byDistance:
		it.key = n.remoteness(m, n.distance())
	case byEstimate:
		// Equal estimates are common, and the relaxed distance tells them apart.
		remoteness := n.remoteness(m, n.distance())
		it.key = remoteness / (remoteness + 1000) / 2
		if price != nil {
			it.key += math.Round(dot(price, m) - dot(price, n.Init))
		}
	case byTokensOldest:
		it.key, it.tie = float64(m.Total()), b.pushed
	default:
		it.key = float64(m.Total())
	}
	b.queue.push(it)
}

func dot(price []float64, m petri.Marking) float64 {
	sum := 0.0
	for _, e := range m {
		sum += price[e.Place] * float64(e.Tokens)
	}
	return sum
}

func (b *backward) advance(ctx context.Context) (*cover.Answer, error) {
	if len(b.left) > 0 {
		return b.expand()
	}
	if len(b.queue) == 0 {
		return &cover.Answer{Basis: &b.basis}, nil
	}
	b.work += 250
	it := b.queue.pop()
	m, _, err := b.marking(it)
	if err != nil || b.trie.Contains(m) {
		return nil, err
	}
	if b.brokenCut(m) != nil {
		b.count.Pruned++
		return nil, nil
	}
	var result lp.Result
	// The others leave the LP to the search by estimate, unless they search alone.
	if n := b.pruner.net; b.order == byEstimate || n.cfg.LP && n.searches == 1 {
		if result, err = b.refute(ctx, m, it.node == root); result.Status == lp.Unfinished {
			b.queue.push(it)
		}
		if err != nil || result.Status == lp.Unfinished || result.Status == lp.Refuted {
			return nil, err
		}
	}
	if in, err := b.othersAdmit(ctx, m); !in || err != nil {
		return nil, err
	}
	b.count.Basis++
	b.work += 300 + 60*int64(len(m))
	b.add(m, it)
	b.left, b.price = b.stepper.producersOf(m), result.Price
	return b.expand()
}

// expand stops after a slice of work, since a wide marking can take very long.
func (b *backward) expand() (*cover.Answer, error) {
	for end := b.work + slice; len(b.left) > 0 && b.work < end; b.left = b.left[1:] {
		b.count.Generated++
		it := item{node: int32(len(b.markings) - 1), step: int32(b.left[0])}
		m, changed, err := b.marking(it)
		switch {
		case err != nil:
			return nil, err
		case markings.Covers(b.pruner.net.init, m):
			return b.witness(it), nil
		case b.admits(m, changed):
			b.push(it, m, b.price)
		}
	}
	return nil, nil
}

func (b *backward) witness(it item) *cover.Answer {
	a := &cover.Answer{Coverable: true}
	for ; it.node != root; it = b.origins[it.node] {
		a.Steps = append(a.Steps, proof.Step{Transition: int(it.step), Times: 1})
	}
	a.Target = int(it.step)
	return a
}
