package engine

import (
	"context"
	"errors"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A Bound is what is known of the largest value of a sum of places.
type Bound struct {
	// Lower is a value that the sum reaches. It has no proof if a place of the sum
	// is parametric.
	Lower Claim
	// Upper, if not nil, is a value that the sum never exceeds.
	Upper *Claim
	// Unbounded, if not nil, holds a pumping sequence. Its Value means nothing.
	Unbounded *Claim
	// Reason says why the search stopped short of an exact answer, if it did.
	Reason string
}

// A Claim is a value with a proof that has passed proof.Check for the Problem.
// That has the target "sum >= Value" for a lower bound, and "sum > Value" for an
// upper one.
type Claim struct {
	Value   int64
	Problem *petri.Problem
	Proof   *proof.Proof
}

// Settled reports whether the bound is exact or the sum is unbounded.
func (b Bound) Settled() bool {
	return b.Unbounded != nil || b.Upper != nil && b.Upper.Value == b.Lower.Value
}

// Bound finds the largest value of weights·m over the reachable markings m. If
// ctx ends first, it returns the interval that it has.
func (s *Session) Bound(ctx context.Context, weights petri.Marking) (Bound, error) {
	if err := s.inner.Net.ValidateMarking(weights); err != nil || len(weights) == 0 {
		return Bound{}, errors.Join(errors.New("the sum is empty or malformed"), err)
	}
	found, err := s.bounds.Find(ctx, weights)
	return Bound{Claim(found.Lower), (*Claim)(found.Upper), (*Claim)(found.Unbounded), found.Reason}, err
}
