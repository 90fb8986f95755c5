package integer

import (
	"slices"

	"github.com/pcover/pcover/cover/internal/simplex"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A tree is a part of a refutation. It knows the splits above it by their addresses, as
// those that it does not use may still be dropped.
type tree struct {
	uses []*proof.Split // of those above it

	// A tree is a split,
	split         *proof.Split
	atMost, above *tree
	// or a leaf with a factor for each split that it uses.
	kind    proof.LeafKind
	places  petri.Marking
	factors []int64
}

// holdsWithout reports whether there is a tree, and it uses neither case of a split above it.
func (t *tree) holdsWithout(split *proof.Split) bool {
	return t != nil && !slices.Contains(t.uses, split)
}

// join returns the tree that has one for each case of a split.
func join(split *proof.Split, atMost, above *tree) *tree {
	t := &tree{split: split, atMost: atMost, above: above}
	for _, used := range slices.Concat(atMost.uses, above.uses) {
		if used != split && !slices.Contains(t.uses, used) {
			t.uses = append(t.uses, used)
		}
	}
	return t
}

// farkasLeaf reads a leaf off the Farkas factors of an infeasible program. Each constraint times its factor
// adds up to a contradiction, such as 0 ≥ 1. A leaf has a factor for each place and case that takes part. If
// one does not fit in 64 bits, the node stays open.
func (s *search) farkasLeaf(b branch, farkas []simplex.Term) (*tree, error) {
	// That the firing counts are not negative goes without saying in a leaf.
	farkas = slices.DeleteFunc(farkas, func(t simplex.Term) bool { return t.Variable < len(s.net.Transitions) })
	divideByGCD(farkas)
	if slices.ContainsFunc(farkas, func(t simplex.Term) bool { return t.Factor.Cmp(simplex.Of(largeFactor)) > 0 }) {
		smaller, err := s.smallerFactors(b, farkas)
		if err != nil {
			return nil, err
		}
		if smaller != nil {
			farkas = smaller
		}
	}
	leaf := &tree{kind: proof.Farkas}
	var weights []petri.Entry
	for _, t := range farkas {
		factor, fits := t.Factor.Int64()
		if !fits {
			return nil, s.leaveOpen()
		}
		if place, c := s.meaning(b, t.Variable); c == nil {
			weights = append(weights, petri.Entry{Place: place, Tokens: factor})
		} else {
			leaf.uses = append(leaf.uses, c.Split)
			leaf.factors = append(leaf.factors, factor)
		}
	}
	var err error
	if leaf.places, err = petri.NewMarking(weights...); err != nil {
		return nil, s.leaveOpen()
	}
	return leaf, nil
}

func divideByGCD(terms []simplex.Term) {
	var common simplex.Int
	for _, t := range terms {
		common = common.GCD(t.Factor)
	}
	for i := range terms {
		terms[i].Factor = terms[i].Factor.Div(common)
	}
}

// largeFactor leaves room for the sum of two factors, which a place may get.
const largeFactor = 1<<62 - 1

// smallerFactors looks for Farkas factors that fit in 64 bits, and returns nil if it finds none. The
// simplex gives exact ones, and with large weights on a dozen places those have dozens of digits. Rounded
// ones that leave a margin are mostly far smaller. It tries the same constraints first, and then all.
func (s *search) smallerFactors(b branch, farkas []simplex.Term) ([]simplex.Term, error) {
	unpivoted := s.root()
	for _, c := range b.path {
		unpivoted = s.with(unpivoted, c)
	}
	var used []int
	for _, t := range farkas {
		used = append(used, t.Variable)
	}
	factors, err := s.roundedFactors(unpivoted, used)
	if factors != nil || err != nil {
		return factors, err
	}
	// The variables are the firing counts, and then one for each constraint.
	allConstraints := upTo(b.Len())[len(s.net.Transitions):]
	return s.roundedFactors(unpivoted, allConstraints)
}

// roundedFactors finds Farkas factors for some constraints by a linear program of their own, and
// rounds them up. The branch has had no pivot, so each constraint is in terms of the firing counts.
//
// With the factors, the constraints must add up to one in which no firing count has a positive
// factor, and the constant is negative. Rounding adds up to 1 to each factor, so each of those
// sums needs a margin: the total of its positive terms.
func (s *search) roundedFactors(unpivoted branch, constraints []int) ([]simplex.Term, error) {
	// There is a sum for each transition, and a last one for the constants.
	constant := len(s.net.Transitions)
	sums := make([][]simplex.Term, constant+1)
	margins := make([]simplex.Int, constant+1)
	margins[constant] = simplex.Of(-1)
	for i, v := range constraints {
		terms := append(slices.Clip(unpivoted.Row(v)), simplex.Term{Variable: constant, Factor: unpivoted.Value(v).Num})
		for _, t := range terms {
			if t.Factor.Sign() != 0 {
				sums[t.Variable] = append(sums[t.Variable], simplex.Term{Variable: i, Factor: t.Factor.Neg()})
			}
			if t.Factor.Sign() > 0 {
				margins[t.Variable] = margins[t.Variable].Add(t.Factor.Neg())
			}
		}
	}
	// The unknowns of this program are the factors. Each sum was negated, so "at least 0" says that it keeps its margin.
	dual := simplex.New(len(constraints), s.Meter)
	for i, sum := range sums {
		dual.Require(margins[i], sum)
	}
	if infeasible, err := dual.Solve(); infeasible != nil || err != nil {
		return nil, err
	}
	var factors []simplex.Term
	for i, v := range constraints {
		if value := dual.Value(i); value.Num.Sign() > 0 {
			factors = append(factors, simplex.Term{Variable: v, Factor: value.Floor().Add(simplex.Of(1))})
		}
	}
	return factors, nil
}

// appendNodes writes the tree in preorder, below the given splits.
func (t *tree) appendNodes(nodes []proof.Node, path []*proof.Split) []proof.Node {
	if t.split != nil {
		path = append(path, t.split)
		nodes = append(nodes, proof.Node{Split: t.split})
		nodes = t.atMost.appendNodes(nodes, path)
		return t.above.appendNodes(nodes, path)
	}
	leaf := &proof.Leaf{Kind: t.kind, Places: t.places}
	for i, used := range t.uses {
		// A proof lists the factors by the depth of their splits, with 0 for a split that is not used.
		level := slices.Index(path, used)
		for len(leaf.Factors) <= level {
			leaf.Factors = append(leaf.Factors, 0)
		}
		leaf.Factors[level] = t.factors[i]
	}
	return append(nodes, proof.Node{Leaf: leaf})
}
