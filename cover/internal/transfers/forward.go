package transfers

import (
	"slices"

	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

// mostOutcomes of one firing are listed, where tokens have a choice.
const mostOutcomes = 16

// Successors returns some of the markings after t, which m must enable and may hold ω. A firing
// takes the inputs, moves the tokens that are left, takes the debt, and adds the outputs.
// Outcomes that overflow, or that cannot pay the debt, are left out.
func (n *Net) Successors(m petri.Marking, t int) (all []petri.Marking) {
	tr, effect := &n.Transitions[t], n.Effect(t)
	left, _ := markings.Fire(nil, m, &petri.Transition{Pre: tr.Pre}) // Nothing grows.
	isMoved := func(e petri.Entry) bool {
		return slices.ContainsFunc(effect.Moves, func(move transfer.Move) bool { return move.From == e.Place })
	}
	staying := slices.DeleteFunc(slices.Clone(left), isMoved)
	outcomes := []petri.Marking{staying}
	for _, move := range effect.Moves {
		outcomes = spread(nil, outcomes, move.To, left.At(move.From))
	}
	for _, m := range outcomes {
		if m.Covers(effect.Debt) {
			if next, fits := markings.Fire(nil, m, &petri.Transition{Pre: effect.Debt, Post: tr.Post}); fits {
				all = append(all, next)
			}
		}
	}
	return all
}

// spread appends to dst the outcomes with so many more tokens, shared among the choices. Two
// tokens with the choices a and b add 2a, a + b or 2b. The first choice gets as many as possible
// first, and the listing stops at about mostOutcomes. ω tokens give ω to every choice at once.
func spread(dst, outcomes, choices []petri.Marking, tokens int64) []petri.Marking {
	if len(choices) == 0 || tokens == 0 {
		return append(dst, outcomes...)
	}
	for n := tokens; n >= 0 && len(dst) < mostOutcomes && tokens-n < mostOutcomes; n-- {
		var sent []petri.Marking
		for _, m := range outcomes {
			if m, fits := plus(m, choices[0], n); fits {
				sent = append(sent, m)
			}
		}
		if tokens == proof.Omega {
			return spread(dst, sent, choices[1:], tokens)
		}
		dst = spread(dst, sent, choices[1:], tokens-n)
		if len(choices) == 1 {
			break
		}
	}
	return dst
}

// plus returns m + n·to, where n and the counts of m may be ω. It does not fit if a finite count
// would reach ω.
func plus(m, to petri.Marking, n int64) (sum petri.Marking, fits bool) {
	var entries []petri.Entry
	for _, e := range to {
		switch has := m.At(e.Place); {
		case n == proof.Omega || has == proof.Omega:
			e.Tokens = proof.Omega - has // Adding m below makes this exactly ω.
		case n > (proof.Omega-1-has)/e.Tokens:
			return nil, false
		default:
			e.Tokens *= n
		}
		entries = append(entries, e)
	}
	sum, err := petri.NewMarking(append(entries, m...)...)
	return sum, err == nil
}
