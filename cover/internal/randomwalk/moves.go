package randomwalk

import (
	"math/big"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A move is a transition, or a step of a run that was followed. Transitions have the first numbers.
type move struct {
	delta []petri.Change
	fires []int
	step  *proof.Step // unless it is a transition
}

// moveOf returns the move of a step. A single firing is its transition. Any other step becomes a
// new move with the step's total effect, so that a replay need not go through its firings.
func (w *Walker) moveOf(step proof.Step) (int32, error) {
	if len(step.Body) == 0 && step.Times == 1 {
		return int32(step.Transition), nil
	}
	whole, err := runs.Summary(w.net, step)
	added := move{delta: whole.Delta(), step: &step}
	runs.Each([]proof.Step{step}, func(t int, _ *big.Int) { added.fires = append(added.fires, t) })
	w.meter.Work += 4 * cost.Step * int64(len(added.fires))
	w.moves = append(w.moves, added)
	return int32(len(w.moves) - 1), err
}

// appendStep appends a node of the tree to a run.
func (w *Walker) appendStep(steps []proof.Step, node int32) []proof.Step {
	n := w.tree.Nodes[node]
	if step := w.moves[n.move].step; step != nil {
		return append(steps, *step)
	}
	return append(steps, proof.Step{Transition: int(n.move), Times: n.times})
}

// apply changes the marking by so many times a move. A pumped move puts ω where it changes a count.
func (w *Walker) apply(m int32, times int64) {
	move := &w.moves[m]
	if move.step == nil || move.step.Times != proof.Pump {
		w.state.Apply(move.delta, times)
		return
	}
	for _, c := range move.delta {
		w.state.Tokens[c.Place] = proof.Omega
	}
}

// woken takes in a transition that is enabled. If it has never fired, it is fired and taken
// back. The walk may choose otherwise, and a later one will then go on from there.
func (w *Walker) woken(t int32) {
	w.ready = append(w.ready, t)
	if !w.Fired[t] && w.state.Most(t) > 0 {
		w.apply(t, 1)
		w.note(t, 1)
		w.apply(t, -1)
	}
}

// wakeAll finds the enabled transitions after any change. A disabled transition sleeps on one of the
// places that it lacks, as a clause does on a watched literal. So it is enough to look at those that
// were awake, and at those that sleep on a marked place.
func (w *Walker) wakeAll() {
	ready := w.ready
	w.ready = ready[:0]
	for _, t := range ready {
		if !w.state.Sleeps(t) {
			w.woken(t)
		}
	}
	w.meter.Work += int64(len(w.start))
	for place, tokens := range w.state.Tokens {
		if tokens > 0 {
			w.state.WakeAt(place, w.woken)
		}
	}
}
