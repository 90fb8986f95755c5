package evidence

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

const maxTokens = math.MaxInt64

// Witness gives numbers to a run that covers the target: a count for each
// pumped step, and a start for each parametric place. It goes backwards, so that
// each pump knows how much the rest of the run needs of it. The counts on the way may
// pass 64 bits, as the checker allows.
func Witness(p *petri.Problem, steps []proof.Step, target petri.Marking) (*proof.Witness, error) {
	pumps, _, err := findPumps(p, steps)
	if err != nil {
		return nil, err
	}
	need := make([]big.Int, len(p.Places))
	for _, e := range target {
		need[e.Place].SetInt64(e.Tokens)
	}
	var concrete []proof.Step
	var times, rest big.Int
	for i, step := range slices.Backward(steps) {
		times.SetInt64(step.Times)
		if step.Times == proof.Pump {
			pumps[i].times(&times, need)
		}
		step.Times = 1 // The summary is to be of a single repetition.
		once, err := runs.Summary(&p.Net, step)
		if err != nil {
			return nil, err
		}
		regress(need, &once, &times)
		// A count that does not fit is written in two digits, as a repetition of a repetition.
		const base = 1_000_000_000_000_000_000
		high := int64(0)
		if !times.IsInt64() {
			times.QuoRem(&times, big.NewInt(base), &rest)
			if !times.IsInt64() {
				return nil, petri.ErrOverflow
			}
			high = times.Int64()
			times.Set(&rest)
		}
		if step.Times = times.Int64(); step.Times > 0 {
			concrete = append(concrete, step)
		}
		if high > 0 {
			step.Times = base
			concrete = append(concrete, proof.Step{Body: []proof.Step{step}, Times: high})
		}
	}
	slices.Reverse(concrete)
	w := &proof.Witness{Steps: runs.Compress(concrete), Target: target}
	for _, place := range p.Parametric {
		if !need[place].IsInt64() {
			return nil, petri.ErrOverflow
		}
		if tokens := max(need[place].Int64(), p.Init.At(place)); tokens > 0 {
			w.Initial = append(w.Initial, petri.Entry{Place: place, Tokens: tokens})
		}
	}
	return w, nil
}

// regress replaces need by what must be there before t fires so many times.
func regress(need []big.Int, t *petri.Transition, times *big.Int) {
	if times.Sign() == 0 {
		return
	}
	var n big.Int
	for _, c := range t.Delta() {
		tokens := &need[c.Place]
		raise(tokens, n.SetInt64(t.Post.At(c.Place))) // The last firing leaves that much.
		raise(tokens.Sub(tokens, n.Mul(n.SetInt64(c.By), times)), n.SetInt64(0))
	}
	for _, e := range t.Pre {
		raise(&need[e.Place], n.SetInt64(e.Tokens))
	}
}

func raise(n, least *big.Int) {
	if n.Cmp(least) < 0 {
		n.Set(least)
	}
}

// A pump lists the places that a pumped step makes unbounded.
type pump []filled

type filled struct {
	place        int
	before, gain int64
}

// times sets n to the fewest repetitions that meet the need.
func (p pump) times(n *big.Int, need []big.Int) {
	n.SetInt64(0)
	for _, f := range p {
		// That is what the place lacks, divided by the gain and rounded up.
		enough := new(big.Int).Sub(&need[f.place], big.NewInt(f.before))
		enough.Add(enough, big.NewInt(f.gain-1))
		raise(n, enough.Div(enough, big.NewInt(f.gain)))
	}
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
	last := -1 // What follows the last pumped step fills nothing, and is not replayed.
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
