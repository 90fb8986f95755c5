package proof

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/pcover/pcover/petri"
)

// checkWitness replays w and compares the last marking with the targets.
func checkWitness(ctx context.Context, p *petri.Problem, w *Witness) error {
	if len(w.Choices) > 0 {
		return errors.New("the witness makes choices, and the net has no transfers")
	}
	r, err := newRun(p, w.Initial)
	if err != nil {
		return err
	}
	if err := r.replay(ctx, w.Steps, false); err != nil {
		return err
	}
	return r.covers(p, w.Target)
}

func (r *run) covers(p *petri.Problem, target petri.Marking) error {
	if err := p.ValidateMarking(target); err != nil {
		return fmt.Errorf("the witness is malformed: %w", err)
	}
	for _, e := range target {
		if has := &r.tokens[e.Place]; has.Cmp(big.NewInt(e.Tokens)) < 0 {
			return fmt.Errorf("the run ends with %s tokens in %q, and the target needs %d",
				has, p.Places[e.Place], e.Tokens)
		}
	}
	if !slices.ContainsFunc(p.Targets, target.Covers) {
		return fmt.Errorf("the run covers {%s}, which is not a target", p.Describe(target, ">="))
	}
	return nil
}

// checkPumping replays u with the parametric places unbounded from the start.
func checkPumping(ctx context.Context, p *petri.Problem, u *Pumping) error {
	if u.Place < 0 || u.Place >= len(p.Places) {
		return fmt.Errorf("there is no place number %d", u.Place)
	}
	r, err := newRun(p, u.Initial)
	if err != nil {
		return err
	}
	for _, place := range p.Parametric {
		r.omega[place] = true
	}
	if err := r.replay(ctx, u.Steps, true); err != nil {
		return err
	}
	if !r.omega[u.Place] {
		return fmt.Errorf("no pumped step adds to %q", p.Places[u.Place])
	}
	return nil
}

// A run is a marking that is being replayed.
type run struct {
	net    *petri.Net
	tokens []big.Int
	omega  []bool // places that can be made as large as wanted; their tokens mean nothing
	arc    big.Int
}

func newRun(p *petri.Problem, initial petri.Marking) (*run, error) {
	if err := p.ValidateMarking(initial); err != nil {
		return nil, fmt.Errorf("the initial marking is malformed: %w", err)
	}
	r := &run{net: &p.Net, tokens: make([]big.Int, len(p.Places)), omega: make([]bool, len(p.Places))}
	for _, e := range p.Init {
		r.tokens[e.Place].SetInt64(e.Tokens)
	}
	for _, e := range initial {
		least := p.Init.At(e.Place)
		if e.Tokens < least || e.Tokens > least && !p.IsParametric(e.Place) {
			return nil, fmt.Errorf(`place %q cannot start with %d tokens, as "initial" has it`, p.Places[e.Place], e.Tokens)
		}
		r.tokens[e.Place].SetInt64(e.Tokens)
	}
	return r, nil
}

func (r *run) replay(ctx context.Context, steps []Step, mayPump bool) error {
	for i, step := range steps {
		if err := r.take(ctx, step, mayPump); err != nil {
			return fmt.Errorf("step %d, %w", i+1, err)
		}
	}
	return nil
}

func (r *run) take(ctx context.Context, step Step, mayPump bool) error {
	if ctx.Err() == nil && r.firesOnce(step) {
		return nil
	}
	pumped := mayPump && step.Times == Pump
	if pumped {
		step.Times = 1
	}
	s, err := summarize(ctx, r.net, step, 1)
	if err == nil {
		err = r.apply(s, pumped)
	}
	switch {
	case err == nil:
		return nil
	case len(step.Body) == 0 && step.Transition >= 0 && step.Transition < len(r.net.Transitions):
		return fmt.Errorf("transition %q: %w", r.net.Transitions[step.Transition].Name, err)
	}
	return fmt.Errorf("a repeated sequence: %w", err)
}

