package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A Bound is what is known of the largest value of a sum of places.
type Bound struct {
	// Lower is a value that the sum reaches. It has no proof if a place of the sum
	// is parametric.
	Lower Claim
	// Upper, if not nil, is a value that the sum never exceeds.
	Upper *Claim
	// Unbounded, if not nil, holds a pumping sequence. Its Value means nothing.
	Unbounded *Claim
	// Reason says why the search stopped short of an exact answer, if it did.
	Reason string
}

// A Claim is a value with a proof that has passed proof.Check for the Problem.
// That has the target "sum >= Value" for a lower bound, and "sum > Value" for an
// upper one.
type Claim struct {
	Value   int64
	Problem *petri.Problem
	Proof   *proof.Proof
}

// Settled reports whether the bound is exact or the sum is unbounded.
func (b Bound) Settled() bool {
	return b.Unbounded != nil || b.Upper != nil && b.Upper.Value == b.Lower.Value
}

// farAway is a value that few bounded sums reach. To ask for it is to ask for a
// cut or a pumping sequence.
const farAway = 1 << 40

// Bound finds the largest value of weights·m over the reachable markings m. If
// ctx ends first, it returns the interval that it has.
//
// No one question is always the easy one, so it takes several in turn, each for
// a time that doubles whenever none of them is answered.
func (s *Session) Bound(ctx context.Context, weights petri.Marking) (Bound, error) {
	if err := s.net.ValidateMarking(weights); err != nil || len(weights) == 0 {
		return Bound{}, errors.Join(errors.New("the sum is empty or malformed"), err)
	}
	for _, w := range weights {
		if s.net.IsParametric(w.Place) {
			claim := &Claim{Problem: s.net, Proof: &proof.Proof{Pumping: &proof.Pumping{Place: w.Place}}}
			return Bound{Unbounded: claim}, proof.Check(ctx, s.net, claim.Proof)
		}
	}
	b := &bounding{session: s, weights: weights, overflowed: map[int64]bool{}, stuck: map[int64]time.Duration{}}
	if err := b.raise(&proof.Witness{}); err != nil {
		return Bound{}, err
	}
	for turn := 200 * time.Millisecond; !b.Settled(); {
		questions := b.questions()
		if len(questions) == 0 {
			return b.Bound, petri.ErrOverflow
		}
		answered := false
		for i := 0; i < len(questions) && !answered; i++ {
			var err error
			if answered, err = b.ask(ctx, questions[i], turn); err != nil {
				return b.Bound, err
			}
		}
		if ctx.Err() != nil && !b.Settled() {
			b.Reason = context.Cause(ctx).Error()
			break
		}
		if !answered {
			turn *= 2
		}
	}
	return b.Bound, nil
}

type bounding struct {
	Bound
	session *Session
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
func (b *bounding) questions() []int64 {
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
func (b *bounding) question(k int64) (*petri.Problem, error) {
	p := *b.session.net
	var err error
	p.Targets, err = markings.AtLeast(&p, b.weights, k)
	return &p, err
}

func (b *bounding) ask(ctx context.Context, k int64, turn time.Duration) (answered bool, err error) {
	if b.stuck[k] >= turn || ctx.Err() != nil {
		return false, nil
	}
	p, err := b.question(k)
	if err != nil {
		return false, err
	}
	opts := b.session.opts
	if b.Upper == nil && k >= farAway {
		// It would cover k by a long run, where a pumping sequence is wanted.
		opts.Without = append(slices.Clip(opts.Without), "batch")
	}
	ctx, cancel := context.WithTimeout(ctx, turn)
	defer cancel()
	result, err := b.session.forSum(p, b.weights).solve(ctx, p.Targets, opts, b.weights)
	switch {
	case errors.Is(err, petri.ErrOverflow):
		b.overflowed[k] = true
	case err != nil:
		return false, err
	case result.Verdict == Unknown:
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

// raise makes the value at the end of the run the lower bound.
func (b *bounding) raise(w *proof.Witness) error {
	end, err := runs.End(b.session.net, w)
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
func (b *bounding) leastRefuted(ctx context.Context, p *petri.Problem, c *proof.Certificate) int64 {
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
