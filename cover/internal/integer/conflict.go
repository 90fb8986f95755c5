package integer

import (
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A conflict is a list of cases that no run meets together, as a siphon or a trap shows. It is
// a nogood, like the learnt clause of a SAT solver: "u does not fire, and t does". The prover
// keeps those that were costly to find, for its later nodes and questions.
type conflict struct {
	kind   proof.LeafKind
	places petri.Marking // a token in each
	cases  []proof.Case
	// target, if not empty, limits the claim to the runs that cover it.
	target petri.Marking
}

// kind returns that of the leaf for a conflict that is found in this direction.
func (d direction) kind() proof.LeafKind {
	if d == backwards {
		return proof.Trap
	}
	return proof.Siphon
}

// fireAtMost adds the case that the transitions together fire at most so often.
func (c *conflict) fireAtMost(most int64, transitions ...int) {
	if len(transitions) > 0 {
		split := &proof.Split{Firings: plainSum(transitions), Most: most}
		c.cases = append(c.cases, proof.Case{Split: split})
	}
}

// fireAtLeast adds the case that the transitions together fire at least so often.
func (c *conflict) fireAtLeast(least int64, transitions ...int) {
	if len(transitions) > 0 {
		split := &proof.Split{Firings: plainSum(transitions), Most: least - 1}
		c.cases = append(c.cases, proof.Case{Split: split, Above: true})
	}
}

// endWithAtMost adds the case that the places together end with at most so many tokens.
func (c *conflict) endWithAtMost(most int64, places ...int) {
	if len(places) > 0 {
		split := &proof.Split{Tokens: plainSum(places), Most: most}
		c.cases = append(c.cases, proof.Case{Split: split})
	}
}

func plainSum(indexes []int) []proof.Term {
	terms := make([]proof.Term, len(indexes))
	for i, index := range indexes {
		terms[i] = proof.Term{Index: index, Factor: 1}
	}
	return terms
}

// meets reports whether x meets the case, which is on a plain sum.
func (x point) meets(c proof.Case) bool {
	terms, counts := c.Firings, x.firings
	if len(c.Tokens) > 0 {
		terms, counts = c.Tokens, x.tokens
	}
	// It counts down from the bound, as the sum could overflow.
	room := c.Most
	for _, term := range terms {
		room -= counts[term.Index]
		if room < 0 {
			return c.Above
		}
	}
	return !c.Above
}

// knownConflict returns one that has been kept and that x runs into, or nil.
func (s *search) knownConflict(x point) *conflict {
	s.Spend(4 * arcCost * int64(len(s.conflicts)))
	escapes := func(c proof.Case) bool { return !x.meets(c) }
	for _, c := range s.conflicts {
		if s.target.Covers(c.target) && !slices.ContainsFunc(c.cases, escapes) {
			return c
		}
	}
	return nil
}

// branchOnConflict sends a run out of the conflict by each of its cases in turn. For the cases
// A and B, the branches are "not A" and "A and not B". What is left, "A and B", is the leaf.
// The splits of the first cases have been made.
func (s *search) branchOnConflict(b branch, c *conflict, made []*proof.Split) (*tree, error) {
	if len(made) == len(c.cases) {
		ones := slices.Repeat([]int64{1}, len(made))
		return &tree{kind: c.kind, places: c.places, uses: made, factors: ones}, nil
	}
	next := c.cases[len(made)]
	split := new(*next.Split) // It is a copy, as a tree knows a split by its address.
	b.sums, b.age = nil, 0
	escape := proof.Case{Split: split, Above: !next.Above}
	return s.branchOn(b, escape, func(b branch) (*tree, error) {
		return s.branchOnConflict(b, c, append(made, split))
	})
}
