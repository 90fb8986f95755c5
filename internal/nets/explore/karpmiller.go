package explore

import (
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// LookBack is how many ancestors a marking is compared with, so that deep trees stay cheap.
const LookBack = 200

// A KarpMiller is a part of the Karp-Miller tree: reachable markings, with proof.Omega in
// the places that a loop on the way can pump.
type KarpMiller struct {
	Tree[Node]
	Bytes int64 // of memory
	meter *cost.Meter
}

// A Node is a marking with the transition that led to it.
type Node struct {
	Marking petri.Marking
	Via     int
	Loops   []int32 // the ancestors that it was accelerated by
	support uint64
}

// NewKarpMiller returns a tree whose node 0 is the start. It counts its work on the meter.
func NewKarpMiller(p *petri.Problem, meter *cost.Meter) *KarpMiller {
	k := &KarpMiller{meter: meter}
	k.Keep(None, Node{Marking: petri.Dense(markings.Start(p)...)})
	return k
}

// Keep adds a node, with a copy of its marking.
func (k *KarpMiller) Keep(parent int32, n Node) int32 {
	n.Marking, n.support = slices.Clone(n.Marking), markings.Support(n.Marking)
	k.Bytes += 16 * int64(len(n.Marking)+6)
	k.meter.Work += cost.Alloc + cost.Arc*int64(len(n.Marking))
	return k.Add(parent, n)
}

// Accelerate puts ω where the marking of a new child is above that of an ancestor.
func (k *KarpMiller) Accelerate(parent int32, child *Node) {
	m, support := child.Marking, markings.Support(child.Marking)
	for a, left := parent, LookBack; a != None && left > 0; a, left = k.parents[a], left-1 {
		k.meter.Work += 2 * cost.Word
		ancestor := &k.Nodes[a]
		if ancestor.support&^support != 0 {
			continue
		}
		k.meter.Work += cost.Arc + int64(len(m))
		if !m.Covers(ancestor.Marking) {
			continue
		}
		grew := false
		for i, e := range m {
			if e.Tokens != proof.Omega && e.Tokens > ancestor.Marking.At(e.Place) {
				m[i].Tokens, grew = proof.Omega, true
			}
		}
		if grew {
			child.Loops = append(child.Loops, a)
		}
	}
}

// RunTo returns the steps from the start to a node, with a pumped step for each acceleration.
func (k *KarpMiller) RunTo(node int32) []proof.Step {
	once := func(steps []proof.Step, n int32) []proof.Step {
		return append(steps, proof.Step{Transition: k.Nodes[n].Via, Times: 1})
	}
	return k.Run(0, node, func(steps []proof.Step, n int32) []proof.Step {
		steps = once(steps, n)
		for _, ancestor := range k.Nodes[n].Loops {
			// Inner loops are left out of the body: what they fill is ω by now.
			steps = append(steps, proof.Step{Body: k.Run(ancestor, n, once), Times: proof.Pump})
		}
		return steps
	})
}
