package engine

import (
	"context"
	"errors"
	"time"

	"github.com/pcover/pcover/cover/engine/internal/survey"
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
// upper one. As no count exceeds 2⁶³ − 1, that upper bound has the target's covering predecessors instead.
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
	if err := s.validateSums(weights); err != nil {
		return Bound{}, err
	}
	found, err := survey.Bound(ctx, s.task(), weights)
	return Bound{Claim(found.Lower), (*Claim)(found.Upper), (*Claim)(found.Unbounded), found.Reason}, err
}

// An Interval is what has been proved of the largest value of a sum. The proofs have been checked.
type Interval struct {
	// The sum reaches Lower and, if HasUpper, never exceeds Upper. Neither means anything if it is Unbounded.
	Lower, Upper        int64
	HasUpper, Unbounded bool
	// Reason says why the search stopped short of an exact answer, if it did.
	Reason string
	// Techniques names those that had found something by then, with spaces between them.
	Techniques string
}

// BoundsOptions say how to find several bounds.
type BoundsOptions struct {
	// Each, if positive, is the most time for one sum. Work that serves several counts for each in equal parts.
	Each time.Duration
	// Settled, if set, is told of exact answers while the search goes on, with the index of the sum.
	Settled func(sum int, found Interval)
}

// Bounds is Bound for several sums together, which is faster than for one after the other. It keeps no proofs.
func (s *Session) Bounds(ctx context.Context, sums []petri.Marking, opts BoundsOptions) ([]Interval, error) {
	if err := s.validateSums(sums...); err != nil {
		return nil, err
	}
	task := s.task()
	task.Each = opts.Each
	var settled func(int, survey.Interval)
	if opts.Settled != nil {
		settled = func(sum int, found survey.Interval) { opts.Settled(sum, Interval(found)) }
	}
	found, err := survey.Bounds(ctx, task, sums, settled)
	if err != nil {
		return nil, err
	}
	intervals := make([]Interval, len(found))
	for i := range found {
		intervals[i] = Interval(found[i])
	}
	return intervals, nil
}

func (s *Session) validateSums(sums ...petri.Marking) error {
	for _, sum := range sums {
		if err := s.inner.Net.ValidateMarking(sum); err != nil || len(sum) == 0 {
			return errors.Join(errors.New("the sum is empty or malformed"), err)
		}
	}
	return nil
}

func (s *Session) task() survey.Task { return survey.Task{Session: s.inner, Plan: s.plan} }
