package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/exact"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Unsound is the error for an invariant that has pruned a coverable marking.
type Unsound struct {
	Invariant string
	// Witness covers the marking, which is its target. It has passed proof.Check.
	Witness *proof.Witness
}

func (u *Unsound) Error() string { return "the invariant " + u.Invariant + " is unsound" }

// An auditor looks for pruned markings that are coverable. Those are known from the
// start, from the search's own witness, and from an exact invariant. Whatever only
// users' invariants prune is put to the judge.
type auditor struct {
	problem *petri.Problem // as it was given, whose places the search keeps
	judge   *exact.Set
	budget  time.Duration
	// unaudited is told of each pruning that the judge could not confirm.
	unaudited func(invariant string)

	pruned   []pruning
	markings antichain.Trie // of pruned
}

type pruning struct {
	by      string
	marking petri.Marking
}

func newAuditor(p *petri.Problem, judge pipeline.Plan, unaudited func(string)) *auditor {
	return &auditor{problem: p, judge: exact.New(p, judge), budget: judge.Budget, unaudited: unaudited}
}

func (a *auditor) checkAnswers(ctx context.Context, invariants []pipeline.Invariant, c Candidate) error {
	var pruners []pipeline.Invariant
	coverable := a.problem.StartsAbove(c.Marking)
	for i, inv := range invariants {
		coverable = coverable || inv.Exact && c.Answers[i] == Keeps
		if c.Answers[i] == Prunes {
			pruners = append(pruners, inv)
		}
	}
	if len(pruners) == 0 {
		return nil
	}
	a.markings.Add(c.Marking, len(a.pruned))
	a.pruned = append(a.pruned, pruning{pruners[0].Name, slices.Clone(c.Marking)})
	if coverable {
		return a.confirm(ctx, c.Marking, 0, pruners...)
	}
	if !slices.ContainsFunc(pruners, func(inv pipeline.Invariant) bool { return !inv.Foreign }) {
		return a.confirm(ctx, c.Marking, a.budget, pruners...)
	}
	for i, inner := range invariants {
		for _, outer := range pruners {
			if c.Answers[i] == Keeps && slices.Contains(inner.Within, outer.Name) {
				return fmt.Errorf("internal error: {%s} is in %s and not in %s", a.problem.Describe(c.Marking, "="), inner.Name, outer.Name)
			}
		}
	}
	return nil
}

// confirm asks the judge whether the invariants were right to prune m.
func (a *auditor) confirm(ctx context.Context, m petri.Marking, budget time.Duration, pruners ...pipeline.Invariant) error {
	witness, err := a.judge.Witness(ctx, m, budget)
	switch {
	case witness != nil:
		return &Unsound{pruners[0].Name, witness}
	case errors.Is(err, cover.ErrUndecided):
		for _, inv := range pruners {
			a.unaudited(inv.Name)
		}
		return nil
	}
	return err
}

// checkRun holds all that was pruned against each marking of a run.
func (a *auditor) checkRun(w *proof.Witness) error {
	var steps []proof.Step
	for m, t := range runs.Markings(a.problem, w) {
		if t >= 0 {
			steps = append(steps, proof.Step{Transition: t, Times: 1})
		}
		entries := slices.DeleteFunc(slices.Clone(m), func(e petri.Entry) bool { return a.problem.IsParametric(e.Place) })
		for _, place := range a.problem.Parametric {
			entries = append(entries, petri.Entry{Place: place, Tokens: math.MaxInt64})
		}
		unlimited, _ := petri.NewMarking(entries...) // No place is there twice.
		if id, found := a.markings.Below(unlimited); found {
			return a.blame(a.pruned[id], steps)
		}
	}
	return nil
}

func (a *auditor) blame(p pruning, steps []proof.Step) error {
	question := *a.problem
	question.Targets = []petri.Marking{p.marking}
	witness, err := evidence.Witness(&question, steps, p.marking)
	if err == nil {
		err = proof.Check(context.Background(), &question, &proof.Proof{Witness: witness})
	}
	return cmp.Or[error](err, &Unsound{p.by, witness})
}

// guard returns an invariant for a reduction. If it is a user's, all that it prunes
// is confirmed.
func (a *auditor) guard(info pipeline.Invariant) pipeline.Invariant {
	guarded := info
	if info.Foreign {
		guarded.Build = func(ctx context.Context, p *petri.Problem) (cover.Invariant, error) {
			g := &guard{auditor: a, info: info}
			var err error
			g.inner, err = g.Build(ctx, info, p)
			return g, err
		}
	}
	return guarded
}

type guard struct {
	pipeline.Pool
	auditor *auditor
	info    pipeline.Invariant
	inner   cover.Invariant
}

func (g *guard) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	in, err := g.inner.Contains(ctx, m)
	if !in && err == nil {
		err = g.auditor.confirm(ctx, m, g.auditor.budget, g.info)
	}
	return in, err
}
