// Package trace shows the paper's sets B, N and P, round by round.
//
// The search does not have N and P as the paper prints them: it expands a marking once, keeps
// only minimal predecessors, and never looks at a pruned one again. Its B is the paper's all the
// same. So a trace takes from the search what enters B, and works N and P out from that.
package trace

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
)

// mostMarkings bounds a trace, which is for people to read.
const mostMarkings = 10_000

// ErrTooLong ends a trace before the round that would take it past its bound.
var ErrTooLong = fmt.Errorf("it would list more than %d markings", mostMarkings)

// A Round is one pass of the loop or, if it is the first, the test of the targets.
type Round struct {
	N []Predecessor
	B []petri.Marking // at its end
}

// A Predecessor is a member of N.
type Predecessor struct {
	Marking petri.Marking
	// It is the covering predecessor of Of by Transition. For a target, Transition is -1.
	Of         petri.Marking
	Transition int
	// PrunedBy is the first invariant that excludes it, or "" if it is in P.
	PrunedBy string
	// Waits says that it is in P, and that the throttle has kept it out of ↑B.
	Waits bool
}

// Run searches a reduced problem as the plan says, and gives visit each round. It reports
// whether a target is coverable.
func Run(ctx context.Context, p *petri.Problem, plan pipeline.Plan, visit func(Round)) (coverable bool, err error) {
	var pool pipeline.Pool
	defer pool.Close()
	t := &tracer{problem: p, visit: visit, prunedBy: map[string]string{}}
	for _, info := range plan.Invariants {
		inv, err := pool.Build(ctx, info, p)
		if errors.Is(err, invariant.ErrTooLarge) {
			continue
		} else if err != nil {
			return false, err
		}
		t.invariants = append(t.invariants, named{inv, info.Name})
	}

	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	search := cover.Search{Problem: p, Invariant: t, Throttle: plan.Rounds.Throttle, Added: func(added []petri.Marking) {
		if err := t.round(ctx, added); err != nil {
			stop(err)
		}
	}}
	answer, err := search.Run(ctx)
	if err == nil && !answer.Coverable {
		err = t.lastRounds(ctx)
	}
	if ctx.Err() != nil {
		return false, context.Cause(ctx)
	}
	if err != nil {
		return false, err
	}
	return answer.Coverable, pool.Finish()
}

// A tracer is also the invariant of the search, so that no marking is asked about twice.
type tracer struct {
	problem    *petri.Problem
	invariants []named
	visit      func(Round)

	prunedBy       map[string]string // by marking
	B              []petri.Marking
	above          antichain.Trie // ↑B
	rounds, listed int
}

type named struct {
	cover.Invariant
	name string
}

// Contains implements cover.Invariant.
func (t *tracer) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	name, err := t.pruner(ctx, m)
	return name == "", err
}

// pruner names the first invariant that excludes m, or returns "".
func (t *tracer) pruner(ctx context.Context, m petri.Marking) (string, error) {
	key := string(markings.AppendKey(nil, m))
	if name, asked := t.prunedBy[key]; asked {
		return name, nil
	}
	for _, inv := range t.invariants {
		kept, err := cover.Keeps(ctx, inv, m)
		if err != nil {
			return "", err
		}
		if !kept {
			t.prunedBy[key] = inv.name
			return inv.name, nil
		}
	}
	t.prunedBy[key] = ""
	return "", nil
}

// round reports the round at the end of which these markings enter B.
func (t *tracer) round(ctx context.Context, added []petri.Marking) error {
	N, err := t.candidates(ctx)
	if err != nil {
		return err
	}
	for _, m := range added { // B ← Min(B ∪ P)
		t.B = slices.DeleteFunc(t.B, func(old petri.Marking) bool { return old.Covers(m) })
		t.B = append(t.B, m)
		t.above.Add(m, 0)
	}
	t.rounds++
	t.listed += len(N) + len(t.B)
	if t.listed > mostMarkings {
		return ErrTooLong
	}
	for i := range N { // P ← N ∩ I
		if N[i].PrunedBy, err = t.pruner(ctx, N[i].Marking); err != nil {
			return err
		}
		N[i].Waits = N[i].PrunedBy == "" && !t.above.Contains(N[i].Marking)
	}
	t.visit(Round{N, slices.Clone(t.B)})
	return nil
}

// lastRounds reports the round in which P is empty. If that was so for the targets, the
// paper's loop still makes one pass.
func (t *tracer) lastRounds(ctx context.Context) error {
	if t.rounds == 0 {
		if err := t.round(ctx, nil); err != nil {
			return err
		}
	}
	return t.round(ctx, nil)
}

// candidates returns the targets in the first round, and after that N = cpre(B) \ ↑B. Of several
// ways to a marking it gives the first.
func (t *tracer) candidates(ctx context.Context) ([]Predecessor, error) {
	var N []Predecessor
	seen := map[string]bool{}
	add := func(pre Predecessor) {
		key := string(markings.AppendKey(nil, pre.Marking))
		if !seen[key] && !t.above.Contains(pre.Marking) {
			seen[key] = true
			N = append(N, pre)
		}
	}
	if t.rounds == 0 {
		for _, target := range t.problem.Targets {
			add(Predecessor{Marking: target, Transition: -1})
		}
	}
	for _, m := range t.B {
		for i := range t.problem.Transitions {
			pre, err := t.problem.Transitions[i].Cpre(nil, m)
			if err != nil {
				return nil, err
			}
			add(Predecessor{Marking: pre, Of: m, Transition: i})
		}
		if len(N) > mostMarkings || ctx.Err() != nil {
			break
		}
	}
	if len(N) > mostMarkings {
		return nil, ErrTooLong
	}
	return N, context.Cause(ctx)
}
