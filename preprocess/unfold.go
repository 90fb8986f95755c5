package preprocess

import (
	"context"
	"math"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// An unfolder lifts facts through a fusion. The facts after it say nothing of the removed
// places, so it trades each token there for one of its meanings, and then asks them.
//
//   - After post-agglomeration the token can become any of its meanings. So a marking is
//     uncoverable if it is for some choice.
//   - After pre-agglomeration the token has come from one of its meanings. So a marking is
//     uncoverable if it is for every choice.
//
// Say that h: a → p and f: p + b → c were fused, and that a + d is uncoverable. Then so is
// p + d, since p can only have come from a. The markings that are excluded in this way are
// closed under predecessors in the net before, as a certificate needs.
//
// A cut stays a cut. It gives a removed place the weight of its heaviest meaning in the first
// case, and of its lightest in the second. Trees are not lifted.
type unfolder struct {
	*fusion
	after []cover.Explainer
	// plain holds the results of plainMeanings, by place.
	plain map[int][]petri.Marking
	// meantBy lists, by place, the removed places that have it in a meaning. It is made on first use.
	meantBy [][]int
	// lastCut is the last cut that was found for the present marking.
	lastCut *proof.Cut
	// trades counts down what may still be tried for it.
	trades int
}

// maxTrades limits the work on one marking, which is exponential in its tokens.
const maxTrades = 4096

// Explain implements cover.Explainer.
func (u *unfolder) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	u.lastCut, u.trades = nil, maxTrades+len(m)
	part, excluded := u.exclude(ctx, m)
	if !excluded {
		return cover.Fact{}, false
	}
	if u.lastCut != nil {
		if cut := u.liftCut(u.lastCut); cut != nil && cuts.Dot(cut.Weights, m) > uint64(cut.Bound) {
			return cover.Fact{Cut: cut}, true
		}
	}
	return cover.Fact{Uncoverable: part}, true
}

// exclude reports whether m is uncoverable by the facts, and returns a part of it that is so too.
func (u *unfolder) exclude(ctx context.Context, m petri.Marking) (part petri.Marking, excluded bool) {
	tokens, found := u.nextToTrade(m)
	if !found {
		return u.ask(ctx, m)
	}
	meanings := u.plainMeanings(tokens.Place)
	if len(meanings) > 1 {
		tokens.Tokens = 1 // Each token has a choice of its own.
	}
	needsAll := u.removed[tokens.Place].waits
	for _, meaning := range meanings {
		u.trades--
		if u.trades < 0 || ctx.Err() != nil {
			return nil, false
		}
		traded, excluded := u.exclude(ctx, trade(m, tokens.Place, tokens.Tokens, meaning))
		if !excluded && needsAll {
			return nil, false
		}
		if !excluded {
			continue
		}
		untraded, used := tradeBack(traded, m, tokens, meaning)
		if !needsAll || used == 0 {
			return untraded, true
		}
		part = union(part, untraded)
	}
	return part, needsAll
}

// nextToTrade returns an entry of m in a removed place. Those without a choice go first.
// The choices are made in the order of the removals, as each may depend on those before it.
func (u *unfolder) nextToTrade(m petri.Marking) (next petri.Entry, found bool) {
	for _, e := range m {
		switch gone := u.removed[e.Place]; {
		case gone == nil:
		case len(gone.meanings) == 1:
			return e, true
		case !found || gone.rank < u.removed[next.Place].rank:
			next, found = e, true
		}
	}
	return next, found
}

// plainMeanings returns the meanings of a place, with all trades made that have no choice.
// They are remembered, or each token in a long chain would be moved along all of it.
func (u *unfolder) plainMeanings(place int) []petri.Marking {
	if meanings, known := u.plain[place]; known {
		return meanings
	}
	meanings := slices.Clone(u.removed[place].meanings)
	for i, meaning := range meanings {
		for _, e := range meaning {
			if gone := u.removed[e.Place]; gone != nil && len(gone.meanings) == 1 {
				meanings[i] = trade(meanings[i], e.Place, e.Tokens, u.plainMeanings(e.Place)[0])
			}
		}
	}
	u.plain[place] = meanings
	return meanings
}

// ask is exclude for a marking without removed places.
func (u *unfolder) ask(ctx context.Context, m petri.Marking) (part petri.Marking, excluded bool) {
	for _, source := range u.after {
		switch fact, found := source.Explain(ctx, m); {
		case !found || fact.Subnet != nil:
		case fact.Cut == nil:
			return fact.Uncoverable, true
		default:
			u.lastCut = fact.Cut
			weighsNothing := func(e petri.Entry) bool { return fact.Cut.Weights.At(e.Place) == 0 }
			return slices.DeleteFunc(slices.Clone(m), weighsNothing), true
		}
	}
	return nil, false
}

// liftCut gives weights to the removed places. It returns nil if one does not fit.
func (u *unfolder) liftCut(cut *proof.Cut) *proof.Cut {
	weights := make(map[int]int64, len(cut.Weights))
	for _, e := range cut.Weights {
		weights[e.Place] = e.Tokens
	}
	entries := slices.Clone(cut.Weights)
	for _, place := range u.leadingTo(cut.Weights) {
		var sums []int64
		for _, meaning := range u.removed[place].meanings {
			sum := int64(0)
			for _, e := range meaning {
				sum = addProduct(sum, weights[e.Place], e.Tokens)
			}
			sums = append(sums, sum)
		}
		weight := slices.Max(sums)
		if u.removed[place].waits {
			weight = slices.Min(sums)
		}
		if weight == math.MaxInt64 {
			return nil
		}
		weights[place] = weight
		entries = append(entries, petri.Entry{Place: place, Tokens: weight})
	}
	all, err := petri.NewMarking(entries...)
	if err != nil {
		return nil
	}
	return &proof.Cut{Weights: all, Bound: cut.Bound}
}

// leadingTo returns the removed places whose tokens may be traded for some in a place of m. No
// other can get a weight, so a small cut takes little work. The last to be removed comes first.
func (u *unfolder) leadingTo(m petri.Marking) []int {
	if u.meantBy == nil {
		u.meantBy = make([][]int, len(u.removed))
		for _, place := range u.order {
			for _, e := range slices.Concat(u.removed[place].meanings...) {
				u.meantBy[e.Place] = append(u.meantBy[e.Place], place)
			}
		}
	}
	var found []int
	seen := map[int]bool{}
	visit := func(meant int) {
		for _, place := range u.meantBy[meant] {
			if !seen[place] {
				seen[place] = true
				found = append(found, place)
			}
		}
	}
	for _, e := range m {
		visit(e.Place)
	}
	for i := 0; i < len(found); i++ {
		visit(found[i])
	}
	slices.SortFunc(found, func(p, q int) int { return u.removed[q].rank - u.removed[p].rank })
	return found
}
