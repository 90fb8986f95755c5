package reference

import (
	"math/big"
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// This file checks witnesses and pumping sequences.

func (n net) acceptsWitness(w *proof.Witness) bool {
	return len(w.Choices) == 0 && n.mayStartWith(w.Initial) && n.reachesItsTarget(w) && n.isAboveATarget(w.Target)
}

// mayStartWith is condition 1 on a witness.
func (n net) mayStartWith(initial petri.Marking) bool {
	least := n.vector(n.Init)
	return all(initial, func(e petri.Entry) bool {
		difference := big.NewInt(e.Tokens).Cmp(least[e.Place])
		return difference == 0 || difference > 0 && slices.Contains(n.Parametric, e.Place)
	})
}

// reachesItsTarget is condition 2 on a witness.
func (n net) reachesItsTarget(w *proof.Witness) bool {
	start := n.vector(n.Init).max(n.vector(w.Initial))
	markings, ok := n.replay(start, w.Steps)
	return ok && last(markings).covers(n.vector(w.Target))
}

// isAboveATarget is condition 3 on a witness.
func (n net) isAboveATarget(m petri.Marking) bool {
	return slices.ContainsFunc(n.Targets, func(target petri.Marking) bool {
		return n.vector(m).covers(n.vector(target))
	})
}

func (n net) acceptsPumping(p *proof.Pumping) bool {
	markings, ok := n.replay(n.start(), p.Steps)
	return ok && n.mayStartWith(p.Initial) && last(markings)[p.Place] == nil
}

func last(markings []vector) vector { return markings[len(markings)-1] }

// replay returns the start and the marking after each outermost step, if they can all fire.
func (n net) replay(m vector, steps []proof.Step) (markings []vector, ok bool) {
	markings = []vector{m}
	for _, step := range steps {
		need, effect := n.summary(step)
		if !m.covers(need) {
			return nil, false
		}
		m = m.plus(effect)
		if step.Times == proof.Pump {
			for place, change := range effect {
				if change.Sign() < 0 && m[place] != nil {
					return nil, false
				}
				if change.Sign() > 0 {
					m[place] = nil
				}
			}
		}
		markings = append(markings, m)
	}
	return markings, true
}

// summary returns the least marking from which a step can fire, and what it adds. A
// pumped step counts once.
func (n net) summary(step proof.Step) (need, effect vector) {
	need, effect = n.vector(nil), n.vector(nil)
	if len(step.Body) == 0 {
		t := n.transitions[step.Transition]
		need, effect = t.pre, t.delta()
	}
	for _, inner := range step.Body {
		innerNeed, innerEffect := n.summary(inner)
		need = need.max(innerNeed.minus(effect))
		effect = effect.plus(innerEffect)
	}
	if step.Times == proof.Pump {
		return need, effect
	}
	// The last repetition needs most, as those before it have drained some places.
	drain := n.vector(nil).minus(effect).positivePart()
	return need.plus(drain.times(big.NewInt(step.Times - 1))), effect.times(big.NewInt(step.Times))
}
