package invariant

import (
	"context"
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// NewTransferPairs is NewPairs for a net with transfers. It knows that a move leaves no
// token behind, so it is sharper than that of the relaxed net.
func NewTransferPairs(ctx context.Context, p *transfer.Problem) (*Pairs, error) {
	a, err := startPairs(&p.Problem)
	if err != nil {
		return nil, err
	}
	beside := make(bitset, len(a.s))
	for last, work := -1, 0; last != a.now; {
		last = a.now
		for i := range p.Transitions {
			t, moves := &p.Transitions[i], p.Effect(i).Moves
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			} else if work += (1 + len(t.Pre) + len(t.Post)) * len(a.s); work > maxPairWork {
				return nil, ErrTooLarge
			}
			if len(moves) == 0 {
				a.apply(t, beside)
			} else if a.findBeside(t.Pre, beside) {
				work += 8 * len(moves) * len(p.Places)
				a.applyMoves(t.Post, moves, beside)
			}
		}
	}
	return a, nil
}

// applyMoves adds what a firing gives, from the tokens that may be beside its guard.
func (a *Pairs) applyMoves(post petri.Marking, moves []transfer.Move, beside bitset) {
	// Each way that a token can go, and the tokens that stay where they are.
	var sends []transfer.Send
	staying := slices.Clone(beside)
	for _, move := range moves {
		staying[move.From>>6] &^= 1 << (move.From & 63)
		for i := 0; i < len(move.To) && beside.has(move.From); i++ {
			sends = append(sends, transfer.Send{From: move.From, To: move.To[i]})
		}
	}
	a.give(post, staying)
	for i, send := range sends {
		others := slices.Clone(staying)
		for w, word := range a.row(send.From) {
			others[w] &= word
		}
		for _, e := range post {
			others.set(e.Place)
		}
		for _, other := range sends[:i+1] {
			for k := 0; k < len(other.To) && a.row(send.From).has(other.From); k++ {
				others.set(other.To[k].Place)
			}
		}
		a.give(send.To, others)
	}
}
