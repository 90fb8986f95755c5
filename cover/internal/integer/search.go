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
	// nodes are left to visit. Once a node stays open there can be no tree, but the search
	// goes on to look for a run, past so many more misses.
	nodes, misses int
	run           []proof.Step
}

// A branch is the linear program of a node. Its last variables are the slacks of the cases.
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
	terms, constant := s.termsOf(c.Split), simplex.Of(c.Most)
	if c.Above {
		constant = constant.Add(simplex.Of(1)).Neg()
	}
	for i := 0; i < len(terms) && !c.Above; i++ {
		terms[i].Factor = terms[i].Factor.Neg()
	}
	b.Dictionary, b.path = b.Clone(), append(slices.Clip(b.path), c)
	b.Require(constant, terms)
	return b
}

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

func (s *search) pointOf(b branch) (x point, fits bool) {
	n := len(s.net.Transitions)
	counts := make([]int64, n+len(s.net.Places))
	x = point{counts[:n], counts[n:], true}
	for v := range counts {
		value := b.Value(v)
		if value.Num.Sign() == 0 {
			continue
		}
		count := value.Floor()
		if !value.IsInteger() {
			count, x.integral = count.Add(simplex.Of(1)), false
		}
		if counts[v], fits = count.Int64(); !fits {
			return x, false
		}
	}
	return x, true
}

// refute returns the tree for a branch, or nil if some of it stays open.
func (s *search) refute(b branch) (*tree, error) {
	s.nodes--
	if !s.Spend(nodeCost + arcCost*s.size) {
		return nil, ErrStopped
	}
	if s.nodes < 0 {
		return nil, errGivenUp
	}
	switch farkas, err := b.Solve(); {
	case err != nil:
		return nil, err
	case farkas != nil:
		return s.farkasLeaf(b, farkas)
	}
	x, fits := s.pointOf(b)
	if !fits || len(b.path) > s.effort.grows(firstDepth) {
		return s.miss()
	}
	if c := s.conflictWith(x); c != nil {
		return s.avoid(b, c, nil)
	}
	switch {
	case !x.integral && s.rules&Rounding != 0:
		return s.round(b)
	case !x.integral || s.rules&Counting == 0:
		return s.miss()
	}
	if s.run = s.fireInBulk(x); s.run != nil {
		return nil, errFired
	}
	if c := s.watch(x); c != nil {
		s.conflicts = append(s.conflicts, c)
		return s.avoid(b, c, nil)
	}
	if s.run = s.fireFromBothEnds(x); s.run != nil {
		return nil, errFired
	}
	return s.jump(b, x)
}

// miss leaves a node open.
func (s *search) miss() (*tree, error) {
	if s.misses--; s.misses < 0 || s.rules&Counting == 0 {
		return nil, errGivenUp
	}
	return nil, nil
}

// jump leaves a solution that is neither fired nor refuted. It goes on with those that fire
// some transition more often, and so may lend tokens to the others.
func (s *search) jump(b branch, x point) (*tree, error) {
	if _, err := s.miss(); err != nil {
		return nil, err
	}
	for _, t := range s.random.Perm(len(x.firings)) {
		most := x.firings[t] + min(x.firings[t]/2, int64(s.random.IntN(s.effort.grows(2))), proof.Omega-x.firings[t])
		more := proof.Case{Split: &proof.Split{Firings: []proof.Term{{Index: t, Factor: 1}}, Most: most}, Above: true}
		if _, err := s.refute(s.with(b, more)); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// fork refutes a case, and then has the opposite one refuted. A tree that does not use its
// case serves for both.
func (s *search) fork(b branch, first proof.Case, opposite func(branch) (*tree, error)) (*tree, error) {
	one, err := s.refute(s.with(b, first))
	if err != nil || one != nil && !slices.Contains(one.uses, first.Split) {
		return one, err
	}
	other, err := opposite(s.with(b, proof.Case{Split: first.Split, Above: !first.Above}))
	switch {
	case err != nil || other != nil && !slices.Contains(other.uses, first.Split):
		return other, err
	case one == nil || other == nil:
		return nil, nil
	case first.Above:
		return join(first.Split, other, one), nil
	}
	return join(first.Split, one, other), nil
}

// avoid branches on the first case of the conflict that fails. If none does, the conflict is
// the leaf. The splits of its first cases have been made.
func (s *search) avoid(b branch, c *conflict, made []*proof.Split) (*tree, error) {
	if len(made) == len(c.cases) {
		return &tree{kind: c.kind, places: c.places, uses: made, factors: slices.Repeat([]int64{1}, len(made))}, nil
	}
	next := c.cases[len(made)]
	split := new(*next.Split) // A tree knows a split by its address.
	b.sums, b.age = nil, 0
	return s.fork(b, proof.Case{Split: split, Above: !next.Above}, func(b branch) (*tree, error) {
		return s.avoid(b, c, append(made, split))
	})
}
