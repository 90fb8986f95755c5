// Package runs computes with firing sequences that have repeat counts, without
// unrolling them.
package runs

import (
	"fmt"
	"iter"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Summary returns one transition that is enabled exactly where the step is, and
// has the same effect. A pumped step counts as fired once. Tokens that it would give
// beyond the largest count are lost, which can only make a run look harder than it is.
func Summary(net *petri.Net, step proof.Step) (petri.Transition, error) {
	if len(step.Body) == 0 && step.Times <= 1 {
		return net.Transitions[step.Transition], nil
	}
	body, s := step.Body, Sequence{}
	if len(body) == 0 {
		body = []proof.Step{{Transition: step.Transition, Times: 1}}
	}
	for _, inner := range body {
		t, err := Summary(net, inner)
		if err == nil {
			err = s.Append(&t, false)
		}
		if err != nil {
			return petri.Transition{}, err
		}
	}
	for place, a := range s {
		// Each repetition after the first adds its loss to Pre, or its gain to Post.
		more, change, side := max(step.Times, 1)-1, a.post-a.pre, &a.post
		if change < 0 {
			change, side = -change, &a.pre
		}
		switch {
		case change == 0 || more <= (math.MaxInt64-*side)/change:
			*side += more * change
		case side == &a.post:
			a.post = math.MaxInt64
		default:
			return petri.Transition{}, petri.ErrOverflow
		}
		s[place] = a
	}
	return s.Transition(), nil
}

// A Sequence holds, by place, what a firing sequence needs, and what it then leaves.
type Sequence map[int]arcs

type arcs struct{ pre, post int64 }

// Append adds a firing at the end. Tokens beyond the largest count are lost. But if
// withOmega is set, that count is ω, which never runs out and which no sum may reach.
func (s Sequence) Append(t *petri.Transition, withOmega bool) error {
	for _, e := range t.Pre {
		a := s[e.Place]
		switch lacking := max(0, e.Tokens-a.post); {
		case withOmega && a.post == proof.Omega:
		case withOmega && e.Tokens == proof.Omega:
			s[e.Place] = arcs{proof.Omega, proof.Omega}
		case lacking > math.MaxInt64-a.pre || withOmega && lacking == proof.Omega-a.pre:
			return petri.ErrOverflow
		default:
			s[e.Place] = arcs{a.pre + lacking, max(0, a.post-e.Tokens)}
		}
	}
	for _, e := range t.Post {
		a := s[e.Place]
		if withOmega && max(a.post, e.Tokens) < proof.Omega && e.Tokens >= proof.Omega-a.post {
			return petri.ErrOverflow
		}
		s[e.Place] = arcs{a.pre, a.post + min(e.Tokens, math.MaxInt64-a.post)}
	}
	return nil
}

// Transition returns one that acts like the sequence.
func (s Sequence) Transition() (t petri.Transition) {
	for _, place := range slices.Sorted(maps.Keys(s)) {
		a := s[place]
		if a.pre > 0 {
			t.Pre = append(t.Pre, petri.Entry{Place: place, Tokens: a.pre})
		}
		if a.post > 0 {
			t.Post = append(t.Post, petri.Entry{Place: place, Tokens: a.post})
		}
	}
	return t
}

// End returns the last marking of a witness, without the tokens that Summary loses.
func End(p *petri.Problem, w *proof.Witness) (petri.Marking, error) {
	entries := slices.DeleteFunc(slices.Clone(p.Init), func(e petri.Entry) bool { return w.Initial.At(e.Place) > 0 })
	m, err := petri.NewMarking(append(entries, w.Initial...)...)
	if err != nil || len(w.Steps) == 0 {
		return m, err
	}
	whole, err := Summary(&p.Net, proof.Step{Body: w.Steps, Times: 1})
	if err != nil {
		return nil, err
	}
	for i, e := range whole.Post {
		whole.Post[i].Tokens = min(e.Tokens, math.MaxInt64-max(0, m.At(e.Place)-whole.Pre.At(e.Place)))
	}
	return whole.Fire(m)
}

// Slice returns those steps of a run that its target depends on, as a backward slice of a program does.
// Going back from the target, it keeps a step that adds to a place where tokens are still needed, until
// the start has them all. The steps must not be pumped. If a count does not fit, it keeps them all.
func Slice(p *petri.Problem, steps []proof.Step, target petri.Marking) []proof.Step {
	var kept []proof.Step
	need := target
	for i := len(steps) - 1; i >= 0 && !p.Init.Covers(need); i-- {
		t, err := Summary(&p.Net, steps[i])
		if err != nil {
			return steps
		}
		isNeeded := func(e petri.Entry) bool { return e.Tokens > t.Pre.At(e.Place) && need.At(e.Place) > t.Pre.At(e.Place) }
		if !slices.ContainsFunc(t.Post, isNeeded) {
			continue
		}
		if need, err = t.Cpre(nil, need); err != nil {
			return steps
		}
		kept = append(kept, steps[i])
	}
	slices.Reverse(kept)
	return kept
}

// Each visits every mention of a transition, with how often that mention fires
// in all. A pumped step counts once.
func Each(steps []proof.Step, visit func(transition int, times *big.Int)) {
	each(steps, big.NewInt(1), visit)
}

func each(steps []proof.Step, outer *big.Int, visit func(int, *big.Int)) {
	for _, step := range steps {
		times := new(big.Int).Mul(outer, big.NewInt(max(step.Times, 1)))
		each(step.Body, times, visit)
		if len(step.Body) == 0 {
			visit(step.Transition, times)
		}
	}
}

// Length returns the number of firings.
func Length(steps []proof.Step) *big.Int {
	total := new(big.Int)
	Each(steps, func(_ int, times *big.Int) { total.Add(total, times) })
	return total
}

// Renumber returns the steps with each transition t replaced by original[t].
func Renumber(steps []proof.Step, original []int) []proof.Step {
	var out []proof.Step
	for _, step := range steps {
		if len(step.Body) > 0 {
			step.Body = Renumber(step.Body, original)
		} else {
			step.Transition = original[step.Transition]
		}
		out = append(out, step)
	}
	return out
}

// Equal reports whether two sequences are written alike.
func Equal(a, b []proof.Step) bool {
	return slices.EqualFunc(a, b, func(x, y proof.Step) bool {
		return x.Transition == y.Transition && x.Times == y.Times && Equal(x.Body, y.Body)
	})
}

// Compress writes back-to-back copies of a sequence as one step with a count.
// The steps must not be pumped.
func Compress(steps []proof.Step) []proof.Step {
	// Single steps go first, then longer periods, which may hold the results.
	for _, longest := range []int{1, 32, 32} {
		var out []proof.Step
		for len(steps) > 0 {
			period, copies := bestRepeat(steps, longest)
			step := proof.Step{Body: steps[:period], Times: int64(copies)}
			if period == 1 && steps[0].Times <= math.MaxInt64/step.Times {
				step = proof.Step{Transition: steps[0].Transition, Body: steps[0].Body, Times: steps[0].Times * step.Times}
			}
			out, steps = append(out, step), steps[period*copies:]
		}
		steps = out
	}
	return steps
}

// bestRepeat returns the repetition at the head of steps that covers most.
func bestRepeat(steps []proof.Step, longest int) (period, copies int) {
	period, copies = 1, 1
	for p := 1; p <= longest && 2*p <= len(steps); p++ {
		n := 1
		for (n+1)*p <= len(steps) && Equal(steps[:p], steps[n*p:(n+1)*p]) {
			n++
		}
		if n > 1 && n*p > period*copies {
			period, copies = p, n
		}
	}
	return period, copies
}

// Markings yields each marking of a witness, with the transition that led to it, or
// -1 for the start. It ends early at an overflow.
func Markings(p *petri.Problem, w *proof.Witness) iter.Seq2[petri.Marking, int] {
	return func(yield func(petri.Marking, int) bool) {
		m, err := End(p, &proof.Witness{Initial: w.Initial})
		if err == nil && yield(m, -1) {
			unroll(w.Steps, func(t int) bool {
				m, err = p.Transitions[t].Fire(m)
				return err == nil && yield(m, t)
			})
		}
	}
}

func unroll(steps []proof.Step, yield func(int) bool) bool {
	for _, step := range steps {
		for range step.Times {
			if len(step.Body) == 0 && !yield(step.Transition) || !unroll(step.Body, yield) {
				return false
			}
		}
	}
	return true
}

// Text writes a run as "a (b c)*100 d*2". A pumped step has "*ω".
func Text(steps []proof.Step, name func(transition int) string) string {
	if len(steps) == 0 {
		return "(no firing)"
	}
	words := make([]string, len(steps))
	for i, step := range steps {
		if len(step.Body) > 0 {
			words[i] = "(" + Text(step.Body, name) + ")"
		} else {
			words[i] = name(step.Transition)
		}
		if step.Times == proof.Pump {
			words[i] += "*ω"
		} else if step.Times > 1 {
			words[i] += fmt.Sprintf("*%d", step.Times)
		}
	}
	return strings.Join(words, " ")
}
