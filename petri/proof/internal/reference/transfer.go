package reference

import (
	"math/big"
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

// A transferNet has an effect for each transition. A firing takes Pre, makes all its moves
// at once, takes its debt, and gives Post.
type transferNet struct {
	net
	effects []transfer.Effect
}

func (n transferNet) accepts(p *proof.Proof) bool {
	if w := p.Witness; w != nil {
		return n.mayStartWith(w.Initial) && n.reachesItsTarget(w) && n.isAboveATarget(w.Target)
	}
	c := certificate{n.net, p.Certificate}
	if c.Certificate == nil || len(c.Covers) > 0 || len(c.Subnets) > 0 {
		return false
	}
	return c.holdsTheStart() &&
		c.excludesTargets() &&
		all(c.Cuts, c.isNeverRaised) &&
		all(c.Cuts, func(cut proof.Cut) bool { return n.isRaisedByNoMove(c, cut) }) &&
		all(c.Basis, func(b petri.Marking) bool { return n.excludesPredecessors(c, b) })
}

// reachesItsTarget is condition 2 on a witness, where each step is one firing.
func (n transferNet) reachesItsTarget(w *proof.Witness) bool {
	sends := make([][]transfer.Send, len(w.Steps))
	for _, choice := range w.Choices {
		if choice.Step > len(w.Steps) {
			return false
		}
		sends[choice.Step-1] = append(sends[choice.Step-1], choice.Send)
	}
	m := n.vector(n.Init).max(n.vector(w.Initial))
	for i, step := range w.Steps {
		t, effect := n.transitions[step.Transition], n.effects[step.Transition]
		if len(step.Body) > 0 || step.Times != 1 || !m.covers(t.pre) {
			return false
		}
		moved, ok := n.move(m.minus(t.pre), effect.Moves, sends[i])
		if !ok || !moved.covers(n.vector(effect.Debt)) {
			return false
		}
		m = moved.minus(n.vector(effect.Debt)).plus(t.post)
	}
	return m.covers(n.vector(w.Target))
}

// move returns the marking after the moves. The sends must say where each token goes that has a choice.
func (n transferNet) move(m vector, moves []transfer.Move, sends []transfer.Send) (moved vector, ok bool) {
	moved, used := m, 0
	for _, move := range moves {
		left := new(big.Int).Set(m[move.From])
		moved = moved.minus(n.unit(move.From).times(left))
		for _, send := range sends {
			if send.From == move.From && slices.ContainsFunc(move.To, func(to petri.Marking) bool { return slices.Equal(to, send.To) }) {
				used++
				left.Sub(left, big.NewInt(send.Tokens))
				moved = moved.plus(n.vector(send.To).times(big.NewInt(send.Tokens)))
			}
		}
		if left.Sign() < 0 || left.Sign() > 0 && len(move.To) > 1 {
			return nil, false
		}
		moved = moved.plus(n.vector(move.To[0]).times(left))
	}
	return moved, used == len(sends)
}

// excludesPredecessors is condition 3.
func (n transferNet) excludesPredecessors(c certificate, b petri.Marking) bool {
	for i, t := range n.transitions {
		lacking := n.vector(b).minus(t.post).positivePart().plus(n.vector(n.effects[i].Debt))
		if !n.excludesEachSupply(c, t.pre, lacking, n.effects[i].Moves) {
			return false
		}
	}
	return true
}

// excludesEachSupply adds tokens to m one by one, in each way that the moves can turn
// into the lacking ones. It reports whether all the markings that it ends in are excluded.
func (n transferNet) excludesEachSupply(c certificate, m, lacking vector, moves []transfer.Move) bool {
	if c.excludes(m) {
		return true // So is each marking with more tokens.
	}
	short := slices.IndexFunc(lacking, func(tokens *big.Int) bool { return tokens.Sign() > 0 })
	if short < 0 {
		return false
	}
	for place := range n.Places {
		for _, outcome := range outcomes(place, moves) {
			to := n.vector(outcome)
			if to[short].Sign() > 0 && !n.excludesEachSupply(c, m.plus(n.unit(place)), lacking.minus(to), moves) {
				return false
			}
		}
	}
	return true
}

// outcomes returns what a token in a place may become. Without a move, it stays.
func outcomes(place int, moves []transfer.Move) []petri.Marking {
	for _, move := range moves {
		if move.From == place {
			return move.To
		}
	}
	return []petri.Marking{{{Place: place, Tokens: 1}}}
}

// isRaisedByNoMove is what transfers add to condition 4.
func (n transferNet) isRaisedByNoMove(c certificate, cut proof.Cut) bool {
	y := n.vector(cut.Weights)
	for i, t := range n.transitions {
		for _, move := range n.effects[i].Moves {
			weighsNoMore := func(to petri.Marking) bool { return atMost(y.dot(n.vector(to)), y[move.From]) }
			if !all(move.To, weighsNoMore) && !c.excludes(t.pre.plus(n.unit(move.From))) {
				return false
			}
		}
	}
	return true
}
