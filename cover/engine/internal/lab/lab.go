// Package lab compares invariants. It runs the paper's search once, pruned by one of
// them, and puts every candidate to them all.
package lab

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

// An Experiment says what to compare, and who is told what happens.
type Experiment struct {
	Invariants []pipeline.Invariant
	Reference  int // the index of the one that steers
	// Reductions first remove the transitions that they show to be dead.
	Reductions []pipeline.Invariant
	Throttle   bool
	Progress   func(cover.Counters)

	// These may still be called after Run has given up on a slow solver.
	Built  func(invariant int, seconds float64)
	Tested func(Candidate)
}

// An Answer is what an invariant says of a marking.
type Answer int8

// A search keeps a marking that is undecided.
const (
	Keeps Answer = iota
	Prunes
	Undecided
)

// A Candidate is a marking that every invariant has answered for, so that a
// comparison which is cut short is still fair.
type Candidate struct {
	Round   int64
	Net     *petri.Net
	Marking petri.Marking
	// These are by invariant.
	Answers []Answer
	Seconds []float64
}

// Run makes the experiment on a valid problem.
func (e Experiment) Run(ctx context.Context, p *petri.Problem) (pipeline.Outcome, error) {
	c := &comparer{Experiment: e, problem: p, answers: map[string][]Answer{}}
	return pipeline.Solve(ctx, p, pipeline.Plan{
		Invariants: []pipeline.Invariant{{Build: c.build}}, Progress: e.Progress,
		Rounds: cover.Search{Throttle: e.Throttle, Retest: true, Observe: func(count cover.Counters) { c.round = count.Rounds }},
	})
}

// A comparer is the invariant that the search prunes by. It answers as the
// reference does, and reports what the others say.
type comparer struct {
	Experiment
	problem *petri.Problem
	pool    pipeline.Pool
	members []cover.Invariant
	answers map[string][]Answer // by marking
	round   int64
}

// build makes the invariants, on the net without its dead transitions.
func (c *comparer) build(ctx context.Context, p *petri.Problem) (_ cover.Invariant, err error) {
	defer func() {
		if err != nil {
			c.Close()
			// Not wrapped: a search goes on without an invariant that is too large.
			err = errors.Join(context.Cause(ctx), errors.New(err.Error()))
		}
	}()
	live := preprocess.Start(p)
	for _, info := range c.Reductions {
		inv, err := c.pool.Build(ctx, info, live.Problem)
		if err == nil {
			_, err = live.ByInvariant(ctx, inv, false)
		}
		if err != nil {
			return nil, err
		}
	}
	for i, info := range c.Invariants {
		start := time.Now()
		inv, err := c.pool.Build(ctx, info, live.Problem)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", info.Name, err)
		}
		c.members = append(c.members, inv)
		c.Built(i, time.Since(start).Seconds())
	}
	return c, nil
}

func (c *comparer) Close() error { return c.pool.Close() }

// Contains implements cover.Invariant.
func (c *comparer) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	key := string(markings.AppendKey(nil, m))
	if c.answers[key] == nil {
		candidate, err := c.ask(ctx, m)
		if err == nil {
			err = c.checkInclusions(candidate)
		}
		if err != nil {
			return false, err
		}
		c.answers[key] = candidate.Answers
		c.Tested(candidate)
	}
	return c.answers[key][c.Reference] != Prunes, nil
}

func (c *comparer) ask(ctx context.Context, m petri.Marking) (Candidate, error) {
	candidate := Candidate{Round: c.round, Net: &c.problem.Net, Marking: m}
	for _, inv := range c.members {
		start, answer := time.Now(), Keeps
		switch in, err := inv.Contains(ctx, m); {
		case errors.Is(err, cover.ErrUndecided):
			answer = Undecided
		case err != nil:
			return candidate, err
		case !in:
			answer = Prunes
		}
		candidate.Answers, candidate.Seconds = append(candidate.Answers, answer), append(candidate.Seconds, time.Since(start).Seconds())
	}
	return candidate, nil
}

// checkInclusions fails if, say, I_C keeps a marking that I_S prunes.
func (c *comparer) checkInclusions(candidate Candidate) error {
	for i, inner := range c.Invariants {
		for k, outer := range c.Invariants {
			if candidate.Answers[i] == Keeps && candidate.Answers[k] == Prunes && slices.Contains(inner.Within, outer.Name) {
				return fmt.Errorf("internal error: {%s} is in %s and not in %s", c.problem.Describe(candidate.Marking, "="), inner.Name, outer.Name)
			}
		}
	}
	return nil
}
