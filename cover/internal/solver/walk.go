package solver

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/randomwalk"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// searchWalk takes random walks, in rounds. Every other round aims at the targets, unless the user has
// switched off the technique "directed". To the walker, a target is one more transition, which reads the
// target and changes nothing.
func searchWalk(_ context.Context, w *worker) (*cover.Answer, error) {
	p := *w.Problem
	p.Transitions = slices.Clone(p.Transitions)
	var goals randomwalk.Goals
	for _, target := range w.Targets {
		goals.Transitions = append(goals.Transitions, len(p.Transitions))
		p.Transitions = append(p.Transitions, petri.Transition{Pre: target, Post: target})
	}
	walker, err := randomwalk.New(&p, randomwalk.Setup{}, w.Meter)
	if err != nil || len(w.Targets) == 0 {
		return nil, err
	}
	for round := 0; w.GoOn(); round++ {
		walk := walker.Walk
		if round%2 == 0 && w.uses("directed") {
			walk = func() { walker.WalkTo(goals) }
		}
		w.Within(cost.Turn*int64(1+round/8), walk) // The rounds grow, so that a long walk fits in the end.
		w.count.Forward = walker.Steps
		for target, goal := range goals.Transitions {
			if walker.Fired[goal] {
				isGoal := func(s proof.Step) bool { return s.Transition >= len(w.Transitions) }
				steps := slices.DeleteFunc(walker.RunThatFires(goal), isGoal)
				return &cover.Answer{Coverable: true, Target: target, Steps: steps}, nil
			}
		}
	}
	return nil, nil
}
