package preprocess

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Replace takes a step of the caller's own, after which the problem is next. Its
// transition t stands for the transitions fires[t] of r.Problem, fired in that order.
// Where fires is nil or fires[t] is empty, t stands for the transition of the same name.
//
// Only the form is checked. So a lifted run may fail, or cover another target than
// the one that LiftRun names, and no fact about next is lifted.
func (r *Reduction) Replace(next *petri.Problem, fires [][]int) (bool, error) {
	if next == nil {
		return false, errors.New("there is no problem")
	}
	if err := next.Validate(); err != nil {
		return false, err
	}
	sequences, err := sequencesOf(&r.Problem.Net, &next.Net, fires)
	if err != nil {
		return false, err
	}
	s := &replacement{sequences: sequences, targets: len(r.Problem.Targets)}
	if s.targets == 0 && len(next.Targets) > 0 {
		return false, errors.New("there is a target, where there was none before")
	}
	if s.keepsTransitions() && sameProblem(r.Problem, next) {
		return false, nil
	}
	r.places = slices.Repeat([]int{made}, len(next.Places))
	r.transitions = slices.Repeat([]int{made}, len(next.Transitions))
	r.push(s, next)
	return true, nil
}

// sequencesOf returns, for each transition of the net after, a run of the net before.
func sequencesOf(before, after *petri.Net, fires [][]int) ([][]proof.Step, error) {
	if fires != nil && len(fires) != len(after.Transitions) {
		return nil, fmt.Errorf("there are %d transitions, and %d lists of what they fire", len(after.Transitions), len(fires))
	}
	byName := make(map[string]int, len(before.Transitions))
	for i, t := range before.Transitions {
		byName[t.Name] = i
	}
	sequences := make([][]proof.Step, len(after.Transitions))
	for i, t := range after.Transitions {
		var fired []int
		if fires != nil {
			fired = fires[i]
		}
		if len(fired) == 0 {
			namesake, found := byName[t.Name]
			if !found {
				return nil, fmt.Errorf("transition %q is new, and does not say which transitions it fires", t.Name)
			}
			fired = []int{namesake}
		}
		for _, old := range fired {
			if old < 0 || old >= len(before.Transitions) {
				return nil, fmt.Errorf("transition %q fires transition number %d, and there is none", t.Name, old)
			}
			sequences[i] = append(sequences[i], proof.Step{Transition: old, Times: 1})
		}
	}
	return sequences, nil
}

// sameProblem reports whether a and b differ in nothing but their names.
func sameProblem(a, b *petri.Problem) bool {
	sameArcs := func(t, u petri.Transition) bool { return slices.Equal(t.Pre, u.Pre) && slices.Equal(t.Post, u.Post) }
	return len(a.Places) == len(b.Places) &&
		slices.EqualFunc(a.Transitions, b.Transitions, sameArcs) &&
		slices.Equal(a.Init, b.Init) &&
		slices.Equal(a.Parametric, b.Parametric) &&
		slices.EqualFunc(a.Targets, b.Targets, slices.Equal)
}

// A replacement is a step of which only the meaning of the new transitions is known.
type replacement struct {
	sequences [][]proof.Step // by new transition
	targets   int            // how many there were before
}

// keepsTransitions reports whether each transition stands for the one with its index.
func (s *replacement) keepsTransitions() bool {
	for t, sequence := range s.sequences {
		if len(sequence) > 1 || sequence[0].Transition != t {
			return false
		}
	}
	return true
}

func (s *replacement) liftRun(run []proof.Step) []proof.Step {
	return expand(run, func(t int) []proof.Step { return s.sequences[t] })
}

// liftTarget guesses that the targets have kept their order.
func (s *replacement) liftTarget(target int) int { return min(target, s.targets-1) }

func (s *replacement) liftFacts([]cover.Explainer) []cover.Explainer { return nil }

// restrict returns the invariant that holds every marking.
func (s *replacement) restrict(cover.Invariant) cover.Invariant { return cover.Intersection{} }
