package proof

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/pcover/pcover/petri"
)

// A Refutation is a branch-and-cut proof that no run covers Marking. A run has integer firing
// counts x ≥ 0, and ends in the marking m_init + Cx. The tree divides all such x into cases,
// and each leaf shows that its case holds no run that covers Marking.
type Refutation struct {
	Marking petri.Marking
	// Tree is in preorder: after a split come the nodes of its case "at most", and then
	// those of its case "above".
	Tree []Node
}

// A Node is either a split or a leaf.
type Node struct {
	Split *Split
	Leaf  *Leaf
}

// A Split compares a sum of firing counts and of tokens at the end with Most. The sum is an
// integer, so it is at most Most, or at least Most + 1.
type Split struct {
	Firings, Tokens []Term
	Most            int64
}

// A Term is a multiple of the count of a transition or a place. Terms are by increasing index.
type Term struct {
	Index  int
	Factor int64
}

// A Case is one side of a split.
type Case struct {
	*Split
	Above bool
}

// A Leaf gives the reason why no run meets all the cases on the way to it.
type Leaf struct {
	Kind LeafKind
	// Places holds the weights of a Farkas leaf, and 1 for each place of a siphon or a trap.
	Places petri.Marking
	// Factors has a number for each case from the root down, or for the first few. A case
	// with the factor 0 is not used.
	Factors []int64
}

// A LeafKind is a kind of reason.
type LeafKind string

// The kinds of leaf.
const (
	Farkas LeafKind = "farkas" // a weighted sum of the inequalities has no solution
	Siphon LeafKind = "siphon" // some places do not let a run get under way
	Trap   LeafKind = "trap"   // some places do not let a run end as it must
)

// Walk visits each leaf with the cases on the way to it, unless the nodes are not a tree.
func (r *Refutation) Walk(visit func(path []Case, leaf *Leaf) error) error {
	var path []Case
	for i, node := range r.Tree {
		switch {
		case (node.Split == nil) == (node.Leaf == nil):
			return fmt.Errorf("node %d is not either a split or a leaf", i+1)
		case i > 0 && len(path) == 0:
			return fmt.Errorf("node %d comes after the last case", i+1)
		case node.Split != nil:
			path = append(path, Case{Split: node.Split})
			continue
		case len(node.Leaf.Factors) > len(path) || slices.ContainsFunc(node.Leaf.Factors, func(f int64) bool { return f < 0 }):
			return fmt.Errorf("node %d has a negative factor, or more factors than there are splits above it", i+1)
		}
		if err := visit(path, node.Leaf); err != nil {
			return fmt.Errorf("node %d: %w", i+1, err)
		}
		for len(path) > 0 && path[len(path)-1].Above {
			path = path[:len(path)-1]
		}
		if len(path) > 0 {
			path[len(path)-1].Above = true
		}
	}
	if len(path) > 0 || len(r.Tree) == 0 {
		return errors.New("a case has no leaf")
	}
	return nil
}

// An equation is the state equation of a subnet.
type equation struct {
	*petri.Problem
	changes [][]Term // by place: what each transition adds to it
}

func newEquation(p *petri.Problem) *equation {
	q := &equation{p, make([][]Term, len(p.Places))}
	for i, t := range p.Transitions {
		for _, e := range t.Pre {
			q.changes[e.Place] = append(q.changes[e.Place], Term{i, -e.Tokens})
		}
		for _, e := range t.Post {
			q.changes[e.Place] = append(q.changes[e.Place], Term{i, e.Tokens})
		}
	}
	return q
}

func (q *equation) check(ctx context.Context, r *Refutation) error {
	for i, node := range r.Tree {
		if s := node.Split; s != nil && (!increasing(indexesOf(s.Firings), len(q.Transitions)) || !increasing(indexesOf(s.Tokens), len(q.Places))) {
			return fmt.Errorf("node %d is malformed", i+1)
		}
	}
	return r.Walk(func(path []Case, leaf *Leaf) error {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err := q.ValidateMarking(leaf.Places); err != nil {
			return err
		}
		if leaf.Kind == Farkas {
			return q.checkFarkas(r.Marking, path, leaf)
		}
		small, err := leaf.Question(q.Problem, r.Marking, path)
		if err != nil {
			return err
		}
		return checkUncoverable(ctx, small, len(leaf.Places))
	})
}

func indexesOf(terms []Term) []int {
	indexes := make([]int, len(terms))
	for i, term := range terms {
		indexes[i] = term.Index
	}
	return indexes
}

// checkFarkas adds up "the run ends above m" for the weighted places, and the cases with their
// factors. That gives tokens·(m_init + Cx) + firings·x ≥ least. No x ≥ 0 satisfies this if
// x = 0 does not, and no firing adds to the left side.
func (q *equation) checkFarkas(m petri.Marking, path []Case, leaf *Leaf) error {
	tokens, firings, least := sums{}, sums{}, dot(leaf.Places, m)
	for _, e := range leaf.Places {
		tokens[e.Place] = big.NewInt(e.Tokens)
	}
	for i, factor := range leaf.Factors {
		if factor == 0 {
			continue
		}
		c := path[i]
		times, bound := big.NewInt(-factor), big.NewInt(c.Most)
		if c.Above {
			times.Neg(times)
			bound.Add(bound, big.NewInt(1))
		}
		tokens.add(times, c.Tokens)
		firings.add(times, c.Firings)
		least.Add(least, bound.Mul(bound, times))
	}
	var start, product big.Int
	for place, weight := range tokens {
		firings.add(weight, q.changes[place])
		start.Add(&start, product.Mul(weight, big.NewInt(q.Init.At(place))))
	}
	if start.Cmp(least) >= 0 {
		return fmt.Errorf("its sum must reach %s, and starts at %s", least, &start)
	}
	for _, t := range slices.Sorted(maps.Keys(firings)) {
		if firings[t].Sign() > 0 {
			return fmt.Errorf("transition %q adds %s to its sum", q.Transitions[t].Name, firings[t])
		}
	}
	return nil
}

// A sums is a sparse vector of exact integers.
type sums map[int]*big.Int

func (s sums) add(times *big.Int, terms []Term) {
	var product big.Int
	for _, term := range terms {
		if s[term.Index] == nil {
			s[term.Index] = new(big.Int)
		}
		s[term.Index].Add(s[term.Index], product.Mul(times, big.NewInt(term.Factor)))
	}
}
