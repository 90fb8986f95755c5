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

// searchBatch takes one target at a time, as the LP does.
func searchBatch(ctx context.Context, w *worker) (answer *cover.Answer, err error) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < len(w.Targets) && answer == nil && err == nil && w.GoOn(); i++ {
		b := &batch{worker: w, random: random, target: w.Targets[i]}
		answer, err = b.visit(ctx, explore.None, batchNode{marking: w.Init})
		for answer == nil && err == nil && b.bytes < cost.TreeBytes && b.GoOn() && b.brokenCut(b.target) == nil {
			it, found := b.open.pop()
			if !found {
				break
			}
			if child := b.fire(it); len(child.steps) > 0 && b.visited.addMarking(child.marking) {
				b.count.Forward++
				answer, err = b.visit(ctx, it.node, child)
			}
		}
	}
	return answer, err
}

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

// visit adds a node, solves its LP, and queues the moves from it.
func (b *batch) visit(ctx context.Context, parent int32, n batchNode) (answer *cover.Answer, err error) {
	id := b.tree.Add(parent, n)
	b.Work += cost.Step
	if parent != explore.None {
		answer = b.witnessAt(n.marking, func() []proof.Step {
			return b.tree.Run(0, id, func(steps []proof.Step, id int32) []proof.Step { return append(steps, b.tree.Nodes[id].steps...) })
		})
	}
	result := lp.Result{Status: lp.Unfinished}
	for answer == nil && err == nil && result.Status == lp.Unfinished && b.GoOn() && b.brokenCut(b.target) == nil {
		result, err = b.solve(ctx, n.marking, b.target)
	}
	if err != nil || result.Status != lp.Feasible {
		return answer, err
	}
	estimate, used := 0.0, map[int]bool{}
	n.solution = bulk.SolutionOf(result.Lambda, b.program.Columns)
	for _, column := range n.solution {
		estimate += column.Times
		for _, t := range column.Transitions {
			used[t] = true
		}
	}
	push := func(q, step int) { b.open.queues[q].push(item{key: math.Round(estimate), node: id, step: int32(step)}) }
	for style := range bulk.Styles {
		push(0, ^style)
	}
	enabled := b.enabledAt(n.marking)
	for _, t := range enabled {
		push(2, t)
		if used[t] {
			push(1, t)
		}
	}
	b.tree.Nodes[id] = n
	b.bytes += 16 * int64(8+len(n.marking)+3*len(n.steps)+2*len(n.solution)+2*len(enabled))
	b.Work += cost.Push * int64(len(enabled)+len(used))
	return nil, nil
}
