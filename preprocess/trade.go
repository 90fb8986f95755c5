package preprocess

import (
	"math"
	"slices"

	"github.com/pcover/pcover/petri"
)

// This file holds the arithmetic of agglomeration: tokens in one place are traded for a marking.

// trade returns m with n tokens of the place exchanged for n copies of meaning. Tokens beyond
// the largest count are lost, which can only make a marking look easier to cover.
func trade(m petri.Marking, place int, n int64, meaning petri.Marking) petri.Marking {
	return combine(m, meaning, func(at int, has, gets int64) int64 {
		if at == place {
			return has - n
		}
		return addProduct(has, n, gets)
	})
}

// tradeBack undoes a trade in a part of its result. It returns a least part of m that gives
// as much, and how many of the traded tokens that part uses.
func tradeBack(part, m petri.Marking, traded petri.Entry, meaning petri.Marking) (before petri.Marking, used int64) {
	for _, e := range meaning {
		if lacking := part.At(e.Place) - m.At(e.Place); lacking > 0 {
			used = max(used, (lacking-1)/e.Tokens+1)
		}
	}
	if used == 0 {
		return part, 0
	}
	rest := combine(part, meaning, func(_ int, needs, gets int64) int64 { return needs - addProduct(0, used, gets) })
	tokens := petri.Marking{{Place: traded.Place, Tokens: used}}
	return combine(rest, tokens, func(_ int, x, y int64) int64 { return x + y }), used
}

// union returns the least marking that covers a and b.
func union(a, b petri.Marking) petri.Marking {
	return combine(a, b, func(_ int, x, y int64) int64 { return max(x, y) })
}

// combine applies a function to the counts of each place that a or b marks, and keeps the positive results.
func combine(a, b petri.Marking, count func(place int, inA, inB int64) int64) petri.Marking {
	out := make(petri.Marking, 0, len(a)+len(b))
	for len(a) > 0 || len(b) > 0 {
		var place int
		var inA, inB int64
		takeA := len(b) == 0 || len(a) > 0 && a[0].Place <= b[0].Place
		takeB := len(a) == 0 || len(b) > 0 && b[0].Place <= a[0].Place
		if takeA {
			place, inA, a = a[0].Place, a[0].Tokens, a[1:]
		}
		if takeB {
			place, inB, b = b[0].Place, b[0].Tokens, b[1:]
		}
		if tokens := count(place, inA, inB); tokens > 0 {
			out = append(out, petri.Entry{Place: place, Tokens: tokens})
		}
	}
	return slices.Clip(out)
}

// addProduct returns sum + a·b, or the largest count if that is less. None is negative.
func addProduct(sum, a, b int64) int64 {
	if b > 0 && a > (math.MaxInt64-sum)/b {
		return math.MaxInt64
	}
	return sum + a*b
}
