package evidence

import (
	"errors"
	"math"
	"slices"

	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

const maxTokens = math.MaxInt64

// Witness gives numbers to a run that covers the target: a count for each
// pumped step, and a start for each parametric place. It goes backwards, so that
// each pump knows how much the rest of the run needs of it.
func Witness(p *petri.Problem, steps []proof.Step, target petri.Marking) (*proof.Witness, error) {
	pumps, _, err := findPumps(p, steps)
	if err != nil {
		return nil, err
	}
	need := make([]int64, len(p.Places))
	for _, e := range target {
		need[e.Place] = e.Tokens
	}
	var concrete []proof.Step
	for i, step := range slices.Backward(steps) {
		if step.Times == proof.Pump {
			if step.Times = pumps[i].times(need); step.Times == 0 {
				continue
			}
		}
		if err := regress(p, need, step); err != nil {
			return nil, err
		}
		concrete = append(concrete, step)
	}
	slices.Reverse(concrete)
	w := &proof.Witness{Steps: runs.Compress(concrete), Target: target}
	for _, place := range p.Parametric {
		if tokens := max(need[place], p.Init.At(place)); tokens > 0 {
			w.Initial = append(w.Initial, petri.Entry{Place: place, Tokens: tokens})
		}
	}
	return w, nil
}

// regress replaces need by what must be there before the step.
func regress(p *petri.Problem, need []int64, step proof.Step) error {
	t, err := runs.Summary(&p.Net, step)
	if err != nil {
		return err
	}
	for _, e := range t.Post {
		need[e.Place] = max(0, need[e.Place]-e.Tokens)
	}
	for _, e := range t.Pre {
		if need[e.Place] > maxTokens-e.Tokens {
			return petri.ErrOverflow
		}
		need[e.Place] += e.Tokens
	}
	return nil
}

// A pump lists the places that a pumped step makes unbounded.
type pump []filled

type filled struct {
	place        int
	before, gain int64
}

// times returns the fewest repetitions that meet the need.
func (p pump) times(need []int64) int64 {
	var times int64
	for _, f := range p {
		if lacking := need[f.place] - f.before; lacking > 0 {
			times = max(times, (lacking-1)/f.gain+1)
		}
	}
	return times
}

// findPumps replays the run forwards. It returns what each pumped step fills,
// by the step's index, and the places that end unbounded.
func findPumps(p *petri.Problem, steps []proof.Step) (pumps map[int]pump, omega []bool, err error) {
	tokens := make([]int64, len(p.Places))
	pumps, omega = map[int]pump{}, make([]bool, len(p.Places))
	for _, e := range p.Init {
		tokens[e.Place] = e.Tokens
	}
	for _, place := range p.Parametric {
		omega[place] = true
	}
	last := -1
	for i, step := range steps {
		if step.Times == proof.Pump {
			last = i
		}
	}
	for i, step := range steps[:last+1] {
		t, err := runs.Summary(&p.Net, step)
		if err != nil {
			return nil, nil, err
		}
		for _, c := range t.Delta() {
			switch {
			case omega[c.Place]:
			case step.Times != proof.Pump:
				// Counting too few tokens only makes a pump longer.
				tokens[c.Place] += min(c.By, maxTokens-tokens[c.Place])
			case c.By < 0:
				return nil, nil, errors.New("a pumped step drains a place")
			default:
				omega[c.Place] = true
				pumps[i] = append(pumps[i], filled{c.Place, tokens[c.Place], c.By})
			}
		}
	}
	return pumps, omega, nil
}

// Pumping returns the part of a run that makes one of the places unbounded, or
// nil if it leaves them all finite.
func Pumping(p *petri.Problem, steps []proof.Step, places petri.Marking) *proof.Pumping {
	pumps, omega, err := findPumps(p, steps)
	if err != nil {
		return nil
	}
	for _, e := range places {
		if !omega[e.Place] {
			continue
		}
		end := 0
		for i, pump := range pumps {
			if slices.ContainsFunc(pump, func(f filled) bool { return f.place == e.Place }) {
				end = i + 1
			}
		}
		return &proof.Pumping{Steps: steps[:end], Place: e.Place}
	}
	return nil
}
