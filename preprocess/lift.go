package preprocess

import (
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// LiftRun turns a run of the reduced problem that covers a target into one of
// the original. It starts by pumping the places that were dropped as unbounded.
func (r *Reduction) LiftRun(steps []proof.Step, target int) (lifted []proof.Step, originalTarget int) {
	for _, s := range slices.Backward(r.steps) {
		steps, target = s.liftRun(steps), s.liftTarget(target)
	}
	return steps, target
}

// Pumps returns the steps that fill the places that were dropped as unbounded.
func (r *Reduction) Pumps() []proof.Step {
	var run []proof.Step
	for _, s := range slices.Backward(r.steps) {
		run = s.liftRun(run)
	}
	return run
}

// LiftFacts returns explainers for the original problem: those of the steps
// taken, and then the given ones, which speak of the reduced problem.
// After Agglomerate or Replace they may explain less than the given ones do.
func (r *Reduction) LiftFacts(reduced ...cover.Explainer) []cover.Explainer {
	for _, s := range slices.Backward(r.steps) {
		reduced = s.liftFacts(reduced)
	}
	return reduced
}

// LiftCover returns a cover of all reduced places as one of the original problem. It is
// closed under the transitions that the facts of LiftFacts do not rule out.
// It is valid only if neither Agglomerate nor Replace has changed the problem.
func (r *Reduction) LiftCover(c proof.Cover) proof.Cover {
	lifted := proof.Cover{Places: r.places, Markings: make([]petri.Marking, len(c.Markings))}
	for i, m := range c.Markings {
		lifted.Markings[i] = embed(m, r.places)
	}
	return lifted
}

// Restrict returns an invariant of the original problem as one of the reduced.
func (r *Reduction) Restrict(original cover.Invariant) cover.Invariant {
	for _, s := range r.steps {
		original = s.restrict(original)
	}
	return original
}

// PlacesIn returns the index of each place in the problem of an earlier copy.
// It is valid only if Replace has not changed the problem.
func (r *Reduction) PlacesIn(earlier *Reduction) []int {
	places := make([]int, len(r.places))
	for i, place := range r.places {
		places[i], _ = slices.BinarySearch(earlier.places, place)
	}
	return places
}

// Transitions returns the original index of each transition that is left,
// or -1 for one that Agglomerate or Replace has made.
func (r *Reduction) Transitions() []int { return r.transitions }

// expand returns the run with each transition replaced by the sequence that it stands for.
func expand(run []proof.Step, standsFor func(transition int) []proof.Step) []proof.Step {
	var out []proof.Step
	for _, s := range run {
		if len(s.Body) > 0 {
			out = append(out, proof.Step{Body: expand(s.Body, standsFor), Times: s.Times})
		} else {
			out = appendRepeated(out, standsFor(s.Transition), s.Times)
		}
	}
	return out
}

// appendRepeated appends a sequence that fires so many times, nested no deeper than it must be.
func appendRepeated(run, sequence []proof.Step, times int64) []proof.Step {
	switch {
	case times == 1:
		return append(run, sequence...)
	case len(sequence) == 1 && sequence[0].Times == 1:
		only := sequence[0]
		only.Times = times
		return append(run, only)
	}
	return append(run, proof.Step{Body: sequence, Times: times})
}
