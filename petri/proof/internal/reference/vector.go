package reference

import (
	"math/big"
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A vector has an integer for each place, or nil for ω. No function changes one that
// it is given, nor its integers.
type vector []*big.Int

func zeros(size int) vector { return slices.Repeat(vector{new(big.Int)}, size) }

// vectorOf writes out the zeros that a marking leaves out.
func vectorOf(m petri.Marking, places int) vector {
	v := zeros(places)
	for _, e := range m {
		v[e.Place] = big.NewInt(e.Tokens)
	}
	return v
}

func omegaCount(tokens int64) *big.Int {
	if tokens == proof.Omega {
		return nil
	}
	return big.NewInt(tokens)
}

// atMost reports whether a ≤ b, where ω is above every number.
func atMost(a, b *big.Int) bool {
	return b == nil || a != nil && a.Cmp(b) <= 0
}

// covers reports whether v ≥ w.
func (v vector) covers(w vector) bool {
	for i := range v {
		if !atMost(w[i], v[i]) {
			return false
		}
	}
	return true
}

func (v vector) equals(w vector) bool { return v.covers(w) && w.covers(v) }

// plus returns v + w, where w has no ω. An ω in v stays.
func (v vector) plus(w vector) vector {
	sum := make(vector, len(v))
	for i := range v {
		if v[i] != nil {
			sum[i] = new(big.Int).Add(v[i], w[i])
		}
	}
	return sum
}

func (v vector) minus(w vector) vector { return v.plus(w.times(big.NewInt(-1))) }

func (v vector) times(k *big.Int) vector {
	product := make(vector, len(v))
	for i := range v {
		product[i] = new(big.Int).Mul(k, v[i])
	}
	return product
}

// max returns the larger of v and w in each place.
func (v vector) max(w vector) vector {
	larger := make(vector, len(v))
	for i := range v {
		larger[i] = v[i]
		if atMost(v[i], w[i]) {
			larger[i] = w[i]
		}
	}
	return larger
}

// positivePart returns max(0, v).
func (v vector) positivePart() vector { return v.max(zeros(len(v))) }

// dot returns v·m. That is ω if m has ω in a place that v weighs.
func (v vector) dot(m vector) *big.Int {
	sum := new(big.Int)
	for i, weight := range v {
		if weight.Sign() == 0 {
			continue
		}
		if m[i] == nil {
			return nil
		}
		sum.Add(sum, new(big.Int).Mul(weight, m[i]))
	}
	return sum
}

// on returns the part of v on some places, in their order.
func (v vector) on(places []int) vector {
	part := make(vector, len(places))
	for i, place := range places {
		part[i] = v[place]
	}
	return part
}
