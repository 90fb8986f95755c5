package integer

import (
	"maps"
	"math"
	"slices"

	"github.com/pcover/pcover/cover/internal/simplex"
	"github.com/pcover/pcover/petri/proof"
)

const (
	// gomorySplits come before a basis is reduced, as a few are often enough.
	gomorySplits = 2
	// maxLattice is the most transitions for which a basis is reduced, in cubic time or more.
	maxLattice = 40
	// smallLattice is the most for which that takes no longer than a few nodes.
	smallLattice = 12
)

// reducesBases reports whether this search splits along a reduced basis. That suits large counts.
// But with many transitions it is slow, and Gomory's splits alone often give a smaller tree, so
// there the efforts take turns.
func (s *search) reducesBases() bool {
	n := len(s.net.Transitions)
	return n <= smallLattice || n <= maxLattice && s.effort%2 == 1
}

// round splits a branch whose solution is fractional, so that neither side has that solution.
func (s *search) round(b branch) (*tree, error) {
	n := len(s.net.Transitions)
	if since := b.age - gomorySplits; since >= 0 && since%(n+1) == 0 && s.reducesBases() {
		var err error
		if b.sums, err = s.thinSums(b); err != nil {
			return nil, err
		}
	}
	b.age++
	split, value := s.fractionalSum(b)
	if split == nil {
		return s.miss()
	}
	floor := value.Floor()
	var fits bool
	if split.Most, fits = floor.Int64(); !fits {
		return s.miss()
	}
	// The nearer side goes first, but a later try should not repeat the first.
	part := simplex.Fraction{Num: value.Num.Add(floor.Mul(value.Den).Neg()), Den: value.Den}.Float()
	threshold := 0.5
	if s.effort > 1 {
		threshold = s.random.Float64()
	}
	return s.fork(b, proof.Case{Split: split, Above: part > threshold}, s.refute)
}

// fractionalSum returns a split without its bound, and the value of its sum. The split is
// nil if its factors are too large.
func (s *search) fractionalSum(b branch) (*proof.Split, simplex.Fraction) {
	for _, sum := range b.sums {
		split := &proof.Split{Firings: sum}
		if value := b.Evaluate(s.termsOf(split)); !value.IsInteger() {
			return split, value
		}
	}
	best := -1
	for t := range s.net.Transitions {
		if !b.Value(t).IsInteger() && (best < 0 || len(b.Row(t)) < len(b.Row(best))) {
			best = t
		}
	}
	split := s.gomorySplit(b, best)
	if split == nil {
		return nil, simplex.Fraction{}
	}
	return split, b.Evaluate(s.termsOf(split))
}

// gomorySplit returns the sum behind Gomory's mixed-integer cut: a fractional firing count,
// less the nearest integer multiples of the terms in its row. Each slack is an integer too.
func (s *search) gomorySplit(b branch, transition int) *proof.Split {
	n, firstTarget, firstCase := len(s.net.Transitions), s.tokens(len(s.net.Places)), b.Len()-len(b.path)
	den, two := b.Value(transition).Den, simplex.Of(2)
	factors := map[int]simplex.Int{transition: simplex.Of(1)}
	for _, t := range b.Row(transition) {
		nearest := t.Factor.Mul(two).Add(den).Div(den.Mul(two))
		switch {
		case nearest.Sign() == 0:
		case t.Variable < firstTarget:
			factors[t.Variable] = factors[t.Variable].Add(nearest.Neg())
		case t.Variable < firstCase:
			v := s.tokens(s.target[t.Variable-firstTarget].Place)
			factors[v] = factors[v].Add(nearest.Neg())
		default:
			c := b.path[t.Variable-firstCase]
			if c.Above {
				nearest = nearest.Neg()
			}
			for _, inner := range s.termsOf(c.Split) {
				factors[inner.Variable] = factors[inner.Variable].Add(inner.Factor.Mul(nearest))
			}
		}
	}
	split := &proof.Split{}
	for _, v := range slices.Sorted(maps.Keys(factors)) {
		switch factor, fits := factors[v].Int64(); {
		case !fits:
			return nil
		case factor == 0:
		case v < n:
			split.Firings = append(split.Firings, proof.Term{Index: v, Factor: factor})
		default:
			split.Tokens = append(split.Tokens, proof.Term{Index: v - n, Factor: factor})
		}
	}
	s.Spend(stateCost * int64(len(factors)))
	return split
}

// A slack that can pass wide counts as having that range, and one that is fixed as having narrow.
const (
	wide   = 1 << 20
	narrow = 1.0 / 64
)

// thinSums returns a basis of the integer sums of firing counts, those first that take the
// fewest values on the branch. To split on a single count can take as many steps as the count
// is large, where the polyhedron is long and thin and lies askew.
//
// Each constraint is divided by the range of its slack, which makes the polyhedron about round.
// In that measure the basis of the lattice is reduced, as in Lenstra's algorithm.
func (s *search) thinSums(b branch) ([][]proof.Term, error) {
	n := len(s.net.Transitions)
	constraints := make([]*proof.Split, 0, b.Len())
	for t := range n {
		constraints = append(constraints, &proof.Split{Firings: plainSum([]int{t})})
	}
	for place := range s.net.Places {
		constraints = append(constraints, &proof.Split{Tokens: plainSum([]int{place})})
	}
	for _, e := range s.target {
		constraints = append(constraints, constraints[n+e.Place])
	}
	for _, c := range b.path {
		constraints = append(constraints, c.Split)
	}
	vectors := make([][]float64, n)
	for t := range vectors {
		vectors[t] = make([]float64, len(constraints))
	}
	for v, c := range constraints {
		most, err := b.Maximum(v, simplex.Of(wide))
		if err != nil {
			return nil, err
		}
		scale := 1 / math.Max(most.Float(), narrow)
		for _, term := range c.Firings {
			vectors[term.Index][v] += scale * float64(term.Factor)
		}
		for _, term := range c.Tokens {
			for _, t := range s.touching[term.Index] {
				transition := &s.net.Transitions[t]
				vectors[t][v] += scale * float64(term.Factor) * float64(transition.Post.At(term.Index)-transition.Pre.At(term.Index))
			}
		}
	}
	coordinates, flops := reduceBasis(vectors)
	s.Spend(flopCost * flops)
	sums := make([][]proof.Term, n)
	for i, factors := range coordinates {
		for t, factor := range factors {
			if factor != 0 {
				sums[n-1-i] = append(sums[n-1-i], proof.Term{Index: t, Factor: int64(factor)})
			}
		}
	}
	return sums, nil
}
