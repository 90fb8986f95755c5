package preprocess

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A fusion is the step that Agglomerate takes. It changes the transitions and the start,
// and keeps the numbers of the places and the targets.
type fusion struct {
	before *petri.Problem
	// transitions are those of the problem before, and then all that were made.
	transitions []sequence
	// left holds the number there of each transition of the problem after.
	left []int
	// opening leads from the old start to the new.
	opening []firing
	// removed is nil for a place that stays. order lists the others, as they went.
	removed []*removal
	order   []int
}

// A sequence is a transition of the net before, or one that fires first and then second.
type sequence struct {
	pre, post     petri.Marking
	first, second firing
	// Written out as a run, it starts and ends with these transitions of the net before.
	firstOld, lastOld int
	// That run mentions length transitions, and its repetitions are nested so deep.
	length, nesting int
	gone            bool
}

// A firing is a transition of a fusion, so many times.
type firing struct {
	id    int
	times int64
}

// A removal says what a token in a removed place means.
type removal struct {
	rank int // in the order of the removals
	// With waits, the token has come from one of the meanings, which are the inputs of
	// the producers. Without, it can become any of them, the outputs of the consumers.
	waits    bool
	meanings []petri.Marking
}

func (t *sequence) arcs() int { return len(t.pre) + len(t.post) }

func (t *sequence) isSmall() bool {
	isLarge := func(e petri.Entry) bool { return e.Tokens > maxCount }
	return t.arcs() <= maxArcs && !slices.ContainsFunc(t.pre, isLarge) && !slices.ContainsFunc(t.post, isLarge)
}

func (f *fusion) isOld(id int) bool { return id < len(f.before.Transitions) }

// origins returns the original index of each transition that is left, given those before the step.
func (f *fusion) origins(before []int) []int {
	after := slices.Repeat([]int{made}, len(f.left))
	for i, id := range f.left {
		if f.isOld(id) {
			after[i] = before[id]
		}
	}
	return after
}

// named returns the transitions that are left. One that fires t, u and v is named "t..v",
// with a number if that is taken.
func (f *fusion) named() []petri.Transition {
	const dots = ".."
	taken := map[string]bool{}
	for _, t := range f.before.Transitions {
		if strings.Contains(t.Name, dots) {
			taken[t.Name] = true
		}
	}
	all := make([]petri.Transition, len(f.left))
	for i, id := range f.left {
		if f.isOld(id) {
			all[i] = f.before.Transitions[id]
			continue
		}
		t := &f.transitions[id]
		name := f.before.Transitions[t.firstOld].Name + dots + f.before.Transitions[t.lastOld].Name
		for taken[name] {
			name = fmt.Sprintf("%s.%d", name, i)
		}
		taken[name] = true
		all[i] = petri.Transition{Name: name, Pre: t.pre, Post: t.post}
	}
	return all
}

func (f *fusion) liftRun(run []proof.Step) []proof.Step {
	var opening []proof.Step
	for _, fired := range f.opening {
		opening = f.appendFiring(opening, fired)
	}
	standsFor := func(t int) []proof.Step { return f.appendFiring(nil, firing{f.left[t], 1}) }
	return append(opening, expand(run, standsFor)...)
}

// appendFiring writes a firing out, in the transitions of the net before.
func (f *fusion) appendFiring(run []proof.Step, fired firing) []proof.Step {
	switch t := &f.transitions[fired.id]; {
	case f.isOld(fired.id):
		return append(run, proof.Step{Transition: fired.id, Times: fired.times})
	case fired.times == 1:
		return f.appendFiring(f.appendFiring(run, t.first), t.second)
	}
	return append(run, proof.Step{Body: f.appendFiring(nil, firing{fired.id, 1}), Times: fired.times})
}

func (f *fusion) liftTarget(target int) int { return target }

func (f *fusion) liftFacts(after []cover.Explainer) []cover.Explainer {
	if len(after) == 0 {
		return nil
	}
	return []cover.Explainer{&unfolder{fusion: f, after: after, plain: map[int][]petri.Marking{}}}
}

// restrict has nothing to do, since each marking that the net after reaches, the net before reaches too.
func (f *fusion) restrict(before cover.Invariant) cover.Invariant { return before }
