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

// branchOnFraction splits a branch whose solution is fractional, so that neither side has that
// solution. It takes an integer sum whose value there is, say, 4.3, and the cases are "at most 4"
// and "at least 5".
func (s *search) branchOnFraction(b branch) (*tree, error) {
	// The basis is reduced again once each of its sums may have had a split.
	age, period := b.age-gomorySplits, len(s.net.Transitions)+1
	if age >= 0 && age%period == 0 && s.reducesBases() {
		var err error
		if b.sums, err = s.thinSums(b); err != nil {
			return nil, err
		}
	}
	b.age++
	split := s.fractionalSum(b)
	if split == nil {
		return nil, s.leaveOpen()
	}
	value := b.Evaluate(s.termsOf(split))
	floor := value.Floor()
	var fits bool
	if split.Most, fits = floor.Int64(); !fits {
		return nil, s.leaveOpen()
	}
	// The nearer side goes first, but a later try should not repeat the first.
	remainder := value.Num.Add(floor.Mul(value.Den).Neg())
	fractionalPart := simplex.Fraction{Num: remainder, Den: value.Den}.Float()
	threshold := 0.5
	if s.effort > 1 {
		threshold = s.random.Float64()
	}
	return s.branchOn(b, proof.Case{Split: split, Above: fractionalPart > threshold}, s.refute)
}

// fractionalSum returns a split, without its bound, whose sum is no integer in the solution. It
// returns nil if the factors are too large.
func (s *search) fractionalSum(b branch) *proof.Split {
	for _, sum := range b.sums {
		split := &proof.Split{Firings: sum}
		if !b.Evaluate(s.termsOf(split)).IsInteger() {
			return split
		}
	}
	// The shortest row gives the simplest split.
	best := -1
	for t := range s.net.Transitions {
		if !b.Value(t).IsInteger() && (best < 0 || len(b.Row(t)) < len(b.Row(best))) {
			best = t
		}
	}
	return s.gomorySplit(b, best)
}

// gomorySplit returns the sum behind Gomory's mixed-integer cut: a fractional firing count, less
// the nearest integer multiples of the terms in its row. If the row is x = 2.5 + 1.9·y, the sum is
// x − 2·y = 2.5 − 0.1·y. That is an integer, so it is at most 2, and y must be 5 or more.
func (s *search) gomorySplit(b branch, transition int) *proof.Split {
	n := len(s.net.Transitions)
	factors := map[int]simplex.Int{transition: simplex.Of(1)} // by firing count or place
	subtract := func(variable int, times simplex.Int) { factors[variable] = factors[variable].Add(times.Neg()) }
	for _, t := range b.Row(transition) {
		nearest := nearestInteger(t.Factor, b.Value(transition).Den)
		if nearest.Sign() == 0 {
			continue
		}
		if t.Variable < n {
			subtract(t.Variable, nearest)
			continue
		}
		place, c := s.meaning(b, t.Variable)
		if c == nil {
			subtract(s.tokens(place), nearest)
			continue
		}
		// But for a constant, the slack of a case is its sum, or for "at most" the negative of that.
		if !c.Above {
			nearest = nearest.Neg()
		}
		for _, inner := range s.termsOf(c.Split) {
			subtract(inner.Variable, inner.Factor.Mul(nearest))
		}
	}
	split := &proof.Split{}
	for _, v := range slices.Sorted(maps.Keys(factors)) {
		factor, fits := factors[v].Int64()
		switch {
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

func nearestInteger(numerator, denominator simplex.Int) simplex.Int {
	two := simplex.Of(2)
	return numerator.Mul(two).Add(denominator).Div(denominator.Mul(two))
}

// A slack that can pass wide counts as having that range, and one that is fixed as having narrow.
const (
	wide   = 1 << 20
	narrow = 1.0 / 64
)

// thinSums returns a basis of the integer sums of firing counts, those first that take the
// fewest values on the branch. This is branching on hyperplanes, as in Lenstra's algorithm.
//
// The polyhedron 0.2 ≤ x − y ≤ 0.8 is long and thin, and lies askew. To split on x or on y takes as
// many steps as those are large, while one split on x − y refutes it. To find such sums, each
// constraint is divided by the range of its slack, which makes the polyhedron about round. In
// that measure the basis of the lattice is reduced.
func (s *search) thinSums(b branch) ([][]proof.Term, error) {
	n := len(s.net.Transitions)
	// By transition, what one firing does to each variable, as a share of that one's range.
	vectors := make([][]float64, n)
	for t := range vectors {
		vectors[t] = make([]float64, b.Len())
	}
	for v := range b.Len() {
		most, err := b.Maximum(v, simplex.Of(wide))
		if err != nil {
			return nil, err
		}
		scale := 1 / math.Max(most.Float(), narrow)
		sum := s.sumOf(b, v)
		for _, term := range sum.Firings {
			vectors[term.Index][v] += scale * float64(term.Factor)
		}
		for _, term := range sum.Tokens {
			for _, t := range s.touching[term.Index] {
				transition := &s.net.Transitions[t]
				effect := transition.Post.At(term.Index) - transition.Pre.At(term.Index)
				vectors[t][v] += scale * float64(term.Factor) * float64(effect)
			}
		}
	}
	coordinates, flops := reduceBasis(vectors)
	s.Spend(flopCost * flops)
	sums := make([][]proof.Term, n)
	for i, factors := range coordinates {
		for t, factor := range factors {
			if factor != 0 {
				sums[i] = append(sums[i], proof.Term{Index: t, Factor: int64(factor)})
			}
		}
	}
	// The longest vector of the basis comes last, and the fewest steps along it fit in the polyhedron.
	slices.Reverse(sums)
	return sums, nil
}

// sumOf returns the sum that a variable of the branch is, but for its sign and a constant.
func (s *search) sumOf(b branch, variable int) *proof.Split {
	if variable < len(s.net.Transitions) {
		return &proof.Split{Firings: plainSum([]int{variable})}
	}
	place, c := s.meaning(b, variable)
	if c != nil {
		return c.Split
	}
	return &proof.Split{Tokens: plainSum([]int{place})}
}
