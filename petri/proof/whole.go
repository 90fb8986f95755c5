package proof

import (
	"context"
	"fmt"
	"slices"

	"github.com/pcover/pcover/petri"
)

// This file holds the proofs about a whole net, which need no target.

// A Run is a branch in a tree of firing sequences. Its outermost steps may be pumped.
type Run struct {
	// From is the number, from 1, of the run that it continues, or 0 for the start. The
	// runs are in depth-first order: it is the run before, or one that that continues.
	From  int
	Steps []Step
}

// An Analysis bounds places, and says of transitions whether they can ever fire. Its runs
// show what can happen, and its certificate what cannot.
type Analysis struct {
	Bounds      []Bound
	Fire, Dead  []int // transitions
	Runs        []Run
	Certificate Certificate
}

// A Bound says that a place reaches Lower tokens, and never exceeds Upper. Either may be
// Omega: the place is then unbounded, or nothing is claimed.
type Bound struct {
	Place        int
	Lower, Upper int64
}

// A Clover is the minimal coverability set: a marking is coverable just if it is below
// one of Markings, and none of those is below another. Each is the end of a run.
type Clover struct {
	Markings []petri.Marking
	Runs     []Run
}

func checkAnalysis(ctx context.Context, p *petri.Problem, a *Analysis) error {
	x, err := checkInductive(ctx, p, &a.Certificate)
	if err != nil {
		return err
	}
	t, err := replayTree(ctx, p, a.Runs, func(*tree) {})
	if err != nil {
		return err
	}
	for _, b := range a.Bounds {
		switch {
		case b.Place < 0 || b.Place >= len(p.Places):
			return fmt.Errorf("there is no place number %d", b.Place)
		case b.Lower == Omega && t.most[b.Place] < Omega:
			return fmt.Errorf("no pumped step adds to %q", p.Places[b.Place])
		case b.Lower > t.most[b.Place]:
			return fmt.Errorf("no run puts %d tokens in %q", b.Lower, p.Places[b.Place])
		case b.Upper < 0 || b.Upper != Omega && !x.excludes([]count{{b.Place, uint64(b.Upper) + 1}}):
			return fmt.Errorf("more than %d tokens in %q are not excluded", b.Upper, p.Places[b.Place])
		}
	}
	for i, claimed := range slices.Concat(a.Fire, a.Dead) {
		switch fires := i < len(a.Fire); {
		case claimed < 0 || claimed >= len(p.Transitions):
			return fmt.Errorf("there is no transition number %d", claimed)
		case fires && !t.fired[claimed]:
			return fmt.Errorf("no run fires transition %q", p.Transitions[claimed].Name)
		case !fires && !x.excludes(countsOf(p.Transitions[claimed].Pre)):
			return fmt.Errorf("the guard of transition %q is not excluded", p.Transitions[claimed].Name)
		}
	}
	return nil
}

func checkClover(ctx context.Context, p *petri.Problem, c *Clover) error {
	all := Cover{Markings: c.Markings}
	for place := range p.Places {
		all.Places = append(all.Places, place)
	}
	x, err := checkInductive(ctx, p, &Certificate{Covers: []Cover{all}})
	if err != nil {
		return err
	}
	ends := map[string]bool{}
	if _, err := replayTree(ctx, p, c.Runs, func(t *tree) { ends[string(appendKey(nil, t.marking()))] = true }); err != nil {
		return err
	}
	for i, m := range c.Markings {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if !ends[string(appendKey(nil, m))] {
			return fmt.Errorf("no run ends in {%s}", Describe(&p.Net, m))
		}
		if other := x.covers[0].above(m, i); other >= 0 {
			return fmt.Errorf("marking %d is below marking %d, so the set is not minimal", i+1, other+1)
		}
	}
	return nil
}
