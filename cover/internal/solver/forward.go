package solver

import (
	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A forward is the tree of a forward search.
type forward struct {
	*worker
	*explore.KarpMiller
	next []petri.Marking
}

func newForward(w *worker) *forward {
	return &forward{w, explore.NewKarpMiller(w.Problem, w.Meter), make([]petri.Marking, 1)}
}

// successors returns the markings after t, which the node must enable. It leaves out those
// that overflow. On a plain net there is at most one, and it is valid until the next call.
func (f *forward) successors(node int32, t int) []petri.Marking {
	m := f.Nodes[node].Marking
	f.Work += 2*cost.Lookup + 2*cost.Word*int64(len(m))
	if net := f.cfg.Transfers; net != nil && t >= len(net.Transitions) {
		return nil // Only the relaxed net has it.
	} else if net != nil && !net.Effect(t).IsPlain() {
		all := net.Successors(m, t)
		f.Work += 8 * cost.Alloc * int64(1+len(all))
		return all
	}
	var fits bool
	if f.next[0], fits = markings.Fire(f.next[0][:0], m, &f.Transitions[t]); !fits {
		return nil
	}
	return f.next
}

// accelerated returns the node for a successor. With transfers no loop is accelerated, since
// a reset may undo what it gains.
func (f *forward) accelerated(parent int32, t int, m petri.Marking) explore.Node {
	child := explore.Node{Marking: m, Via: t}
	if f.cfg.Transfers == nil {
		f.Accelerate(parent, &child)
	}
	return child
}

// witness returns the way to the node if it covers a target, or nil.
func (f *forward) witness(node int32) *cover.Answer {
	a := f.witnessAt(f.Nodes[node].Marking, func() []proof.Step { return f.RunTo(node) })
	// With transfers a firing has several outcomes, so the run also needs the markings on its way.
	if a != nil && f.cfg.Transfers != nil {
		for _, n := range f.Path(nil, explore.None, f.Parent(node)) {
			a.Path = append(a.Path, f.Nodes[n].Marking)
		}
	}
	return a
}
