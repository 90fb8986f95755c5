package solver

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/bulk"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// batch searches forwards by the LP. From each marking it solves the state
// inequation, and tries to fire the solution in bulk (package bulk), which takes time
// logarithmic in the counts. Single firings get it past what the LP does
// not see, such as a token that must be borrowed.
type batch struct {
	*worker
	random  *rand.Rand
	target  petri.Marking
	tree    explore.Tree[batchNode]
	visited hashSet
	// open holds the firings in bulk, the single firings that the LP uses, and all of them.
	open  alternation
	bytes int64
}

type batchNode struct {
	marking  petri.Marking
	steps    []proof.Step  // from its parent
	solution bulk.Solution // of the LP from here
}

// The queues of batch.
const (
	bulkSteps = iota
	stepsOfSolution
	singleSteps
)

// searchBatch takes one target at a time, as the LP does. It can only find a run, so when it has
// tried all targets it gives up. A hard target keeps it from the later ones, which other techniques see.
func searchBatch(ctx context.Context, w *worker) (*cover.Answer, error) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, target := range w.Targets {
		b := &batch{worker: w, random: random, target: target}
		if answer, err := b.run(ctx); answer != nil || err != nil || !w.GoOn() {
			return answer, err
		}
	}
	return nil, nil
}

// run is best-first search for one target. The best node is the one whose solution has the fewest firings.
func (b *batch) run(ctx context.Context) (*cover.Answer, error) {
	answer, err := b.visit(ctx, explore.None, batchNode{marking: b.Init})
	for answer == nil && err == nil && b.bytes < cost.TreeBytes && b.isWorthwhile() {
		it, found := b.open.pop()
		if !found {
			break
		}
		if child := b.fire(it); len(child.steps) > 0 && b.visited.addMarking(child.marking) {
			b.count.Forward++
			answer, err = b.visit(ctx, it.node, child)
		}
	}
	return answer, err
}

// isWorthwhile reports whether to go on. Another worker may have refuted the target meanwhile.
func (b *batch) isWorthwhile() bool { return b.GoOn() && b.brokenCut(b.target) == nil }

// fire makes the firing of an item or, if its step is negative, fires in bulk in the style that is its complement.
func (b *batch) fire(it item) (child batchNode) {
	parent := &b.tree.Nodes[it.node]
	if it.step < 0 {
		quotas := parent.solution.Quotas(bulk.Style(^it.step), b.random)
		firing := bulk.Firing{Net: &b.Net, Start: parent.marking, Target: b.target, Quotas: quotas, Rounds: bulk.ManyRounds}
		child.marking, child.steps = firing.Fire(b.Meter)
	} else if m, err := b.Transitions[it.step].Fire(parent.marking); err == nil {
		child.marking, child.steps = m, []proof.Step{{Transition: int(it.step), Times: 1}}
	}
	b.Work += cost.Step + cost.Alloc + cost.Lookup*int64(len(child.marking))
	return child
}

// visit adds a node. Unless that covers a target, it solves the LP from there.
func (b *batch) visit(ctx context.Context, parent int32, n batchNode) (*cover.Answer, error) {
	id := b.tree.Add(parent, n)
	b.Work += cost.Step
	if answer := b.witnessAt(n.marking, func() []proof.Step { return b.runTo(id) }); answer != nil {
		return answer, nil
	}
	result := lp.Result{Status: lp.Unfinished}
	for result.Status == lp.Unfinished && b.isWorthwhile() {
		var err error
		if result, err = b.solve(ctx, n.marking, b.target); err != nil {
			return nil, err
		}
	}
	if result.Status == lp.Feasible {
		b.tree.Nodes[id].solution = bulk.SolutionOf(result.Lambda, b.program.Columns)
		b.queueSteps(id)
	}
	return nil, nil
}

// runTo returns the steps from the start to a node.
func (b *batch) runTo(id int32) []proof.Step {
	return b.tree.Run(0, id, func(steps []proof.Step, node int32) []proof.Step {
		return append(steps, b.tree.Nodes[node].steps...)
	})
}

// queueSteps queues what can be fired from a node, under the number of firings in its solution.
func (b *batch) queueSteps(id int32) {
	n := &b.tree.Nodes[id]
	firings, inSolution := 0.0, map[int]bool{}
	for _, column := range n.solution {
		firings += column.Times
		for _, t := range column.Transitions {
			inSolution[t] = true
		}
	}
	push := func(queue, step int) {
		b.open.queues[queue].push(item{key: math.Round(firings), node: id, step: int32(step)})
	}
	for style := range bulk.Styles {
		push(bulkSteps, ^style) // A negative step stands for a style, and any other for a transition.
	}
	enabled := b.enabledAt(n.marking)
	for _, t := range enabled {
		push(singleSteps, t)
		if inSolution[t] {
			push(stepsOfSolution, t)
		}
	}
	// This roughly counts the node and its items, in units of two words.
	b.bytes += 16 * int64(8+len(n.marking)+3*len(n.steps)+2*len(n.solution)+2*len(enabled))
	b.Work += cost.Push * int64(len(enabled)+len(inSolution))
}