// firesOnce takes the step if it is one firing that is possible. Most steps are, and
// they need no summary.
func (r *run) firesOnce(step Step) bool {
	if step.Times != 1 || len(step.Body) > 0 || step.Transition < 0 || step.Transition >= len(r.net.Transitions) {
		return false
	}
	t := &r.net.Transitions[step.Transition]
	for _, e := range t.Pre {
		if !r.omega[e.Place] && r.tokens[e.Place].Cmp(r.arc.SetInt64(e.Tokens)) < 0 {
			return false
		}
	}
	for _, e := range t.Pre {
		r.tokens[e.Place].Sub(&r.tokens[e.Place], r.arc.SetInt64(e.Tokens))
	}
	for _, e := range t.Post {
		r.tokens[e.Place].Add(&r.tokens[e.Place], r.arc.SetInt64(e.Tokens))
	}
	return true
}

func (r *run) apply(s summary, pumped bool) error {
	for _, place := range slices.Sorted(maps.Keys(s)) {
		u, has, name := s[place], &r.tokens[place], r.net.Places[place]
		switch {
		case r.omega[place]:
		case has.Cmp(&u.need) < 0:
			return fmt.Errorf("it needs %s tokens in %q, which has %s", &u.need, name, has)
		case pumped && u.effect.Sign() < 0:
			return fmt.Errorf("it drains %q, so it cannot be pumped", name)
		default:
			has.Add(has, &u.effect)
			r.omega[place] = pumped && u.effect.Sign() > 0
		}
	}
	return nil
}

// A summary says what a step does to each place it touches. Repetition is
// arithmetic on summaries, so nothing is ever unrolled.
type summary map[int]*use

type use struct {
	need   big.Int // tokens that must be there at the start
	effect big.Int // tokens gained by the end
}

func (s summary) at(place int) *use {
	if s[place] == nil {
		s[place] = new(use)
	}
	return s[place]
}

func summarize(ctx context.Context, net *petri.Net, step Step, depth int) (summary, error) {
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case depth > MaxDepth:
		return nil, fmt.Errorf("steps are nested more than %d deep", MaxDepth)
	case step.Times < 1:
		return nil, errors.New("a repeat count is not positive")
	case len(step.Body) == 0 && (step.Transition < 0 || step.Transition >= len(net.Transitions)):
		return nil, fmt.Errorf("there is no transition number %d", step.Transition)
	}
	s := summary{}
	if len(step.Body) == 0 {
		t := net.Transitions[step.Transition]
		for _, e := range t.Pre {
			s.at(e.Place).need.SetInt64(e.Tokens)
			s.at(e.Place).effect.SetInt64(-e.Tokens)
		}
		for _, e := range t.Post {
			u := s.at(e.Place)
			u.effect.Add(&u.effect, big.NewInt(e.Tokens))
		}
	}
	for _, inner := range step.Body {
		next, err := summarize(ctx, net, inner, depth+1)
		if err != nil {
			return nil, err
		}
		s.extend(next)
	}
	if step.Times > 1 {
		s.repeat(step.Times)
	}
	return s, nil
}

// extend makes s the summary of s followed by next.
func (s summary) extend(next summary) {
	for place, v := range next {
		u := s.at(place)
		if lacking := v.need.Sub(&v.need, &u.effect); lacking.Cmp(&u.need) > 0 {
			u.need.Set(lacking)
		}
		u.effect.Add(&u.effect, &v.effect)
	}
}

// repeat makes s the summary of k runs of s. Where a place is drained, the last
// run is the one that needs most.
func (s summary) repeat(k int64) {
	for _, u := range s {
		if u.effect.Sign() < 0 {
			u.need.Sub(&u.need, new(big.Int).Mul(&u.effect, big.NewInt(k-1)))
		}
		u.effect.Mul(&u.effect, big.NewInt(k))
	}
}
