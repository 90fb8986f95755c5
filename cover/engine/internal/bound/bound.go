// Package bound finds the largest value of a sum of places, by a series of
// coverability questions.
package bound

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// An Interval is what is known of a sum. It is engine.Bound, which documents it.
type Interval struct {
	Lower            Claim
	Upper, Unbounded *Claim
	Reason           string
}

// A Claim is a value with a checked proof for a problem.
type Claim struct {
	Value   int64
	Problem *petri.Problem
	Proof   *proof.Proof
}

func (i Interval) settled() bool {
	return i.Unbounded != nil || i.Upper != nil && i.Upper.Value == i.Lower.Value
}

// A Finder finds bounds on the net of a session.
type Finder struct {
	Session *pipeline.Session
	Plan    pipeline.Plan
	// counted holds a session for each sum that needs a counter place.
	counted map[string]*pipeline.Session
}

// farAway is a value that few bounded sums reach. To ask for it is to ask for a
// cut or a pumping sequence.
const farAway = 1 << 40

// Find finds the largest value of weights·m over the reachable markings m. If
// ctx ends first, it returns the interval that it has.
//
// No one question is always the easy one, so it takes several in turn, each for
// a time that doubles whenever none of them is answered.
func (f *Finder) Find(ctx context.Context, weights petri.Marking) (Interval, error) {
	net := f.Session.Net
	for _, w := range weights {
		if net.IsParametric(w.Place) {
			claim := &Claim{Problem: net, Proof: &proof.Proof{Pumping: &proof.Pumping{Place: w.Place}}}
			return Interval{Unbounded: claim}, proof.Check(ctx, net, claim.Proof)
		}
	}
	b := &narrowing{Finder: f, weights: weights, overflowed: map[int64]bool{}, stuck: map[int64]time.Duration{}}
	if err := b.raise(&proof.Witness{}); err != nil {
		return Interval{}, err
	}
	for turn := 200 * time.Millisecond; !b.settled(); {
		questions := b.questions()
		if len(questions) == 0 {
			return b.Interval, petri.ErrOverflow
		}
		answered := false
		for i := 0; i < len(questions) && !answered; i++ {
			var err error
			if answered, err = b.ask(ctx, questions[i], turn); err != nil {
				return b.Interval, err
			}
		}
		if ctx.Err() != nil && !b.settled() {
			b.Reason = context.Cause(ctx).Error()
			break
		}
		if !answered {
			turn *= 2
		}
	}
	return b.Interval, nil
}

// A narrowing is the search for one bound.
type narrowing struct {
	Interval
	*Finder
	weights petri.Marking
	// hint is the least value that the facts so far seem to refute, or 0.
	hint       int64
	overflowed map[int64]bool
	// stuck holds how long each question went unanswered.
	stuck map[int64]time.Duration
	// misses counts the upper bounds that turned out not to be reached.
	misses int
}

// questions returns values k for which "sum >= k" is open, the likeliest first.
func (b *narrowing) questions() []int64 {
	low := b.Lower.Value
	twice := low + 1 + min(low, math.MaxInt64-1-low)
	ks, high := []int64{max(farAway, twice), twice, low + 1}, int64(math.MaxInt64)
	if b.Upper != nil {
		high = b.Upper.Value
		ks = []int64{b.hint, high, high - (high-low)/2, twice, low + 1}
		// An upper bound from a cut is mostly reached. If not, counting down is slow.
		if b.misses > 2 {
			ks[1], ks[2] = ks[2], ks[1]
		}
	}
	return slices.DeleteFunc(ks, func(k int64) bool { return k <= low || k > high || b.overflowed[k] })
}

// question returns the problem "sum >= k".
func (b *narrowing) question(k int64) (*petri.Problem, error) {
	p := *b.Session.Net
	var err error
	p.Targets, err = markings.AtLeast(&p, b.weights, k)
	return &p, err
}

func (b *narrowing) ask(ctx context.Context, k int64, turn time.Duration) (answered bool, err error) {
	if b.stuck[k] >= turn || ctx.Err() != nil {
		return false, nil
	}
	p, err := b.question(k)
	if err != nil {
		return false, err
	}
	plan := b.Plan
	if b.Upper == nil && k >= farAway {
		// It would cover k by a long run, where a pumping sequence is wanted.
		plan.Techniques = slices.DeleteFunc(slices.Clone(plan.Techniques), func(t solver.Technique) bool { return t.Bulk })
	}
	ctx, cancel := context.WithTimeout(ctx, turn)
	defer cancel()
	result, err := b.sessionFor(p).Solve(ctx, p.Targets, plan, b.weights)
	switch {
	case errors.Is(err, petri.ErrOverflow):
		b.overflowed[k] = true
	case err != nil:
		return false, err
	case !result.Decided:
		b.stuck[k] = turn
		return false, nil
	case result.Proof.Pumping != nil:
		b.Unbounded = &Claim{Problem: p, Proof: result.Proof}
	case result.Proof.Witness != nil:
		err = b.raise(result.Proof.Witness)
	default:
		if b.Upper != nil && k == b.Upper.Value {
			b.misses++
		}
		b.Upper = &Claim{k - 1, p, result.Proof}
		b.hint = b.leastRefuted(ctx, p, result.Proof.Certificate)
	}
	return true, err
}

// sessionFor returns the session for the net of a question, which may have a counter.
func (b *narrowing) sessionFor(p *petri.Problem) *pipeline.Session {
	if len(p.Places) == len(b.Session.Net.Places) {
		return b.Session
	}
	if b.counted == nil {
		b.counted = map[string]*pipeline.Session{}
	}
	key := string(markings.AppendKey(nil, b.weights))
	if b.counted[key] == nil {
		b.counted[key] = b.Session.WithCounter(p)
	}
	return b.counted[key]
}

// raise makes the value at the end of the run the lower bound.
func (b *narrowing) raise(w *proof.Witness) error {
	end, err := runs.End(b.Session.Net, w)
	value := cuts.Dot(b.weights, end)
	if err != nil || value >= math.MaxInt64 {
		return petri.ErrOverflow
	}
	p, err := b.question(int64(value))
	if err == nil {
		end, err = runs.End(p, w) // The counter, if there is one, is in p only.
	}
	if err != nil {
		return err
	}
	claim := Claim{int64(value), p, &proof.Proof{Witness: &proof.Witness{Initial: w.Initial, Steps: w.Steps}}}
	if i := slices.IndexFunc(p.Targets, end.Covers); i >= 0 {
		claim.Proof.Witness.Target = p.Targets[i]
	}
	if err := proof.Check(context.Background(), p, claim.Proof); err != nil {
		return fmt.Errorf("internal error: the proof of a lower bound failed its check: %w", err)
	}
	b.Lower = claim
	return nil
}

// leastRefuted reads off a certificate for one place, or a counter, how much
// less it would have refuted too.
func (b *narrowing) leastRefuted(ctx context.Context, p *petri.Problem, c *proof.Certificate) int64 {
	if len(p.Targets) != 1 || len(p.Targets[0]) != 1 {
		return 0
	}
	var facts evidence.Facts
	facts.Add(c)
	e := p.Targets[0][0]
	low, high := int64(0), e.Tokens
	for high-low > 1 {
		e.Tokens = low + (high-low)/2
		if _, refuted := facts.Explain(ctx, petri.Marking{e}); refuted {
			high = e.Tokens
		} else {
			low = e.Tokens
		}
	}
	return low*max(1, b.weights.At(e.Place)) + 1
}
