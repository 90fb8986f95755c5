package proof

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/pcover/pcover/petri"
)

// A tree replays runs that branch, and notes what they reach between two outermost steps.
type tree struct {
	*run
	most  []int64 // by place
	fired []bool  // by transition

	// A branch is taken back by the trail, which has the counts from before it.
	branches []branch
	trail    []earlier
	saved    []int // by place: the last run that put it on the trail
}

type branch struct{ run, trail int }

// An earlier is what a place held before a branch.
type earlier struct {
	place  int
	omega  bool
	tokens big.Int
}

// replayTree calls atEnd at the start, and at the end of each run.
func replayTree(ctx context.Context, p *petri.Problem, runs []Run, atEnd func(*tree)) (*tree, error) {
	r, _ := newRun(p, nil) // That start is possible.
	for _, place := range p.Parametric {
		r.omega[place] = true
	}
	t := &tree{run: r, fired: make([]bool, len(p.Transitions)), saved: make([]int, len(p.Places))}
	for place := range p.Places {
		t.most = append(t.most, t.count(place))
	}
	atEnd(t)
	for i, run := range runs {
		if !t.backTo(run.From) {
			return nil, fmt.Errorf("run %d cannot continue run %d, in depth-first order", i+1, run.From)
		}
		t.branches = append(t.branches, branch{i + 1, len(t.trail)})
		for j, step := range run.Steps {
			t.each(step, 1, func(tr int) { t.save(i+1, &p.Transitions[tr]) })
			if err := t.take(ctx, step, true); err != nil {
				return nil, fmt.Errorf("run %d, step %d, %w", i+1, j+1, err)
			}
			t.each(step, 1, t.note)
		}
		atEnd(t)
	}
	return t, nil
}

// each visits the transitions of a step. It leaves it to take to refuse a malformed one.
func (t *tree) each(step Step, depth int, visit func(transition int)) {
	if len(step.Body) == 0 && step.Transition >= 0 && step.Transition < len(t.fired) {
		visit(step.Transition)
	}
	for i := 0; i < len(step.Body) && depth <= MaxDepth; i++ {
		t.each(step.Body[i], depth+1, visit)
	}
}

func (t *tree) note(transition int) {
	t.fired[transition] = true
	for _, e := range t.net.Transitions[transition].Post {
		t.most[e.Place] = max(t.most[e.Place], t.count(e.Place))
	}
}

// count returns the tokens in a place, or the most that a proof can claim if there are more.
func (t *tree) count(place int) int64 {
	switch {
	case t.omega[place]:
		return Omega
	case !t.tokens[place].IsInt64():
		return Omega - 1
	}
	return min(t.tokens[place].Int64(), Omega-1)
}

func (t *tree) marking() (m petri.Marking) {
	for place := range t.tokens {
		if t.omega[place] || t.tokens[place].Sign() > 0 {
			m = append(m, petri.Entry{Place: place, Tokens: t.count(place)})
		}
	}
	return m
}

func (t *tree) save(run int, tr *petri.Transition) {
	for _, side := range []petri.Marking{tr.Pre, tr.Post} {
		for _, e := range side {
			if t.saved[e.Place] != run {
				t.saved[e.Place] = run
				t.trail = append(t.trail, earlier{place: e.Place, omega: t.omega[e.Place]})
				t.trail[len(t.trail)-1].tokens.Set(&t.tokens[e.Place])
			}
		}
	}
}

// backTo returns to the end of a run, if that is on the present branch.
func (t *tree) backTo(run int) bool {
	for len(t.branches) > 0 {
		last := t.branches[len(t.branches)-1]
		if last.run == run {
			return true
		}
		for _, e := range slices.Backward(t.trail[last.trail:]) {
			t.tokens[e.place].Set(&e.tokens)
			t.omega[e.place] = e.omega
		}
		t.branches, t.trail = t.branches[:len(t.branches)-1], t.trail[:last.trail]
	}
	return run == 0
}
