package integer

import (
	"errors"
	"slices"

	"github.com/pcover/pcover/cover/internal/simplex"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// The limits of a search at the least effort.
const (
	firstNodes = 64
	firstDepth = 48
)

// These two end a search before its tree is complete.
var (
	errFired   = errors.New("a solution has been fired")
	errGivenUp = errors.New("the search has reached its limits")
)

// A search is the branch and bound for one marking.
type search struct {
	*Prover
	target petri.Marking
	effort Effort
	nodes  int // that are left to visit
	// Once a node stays open there can be no tree, but the search goes on to look for a run.
	// It may leave so many more nodes open.
	openNodes  int
	run        []proof.Step
	workBefore int64 // what the meter showed at the start
}

// A branch is the linear program of a node. Its variables are, in this order: the firing counts,
// the tokens at the end, a slack for each place of the target, and a slack for each case.
type branch struct {
	*simplex.Dictionary
	path []proof.Case
	// sums are the directions to split along, and age counts the splits since the last conflict.
	sums [][]proof.Term
	age  int
}

// root returns the branch of all solutions that cover the target, before any pivot.
func (s *search) root() branch {
	d := s.equation.Clone()
	for _, e := range s.target {
		d.Require(simplex.Of(-e.Tokens), []simplex.Term{{Variable: s.tokens(e.Place), Factor: simplex.Of(1)}})
	}
	return branch{Dictionary: d}
}

// with returns the branch for one more case.
func (s *search) with(b branch, c proof.Case) branch {
	b.Dictionary = b.Clone()
	b.path = append(slices.Clip(b.path), c)
	sum, most := s.termsOf(c.Split), simplex.Of(c.Most)
	if c.Above { // sum − (most + 1) ≥ 0
		b.Require(most.Add(simplex.Of(1)).Neg(), sum)
		return b
	}
	for i := range sum { // most − sum ≥ 0
		sum[i].Factor = sum[i].Factor.Neg()
	}
	b.Require(most, sum)
	return b
}

// meaning returns what a variable of the branch, other than a firing count, stands for: the
// tokens in a place at the end, or else the slack of a case. The slack of a place of the
// target counts as its tokens, from which it differs by a constant.
func (s *search) meaning(b branch, variable int) (place int, c *proof.Case) {
	firstTarget := s.tokens(len(s.net.Places))
	firstCase := firstTarget + len(s.target)
	switch {
	case variable < firstTarget:
		return variable - s.tokens(0), nil
	case variable < firstCase:
		return s.target[variable-firstTarget].Place, nil
	}
	return 0, &b.path[variable-firstCase]
}

// termsOf returns the sum of a split, in the variables of a branch.
func (s *search) termsOf(split *proof.Split) []simplex.Term {
	terms := make([]simplex.Term, 0, len(split.Firings)+len(split.Tokens))
	for _, t := range split.Firings {
		terms = append(terms, simplex.Term{Variable: t.Index, Factor: simplex.Of(t.Factor)})
	}
	for _, t := range split.Tokens {
		terms = append(terms, simplex.Term{Variable: s.tokens(t.Index), Factor: simplex.Of(t.Factor)})
	}
	return terms
}

// A point is a solution of a linear program, rounded up.
type point struct {
	firings, tokens []int64
	integral        bool
}

// pointOf returns the solution of a branch that has been solved, if its counts fit in 64 bits.
func (s *search) pointOf(b branch) (x point, fits bool) {
	n := len(s.net.Transitions)
	counts := make([]int64, n+len(s.net.Places))
	x = point{firings: counts[:n], tokens: counts[n:], integral: true}
	for v := range counts {
		value := b.Value(v)
		if value.Num.Sign() == 0 {
			continue
		}
		count := value.Floor()
		if !value.IsInteger() {
			count = count.Add(simplex.Of(1))
			x.integral = false
		}
		if counts[v], fits = count.Int64(); !fits {
			return x, false
		}
	}
	return x, true
}

// refute returns the tree for a branch, or nil if some of it stays open. Its steps are those
// in the comment of the package.
func (s *search) refute(b branch) (*tree, error) {
	s.nodes--
	if !s.Spend(nodeCost + arcCost*s.size) {
		return nil, ErrStopped
	}
	if s.nodes < 0 {
		return nil, errGivenUp
	}
	farkas, err := b.Solve()
	if err != nil {
		return nil, err
	}
	if farkas != nil { // The program is infeasible, and these factors say why.
		return s.farkasLeaf(b, farkas)
	}
	x, fits := s.pointOf(b)
	if !fits || len(b.path) > s.effort.grows(firstDepth) {
		return nil, s.leaveOpen()
	}
	// A conflict is a set of cases that no run meets, and to branch on one is sound whatever x is. So the
	// rounded solution will do to choose it. One from an earlier node goes first. No split of it is made yet, hence the nil.
	if c := s.knownConflict(x); c != nil {
		return s.branchOnConflict(b, c, nil)
	}
	if c := s.conflictBySiphon(x); c != nil {
		return s.branchOnConflict(b, c, nil)
	}
	// A prover that only explains an invariant has fewer rules. Without Rounding it may not assume
	// whole firings, and without Counting it neither fires nor projects a solution.
	if !x.integral && s.rules&Rounding != 0 {
		return s.branchOnFraction(b)
	}
	if !x.integral || s.rules&Counting == 0 {
		return nil, s.leaveOpen()
	}
	return s.fireOrRefute(b, x)
}

// fireOrRefute tries the cheap ways to fire an integer solution, then to show that it is no
// run, and then the costly way to fire it.
func (s *search) fireOrRefute(b branch, x point) (*tree, error) {
	if s.run = s.fireInBulk(x); s.run != nil {
		return nil, errFired
	}
	if s.run = s.fireByBacktracking(x); s.run != nil {
		return nil, errFired
	}
	if c := s.conflictByProjection(x); c != nil {
		s.conflicts = append(s.conflicts, c)
		return s.branchOnConflict(b, c, nil)
	}
	if s.run = s.fireFromBothEnds(x); s.run != nil {
		return nil, errFired
	}
	if err := s.leaveOpen(); err != nil {
		return nil, err
	}
	return nil, s.increment(b, x)
}

// leaveOpen counts a node that has neither a tree nor a run. It returns an error if the search
// should end there, as it should at once if the rules let it look for no run.
func (s *search) leaveOpen() error {
	s.openNodes--
	if s.openNodes < 0 || s.rules&Counting == 0 {
		return errGivenUp
	}
	return nil
}

// increment looks for a run among the solutions that fire some transition more often than x,
// like the increment constraints of Wimmel and Wolf. The least solution may fire only t, which
// needs a token that it gives back. A larger one also fires u, which lends that token.
func (s *search) increment(b branch, x point) error {
	for _, t := range s.random.Perm(len(x.firings)) {
		count := x.firings[t]
		// At a greater effort it skips a few counts, so as not to repeat the last try.
		skipped := int64(s.random.IntN(s.effort.grows(2)))
		skipped = min(skipped, count/2, proof.Omega-count)
		split := &proof.Split{Firings: plainSum([]int{t}), Most: count + skipped}
		if _, err := s.refute(s.with(b, proof.Case{Split: split, Above: true})); err != nil {
			return err
		}
	}
	return nil
}

// branchOn refutes one case of a split, and then has refuteOther refute the other.
//
// It does backjumping, as SAT solvers do. Say that the search has assumed t ≤ 4 and then u ≤ 2, and
// that the tree it finds there uses only t ≤ 4. That tree refutes u ≥ 3 just as well. So the split on u is
// dropped, and its other case is never searched.
func (s *search) branchOn(b branch, first proof.Case, refuteOther func(branch) (*tree, error)) (*tree, error) {
	split := first.Split
	one, err := s.refute(s.with(b, first))
	if err != nil || one.holdsWithout(split) {
		return one, err
	}
	other, err := refuteOther(s.with(b, proof.Case{Split: split, Above: !first.Above}))
	if err != nil || other.holdsWithout(split) {
		return other, err
	}
	if one == nil || other == nil {
		return nil, nil // A case stays open.
	}
	if first.Above {
		return join(split, other, one), nil
	}
	return join(split, one, other), nil
}
