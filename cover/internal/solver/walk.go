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

// searchWalk takes random walks, of which every other turn aims at the targets. To the
// walker, a target is one more transition that is to fire.
func searchWalk(_ context.Context, w *worker) (*cover.Answer, error) {
	p := *w.Problem
	p.Transitions, p.Targets = slices.Clone(p.Transitions), nil
	var goals randomwalk.Goals
	for _, target := range w.Targets {
		goals.Transitions = append(goals.Transitions, len(p.Transitions))
		p.Transitions = append(p.Transitions, petri.Transition{Pre: target, Post: target})
	}
	walker, err := randomwalk.New(&p, nil, nil, w.Meter)
	for turn := 0; err == nil && len(w.Targets) > 0 && w.GoOn(); turn++ {
		walk := walker.Walk
		if turn%2 == 0 && w.uses("directed") {
			walk = func() { walker.WalkTo(goals) }
		}
		w.Within(cost.Turn*int64(1+turn/8), walk)
		w.count.Forward = walker.Steps
		if i := slices.Index(walker.Fired[len(w.Transitions):], true); i >= 0 {
			run := walker.Runs(nil, goals.Transitions[i:i+1])[0].Steps
			return &cover.Answer{Coverable: true, Target: i, Steps: slices.DeleteFunc(run, func(s proof.Step) bool { return s.Transition >= len(w.Transitions) })}, nil
		}
	}
	return nil, err
}
