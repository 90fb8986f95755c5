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

func join(split *proof.Split, atMost, above *tree) *tree {
	t := &tree{split: split, atMost: atMost, above: above}
	for _, used := range slices.Concat(atMost.uses, above.uses) {
		if used != split && !slices.Contains(t.uses, used) {
			t.uses = append(t.uses, used)
		}
	}
	return t
}

// farkasLeaf reads a leaf off the factors of an infeasible program. That the firing counts
// are not negative goes without saying there.
func (s *search) farkasLeaf(b branch, farkas []simplex.Term) (*tree, error) {
	var common simplex.Int
	n, firstTarget, firstCase := len(s.net.Transitions), s.tokens(len(s.net.Places)), b.Len()-len(b.path)
	farkas = slices.DeleteFunc(farkas, func(t simplex.Term) bool { return t.Variable < n })
	for _, t := range farkas {
		common = common.GCD(t.Factor)
	}
	for i := range farkas {
		farkas[i].Factor = farkas[i].Factor.Div(common)
	}
	if slices.ContainsFunc(farkas, func(t simplex.Term) bool { return t.Factor.Cmp(simplex.Of(largeFactor)) > 0 }) {
		if smaller, err := s.smallerFactors(b, farkas); err != nil {
			return nil, err
		} else if smaller != nil {
			farkas = smaller
		}
	}
	leaf := &tree{kind: proof.Farkas}
	var weights []petri.Entry
	for _, t := range farkas {
		switch factor, fits := t.Factor.Int64(); {
		case !fits:
			return s.miss()
		case t.Variable < firstTarget:
			weights = append(weights, petri.Entry{Place: t.Variable - n, Tokens: factor})
		case t.Variable < firstCase:
			weights = append(weights, petri.Entry{Place: s.target[t.Variable-firstTarget].Place, Tokens: factor})
		default:
			leaf.uses, leaf.factors = append(leaf.uses, b.path[t.Variable-firstCase].Split), append(leaf.factors, factor)
		}
	}
	var err error
	if leaf.places, err = petri.NewMarking(weights...); err != nil {
		return s.miss()
	}
	return leaf, nil
}

// largeFactor leaves room for the sum of two factors, which a place may get.
const largeFactor = 1<<62 - 1

// smallerFactors looks for other Farkas factors, on the same constraints or else on all. Those of
// a vertex are determinants, which pass 64 bits on a dozen places with large weights.
func (s *search) smallerFactors(b branch, farkas []simplex.Term) ([]simplex.Term, error) {
	plain := s.root()
	for _, c := range b.path {
		plain = s.with(plain, c)
	}
	var used []int
	for _, t := range farkas {
		used = append(used, t.Variable)
	}
	factors, err := s.roundedFactors(plain, used)
	if factors == nil && err == nil {
		return s.roundedFactors(plain, upTo(b.Len())[len(s.net.Transitions):])
	}
	return factors, err
}

// roundedFactors solves for the factors of some constraints, which are still in terms of the firing
// counts. Each sum must be negative by so much that it stays so when the factors are rounded up.
func (s *search) roundedFactors(plain branch, constraints []int) ([]simplex.Term, error) {
	n := len(s.net.Transitions)
	// There is a sum for each transition, and one for the constants.
	sums, margins := make([][]simplex.Term, n+1), make([]simplex.Int, n+1)
	margins[n] = simplex.Of(-1)
	for i, v := range constraints {
		for _, t := range append(slices.Clip(plain.Row(v)), simplex.Term{Variable: n, Factor: plain.Value(v).Num}) {
			if t.Factor.Sign() != 0 {
				sums[t.Variable] = append(sums[t.Variable], simplex.Term{Variable: i, Factor: t.Factor.Neg()})
			}
			if t.Factor.Sign() > 0 {
				margins[t.Variable] = margins[t.Variable].Add(t.Factor.Neg())
			}
		}
	}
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
		nodes, path = append(nodes, proof.Node{Split: t.split}), append(path, t.split)
		return t.above.appendNodes(t.atMost.appendNodes(nodes, path), path)
	}
	leaf := &proof.Leaf{Kind: t.kind, Places: t.places}
	for i, used := range t.uses {
		level := slices.Index(path, used)
		for len(leaf.Factors) <= level {
			leaf.Factors = append(leaf.Factors, 0)
		}
		leaf.Factors[level] = t.factors[i]
	}
	return append(nodes, proof.Node{Leaf: leaf})
}
