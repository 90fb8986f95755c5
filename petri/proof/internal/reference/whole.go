package reference

import (
	"math/big"
	"slices"

	"github.com/pcover/pcover/petri/proof"
)

// This file checks analyses and minimal coverability sets.

// replayRuns returns, for each run by its number, the markings that replay gives. The
// number 0 stands for the start.
func (n net) replayRuns(runs []proof.Run) (byRun [][]vector, ok bool) {
	byRun = [][]vector{{n.start()}}
	for before, run := range runs {
		ancestor := before
		for ancestor != run.From && ancestor > 0 {
			ancestor = runs[ancestor-1].From
		}
		if ancestor != run.From { // The order is not depth first.
			return nil, false
		}
		markings, ok := n.replay(last(byRun[run.From]), run.Steps)
		if !ok {
			return nil, false
		}
		byRun = append(byRun, markings)
	}
	return byRun, true
}

func (n net) acceptsAnalysis(a *proof.Analysis) bool {
	c := certificate{n, &a.Certificate}
	reached, ok := c.canRunAndIsInductive(a.Runs)
	return ok && c.showsBounds(a.Bounds, reached) && c.showsFirings(a)
}

// canRunAndIsInductive is condition 1 on an analysis. It returns the markings that the runs reach.
func (c certificate) canRunAndIsInductive(runs []proof.Run) (reached []vector, ok bool) {
	byRun, ok := c.replayRuns(runs)
	return slices.Concat(byRun...), ok && c.isInductive()
}

// showsBounds is condition 2 on an analysis.
func (c certificate) showsBounds(bounds []proof.Bound, reached []vector) bool {
	return all(bounds, func(b proof.Bound) bool {
		hasLower := func(m vector) bool { return atMost(omegaCount(b.Lower), m[b.Place]) }
		if !slices.ContainsFunc(reached, hasLower) {
			return false
		}
		return b.Upper == proof.Omega || c.excludes(c.unit(b.Place).times(big.NewInt(b.Upper+1)))
	})
}

// showsFirings is condition 3 on an analysis.
func (c certificate) showsFirings(a *proof.Analysis) bool {
	isInARun := func(t int) bool {
		return slices.ContainsFunc(a.Runs, func(run proof.Run) bool { return fires(run.Steps, t) })
	}
	isDead := func(t int) bool { return c.excludes(c.transitions[t].pre) }
	return all(a.Fire, isInARun) && all(a.Dead, isDead)
}

func fires(steps []proof.Step, t int) bool {
	return slices.ContainsFunc(steps, func(step proof.Step) bool {
		return len(step.Body) == 0 && step.Transition == t || fires(step.Body, t)
	})
}

func (n net) acceptsClover(clover *proof.Clover) bool {
	cover := proof.Cover{Markings: clover.Markings}
	for place := range n.Places {
		cover.Places = append(cover.Places, place)
	}
	byRun, ok := n.replayRuns(clover.Runs)
	if !ok {
		return false
	}
	for i, marking := range clover.Markings {
		m := n.omegaVector(marking)
		if !slices.ContainsFunc(byRun, func(markings []vector) bool { return last(markings).equals(m) }) {
			return false
		}
		for j, other := range clover.Markings {
			if j != i && n.omegaVector(other).covers(m) {
				return false
			}
		}
	}
	return certificate{n, &proof.Certificate{Covers: []proof.Cover{cover}}}.isInductive()
}
