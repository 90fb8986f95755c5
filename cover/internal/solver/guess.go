package solver

import (
	"cmp"
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// guess is a backward search that generalises. Before it keeps a marking, it
// shrinks it as far as no known reachable marking covers it, and guesses that
// the result is uncoverable too. Small markings make a small basis. A guess that
// turns out wrong is withdrawn, but it was refuted by a new reachable marking,
// one step nearer to a target. So the same loop finds short proofs and long
// witnesses. Bfc's target widening and Cubicle's BRAB work on this idea.
//
// Say that the target is crit1=1, crit2=1, idle3=1. Some sample covers each of its places, but none
// covers crit1 and crit2 together. So it keeps just that pair, which stands for the target and for
// every other marking with both.
//
// An item is an obligation: a target, or a predecessor of a guess, that must be
// excluded. When none is left, the guesses that stand are inductive.
type guess struct {
	*basis
	queue   queue
	samples *forward       // reachable markings, of which none covers a target or a guess
	index   *explore.Above // of the samples

	meets   [][]item // by guess: the obligations that it meets, or nil if it is withdrawn
	dropped int      // guesses withdrawn since the last sweep

	frontier []int32 // samples whose successors are not all known
	turn     int
	from     int32 // the sample that is being explored
	enabled  []int // and its transitions that are left
}

const (
	// Sampling and the LP each take up to one part in so many of the work.
	samplingPart, lpPart = 4, 4
	// After a sweep, so many times its work must pass before the next.
	sweepPause = 8
)

func newGuess(w *worker) *guess {
	g := &guess{basis: newBasis(w), queue: queue{lifo: true}, samples: newForward(w), frontier: []int32{0}}
	sample := func(i int) petri.Marking { return g.samples.Nodes[i].Marking }
	g.index = explore.NewAbove(len(w.Places), sample, w.Meter)
	g.index.Add(sample(0))
	return g
}

// searchGuess meets obligations until none is left. In between, it collects samples and sweeps.
func searchGuess(ctx context.Context, w *worker) (answer *cover.Answer, err error) {
	g := newGuess(w)
	g.start(ctx, g.push) // The targets are the first obligations.
	var samplingWork, nextSweep int64
	for answer == nil && err == nil && g.GoOn() {
		g.Work += cost.Step
		before := g.Work
		bytes := g.samples.Bytes + g.index.Bytes
		// Half of the room is kept for the samples that refute wrong guesses.
		canSample := len(g.frontier)+len(g.enabled) > 0 && bytes < cost.TreeBytes/2
		switch {
		case g.queue.len() == 0: // All obligations are met, so no target is coverable.
			return &cover.Answer{Basis: g.basis}, nil
		case bytes > cost.TreeBytes: // It gives up.
			return nil, nil
		case canSample && samplingPart*samplingWork < g.Work:
			answer = g.sample()
			samplingWork += g.Work - before
		case g.dropped > 0 && g.Work > nextSweep:
			g.sweep()
			nextSweep = g.Work + sweepPause*(g.Work-before)
		default:
			answer, err = g.meet(ctx, g.queue.pop())
		}
	}
	return answer, err
}

// push queues an obligation, and reports whether its guess needs its other obligations too. It does
// not if the start covers this one, for then the guess is wrong.
func (g *guess) push(_ context.Context, it item, m petri.Marking) bool {
	g.Work += cost.Push
	it.key = g.remoteness(m)
	g.queue.push(it)
	return it.key > 0
}

// sample adds a successor of a sample. It takes the oldest and the newest sample in
// turn: the first gives breadth, and the second follows up on a wrong guess.
func (g *guess) sample() *cover.Answer {
	if len(g.enabled) > 0 {
		t := g.enabled[0]
		g.enabled = g.enabled[1:]
		return g.reach(g.from, t, g.samples.successors(g.from, t)...)
	}
	g.turn++
	if g.turn%2 == 0 {
		g.from, g.frontier = g.frontier[0], g.frontier[1:]
	} else {
		g.from, g.frontier = g.frontier[len(g.frontier)-1], g.frontier[:len(g.frontier)-1]
	}
	g.enabled = slices.Clone(g.enabledAt(g.samples.Nodes[g.from].Marking))
	return nil
}

// reach keeps the new successors of a sample, and withdraws the guesses that they cover.
func (g *guess) reach(node int32, t int, successors ...petri.Marking) *cover.Answer {
	for _, m := range successors {
		next := g.samples.accelerated(node, t, m)
		if g.index.Any(m) {
			continue
		}
		child := g.samples.Keep(node, next)
		g.index.Add(m)
		g.count.Forward++
		g.frontier = append(g.frontier, child)
		g.withdrawBelow(m)
		if answer := g.samples.witness(child); answer != nil {
			return answer
		}
	}
	return nil
}

// withdrawBelow withdraws the guesses that a reachable marking covers. The obligations that they met are open again.
func (g *guess) withdrawBelow(m petri.Marking) {
	for wrong, found := g.below(m); found; wrong, found = g.below(m) {
		for _, it := range g.meets[wrong] {
			it.key = -1 // These go first: the new sample may well refute the next guess up.
			g.queue.push(it)
		}
		g.withdraw(wrong)
		g.dropped++
	}
}

// withdraw takes a guess out of the basis, which makes its own obligations moot.
func (g *guess) withdraw(id int) {
	g.trie.Remove(g.tree.Nodes[id].marking)
	g.meets[id], g.tree.Nodes[id].marking = nil, nil
	g.count.Basis--
	g.Work += cost.Step
}

// isMoot reports whether the obligation is that of a guess that has been withdrawn.
func (g *guess) isMoot(it item) bool { return it.node != explore.None && g.meets[it.node] == nil }

// meet excludes the marking of an obligation, or finds that it is coverable.
func (g *guess) meet(ctx context.Context, it item) (*cover.Answer, error) {
	if g.isMoot(it) {
		return nil, nil
	}
	p, err := g.resolve(it)
	if err != nil || g.brokenCut(p.marking) != nil {
		return nil, err
	}
	if id, found := g.below(p.marking); found { // A guess that stands excludes it.
		g.meets[id] = append(g.meets[id], it)
		return nil, nil
	}
	if sample, covered := g.index.Find(p.marking, 0); covered {
		return g.disprove(it, int32(sample), p.via)
	}
	// The LP may refute it for good, but is asked only while it keeps to its part of the work.
	if g.cfg.LP && g.untilLP() <= 0 && lpPart*g.lpWork < g.Work {
		if result, err := g.refute(ctx, p.marking); result.Status == lp.Refuted || err != nil {
			return nil, err
		}
	}
	if in, err := g.othersAdmit(ctx, p.marking); !in || err != nil {
		return nil, err
	}
	if markings.Covers(g.init, p.marking) { // The first sample stops one token short of the largest count.
		return nil, petri.ErrOverflow
	}
	// Nothing excludes the marking, so a part of it becomes a new guess.
	p.marking = g.shrink(p.marking)
	g.meets = append(g.meets, []item{it})
	g.Work += 2 * cost.Step
	return nil, g.expand(ctx, it.node, p, g.push)
}

// disprove fires t from a sample that covers the obligation, which refutes the guess behind that.
func (g *guess) disprove(it item, sample int32, t int) (*cover.Answer, error) {
	answer := g.reach(sample, t, g.samples.successors(sample, t)...)
	// Where tokens have a choice, not all outcomes are listed. But the guess is below one.
	if m := g.tree.Nodes[it.node].marking; answer == nil && !g.isMoot(it) && g.cfg.Transfers != nil && m.Total() < proof.Omega {
		answer = g.reach(sample, t, m)
	}
	if answer == nil && !g.isMoot(it) {
		return nil, petri.ErrOverflow // The guess still stands, so the successor did not fit in 64 bits.
	}
	return answer, nil
}

// shrink returns a minimal marking below m that no sample covers. It keeps the places that are
// remote from the start, which are the likeliest reason why m cannot be covered.
func (g *guess) shrink(m petri.Marking) petri.Marking {
	nearestFirst := slices.Clone(m)
	slices.SortStableFunc(nearestFirst, func(a, b petri.Entry) int {
		return cmp.Compare(g.remoteness(petri.Marking{a}), g.remoteness(petri.Marking{b}))
	})
	g.Work += cost.Push * int64(len(m))
	m = slices.Clone(m)
	var without petri.Marking
	for _, e := range nearestFirst {
		i := slices.Index(m, e)
		without = append(without[:0], m[:i]...)
		without = append(without, m[i+1:]...)
		if g.index.Any(without) {
			g.lessen(m, i)
		} else {
			m, without = without, m // The place is not needed. The old slice is room for the next try.
		}
	}
	return m
}

// lessen lowers entry i of m, by bisection, to the least count at which no sample covers m.
func (g *guess) lessen(m petri.Marking, i int) {
	covered, uncovered := int64(0), m[i].Tokens
	for uncovered-covered > 1 {
		m[i].Tokens = covered + (uncovered-covered)/2
		if g.index.Any(m) {
			covered = m[i].Tokens
		} else {
			uncovered = m[i].Tokens
		}
	}
	m[i].Tokens = uncovered
}

// sweep withdraws the guesses that no target depends on any more, as a mark-and-sweep collector
// frees memory. A target or a guess uses the guesses that meet its obligations.
func (g *guess) sweep() {
	uses := make([][]int32, len(g.meets)+1) // by node + 1, so that the targets are at 0
	for id, obligations := range g.meets {
		g.meets[id] = slices.DeleteFunc(obligations, g.isMoot)
		for _, it := range g.meets[id] {
			uses[it.node+1] = append(uses[it.node+1], int32(id))
		}
		g.Work += cost.Arc + 2*cost.Lookup*int64(len(obligations))
	}
	needed := make([]bool, len(g.meets))
	for stack := uses[0]; len(stack) > 0; {
		id := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !needed[id] {
			needed[id] = true
			stack = append(stack, uses[id+1]...)
		}
	}
	for id := range needed {
		if !needed[id] && g.meets[id] != nil {
			g.withdraw(id)
		}
	}
	g.dropped = 0
}
