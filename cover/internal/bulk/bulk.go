// Package bulk fires a solution of the state equation, in time that grows with the digits of its counts.
//
// It goes round after round, and in each round fires every transition as often as it can. Where a few
// tokens are passed around, the rounds would be as many as the counts are large. So it uses loop
// acceleration: if the last few rounds can be repeated, it computes how often, and applies all
// repetitions at once. Say that "take" and "put" share one lock, and are each to fire 10⁹ times. A round
// fires each once. After three rounds, the last becomes the step (take put)*999999998.
package bulk

import (
	"math"
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

const (
	// maxPeriod is the most rounds that are tried as the body of a loop.
	maxPeriod = 24
	// maxNesting leaves room below proof.MaxDepth for later compression.
	maxNesting = 12
)

// A Quota lets some transitions fire so many times between them, and each at most PerRound times in a round.
type Quota struct {
	Transitions     []int
	Times, PerRound int64
}

// A Firing says what to fire.
type Firing struct {
	Net           *petri.Net
	Start, Target petri.Marking
	Quotas        []Quota
	Rounds        int
}

// A state works on a copy of the net with one more place for each quota, which its
// transitions consume. What can be repeated then depends on the marking alone.
type state struct {
	meter    *cost.Meter
	net      petri.Net
	original []int   // by transition
	limit    []int64 // by transition: the most firings in one round
	tokens   []int64
	target   petri.Marking
	rounds   []round
}

type round struct {
	steps   []proof.Step
	summary *petri.Transition // computed on first use
	nesting int
}

// Fire goes on until it covers the target, nothing can fire, or the rounds are used up. It
// returns where it ends, and how it gets there.
func (f Firing) Fire(meter *cost.Meter) (petri.Marking, []proof.Step) {
	s := f.start(meter)
	for i := 0; i < f.Rounds && meter.GoOn() && s.fireRound(); i++ {
		// The first rounds fill the places, and are seldom like the later ones.
		if i >= 2 && !markings.Covers(s.tokens, s.target) {
			s.accelerate()
		}
	}
	var steps []proof.Step
	for _, r := range s.rounds {
		steps = append(steps, runs.Renumber(r.steps, s.original)...)
	}
	return petri.Dense(s.tokens[:len(f.Net.Places)]...), steps
}

// start copies the transitions of the quotas. Each copy also takes one token from a new place, which holds what is left of its quota.
func (f Firing) start(meter *cost.Meter) *state {
	s := &state{meter: meter, tokens: make([]int64, len(f.Net.Places)), target: f.Target}
	for _, e := range f.Start {
		s.tokens[e.Place] = e.Tokens
	}
	for _, quota := range f.Quotas {
		permit := petri.Entry{Place: len(s.tokens), Tokens: 1}
		s.tokens = append(s.tokens, quota.Times)
		for _, t := range quota.Transitions {
			copied := f.Net.Transitions[t]
			copied.Pre = append(slices.Clip(copied.Pre), permit)
			s.net.Transitions = append(s.net.Transitions, copied)
			s.original = append(s.original, t)
			s.limit = append(s.limit, quota.PerRound)
		}
	}
	meter.Work += 2*cost.Word*int64(len(s.tokens)) + cost.Alloc*int64(len(s.original))
	return s
}

// fireRound gives each transition a turn, and reports whether any fired.
func (s *state) fireRound() bool {
	var steps []proof.Step
	for t := range s.net.Transitions {
		if times := min(s.repeats(&s.net.Transitions[t]), s.limit[t]); times > 0 && !markings.Covers(s.tokens, s.target) {
			s.apply(&s.net.Transitions[t], times)
			steps = append(steps, proof.Step{Transition: t, Times: times})
		}
	}
	s.meter.Work += 2 * cost.Push * int64(1+len(steps))
	if len(steps) > 0 {
		s.rounds = append(s.rounds, round{steps: steps})
	}
	return len(steps) > 0
}

// repeats returns how often in a row t can fire, without overflow.
func (s *state) repeats(t *petri.Transition) int64 {
	s.meter.Work += cost.Arc
	if !markings.Covers(s.tokens, t.Pre) {
		return 0
	}
	s.meter.Work += cost.Lookup * int64(len(t.Pre)+len(t.Post))
	times := int64(math.MaxInt64)
	for _, e := range t.Pre {
		if loss := e.Tokens - t.Post.At(e.Place); loss > 0 {
			times = min(times, (s.tokens[e.Place]-e.Tokens)/loss+1)
		}
	}
	for _, e := range t.Post {
		if gain := e.Tokens - t.Pre.At(e.Place); gain > 0 {
			times = min(times, (math.MaxInt64-s.tokens[e.Place])/gain)
		}
	}
	return times
}

func (s *state) apply(t *petri.Transition, times int64) {
	for _, c := range t.Delta() {
		s.tokens[c.Place] += times * c.By
	}
}

// accelerate finds the last rounds that can be repeated furthest, and folds them into one step
// with a count. A loop is better the more tokens it moves in all.
func (s *state) accelerate() {
	var best loop
	var suffix petri.Transition // acts like the rounds from i on
	nesting := 0
	for i := len(s.rounds) - 1; i >= max(0, len(s.rounds)-maxPeriod); i-- {
		var fits bool
		if suffix, fits = s.prepend(&s.rounds[i], suffix); !fits || s.rounds[i].nesting >= maxNesting {
			break
		}
		nesting = max(nesting, s.rounds[i].nesting)
		times := min(s.repeats(&suffix), 1<<60)
		moved := float64(times) * float64(suffix.Pre.Total())
		if times >= 2 && moved > best.moved {
			best = loop{from: i, body: suffix, times: times, moved: moved, nesting: nesting}
		}
	}
	if best.times == 0 {
		return
	}
	s.apply(&best.body, best.times)
	step := proof.Step{Times: best.times + 1} // The rounds have been fired once already.
	for _, r := range s.rounds[best.from:] {
		step.Body = append(step.Body, r.steps...)
	}
	s.rounds = append(s.rounds[:best.from], round{steps: []proof.Step{step}, nesting: best.nesting + 1})
}

// A loop is the rounds from some index on, which can be fired so many times more.
type loop struct {
	from, nesting int
	body          petri.Transition
	times         int64
	moved         float64
}

// prepend returns one transition that acts like the round followed by the suffix, if its weights fit. It needs
// what the round needs in order to leave enough for the suffix, which is a covering predecessor.
func (s *state) prepend(r *round, suffix petri.Transition) (petri.Transition, bool) {
	if r.summary == nil {
		summary, err := runs.Summary(&s.net, proof.Step{Body: r.steps, Times: 1})
		if err != nil {
			return suffix, false
		}
		r.summary = &summary
		s.meter.Work += cost.Step * int64(2+len(summary.Pre)+len(summary.Post))
	}
	// Post is a covering predecessor too, in the reversed net.
	reversed := petri.Transition{Pre: suffix.Post, Post: suffix.Pre}
	pre, err1 := r.summary.Cpre(nil, suffix.Pre)
	post, err2 := reversed.Cpre(nil, r.summary.Post)
	s.meter.Work += cost.Alloc + cost.Lookup*int64(len(pre)+len(post))
	return petri.Transition{Pre: pre, Post: post}, err1 == nil && err2 == nil
}
