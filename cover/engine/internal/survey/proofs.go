package survey

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// This file turns what a survey knows into checked proofs. No answer counts before that, so no
// limit cuts the last check short.

func check(ctx context.Context, p *petri.Problem, evidence *proof.Proof) error {
	if err := proof.Check(context.WithoutCancel(ctx), p, evidence); err != nil {
		return fmt.Errorf("internal error: a proof of the survey failed its check: %w", err)
	}
	return nil
}

// analysis returns one proof of all that is known, for a survey that has no sums.
func (s *survey) analysis() *proof.Analysis {
	a := &proof.Analysis{Certificate: s.plain.certificate()}
	for _, place := range s.Places {
		a.Bounds = append(a.Bounds, s.bound(place))
	}
	for t := 0; t < len(s.Fires) && s.Transitions; t++ {
		if s.Fires[t] {
			a.Fire = append(a.Fire, t)
		} else if s.Dead[t] {
			a.Dead = append(a.Dead, t)
		}
	}
	a.Runs = s.walker.Runs(s.Places, a.Fire)
	return a
}

func (s *survey) bound(place int) proof.Bound {
	return proof.Bound{Place: place, Lower: s.Lower[place], Upper: s.Upper[place]}
}

// checkBounds checks the runs for the lower bounds of some places, and one certificate against all that would exceed the upper ones.
func (s *survey) checkBounds(ctx context.Context, places []int) error {
	lower := &proof.Analysis{Runs: s.walker.Runs(places, nil)}
	exceeded := *s.Net
	for _, place := range places {
		lower.Bounds = append(lower.Bounds, proof.Bound{Place: place, Lower: s.Lower[place], Upper: proof.Omega})
		if s.Upper[place] != proof.Omega {
			exceeded.Targets = append(exceeded.Targets, s.exceeding(place)...)
		}
	}
	if err := check(ctx, s.Net, &proof.Proof{Analysis: lower}); err != nil || len(exceeded.Targets) == 0 {
		return err
	}
	return check(ctx, &exceeded, &proof.Proof{Certificate: new(s.counted.certificate())})
}

// announce gives Task.Settled the bounds that have become exact since its last call.
func (s *survey) announce(ctx context.Context) {
	if s.Settled == nil {
		return
	}
	var news []int
	for _, place := range s.Places {
		if s.Lower[place] == s.Upper[place] && !s.announced[place] {
			news = append(news, place)
		}
	}
	if len(news) == 0 || ctx.Err() != nil {
		return
	}
	if err := s.checkBounds(ctx, news); err != nil {
		s.failure = err
		return
	}
	for _, place := range news {
		s.announced[place] = true
		s.Settled(s.bound(place), s.techniques())
	}
}

// A Claim is a value with a checked proof for a problem. It is engine.Claim, which documents it.
type Claim struct {
	Value   int64
	Problem *petri.Problem
	Proof   *proof.Proof
}

// atLeast returns the problem "sum >= k", as a user would give it to check a proof.
func (s *survey) atLeast(sum petri.Marking, k int64) (*petri.Problem, error) {
	p := *s.plain.session.Net
	var err error
	p.Targets, err = markings.AtLeast(&p, sum, k)
	return &p, err
}

// pumpingClaim proves that the sum, which the place counts, is unbounded.
func (s *survey) pumpingClaim(ctx context.Context, sum petri.Marking, place int) (*Claim, error) {
	steps, _ := s.walker.RunTo(place)
	net := s.plain.session.Net
	claim := &Claim{Problem: net, Proof: &proof.Proof{Pumping: evidence.Pumping(net, steps, sum)}}
	return claim, check(ctx, net, claim.Proof)
}

// lowerClaim proves that the sum reaches its lower bound.
func (s *survey) lowerClaim(ctx context.Context, sum petri.Marking, place int) (Claim, error) {
	p, err := s.atLeast(sum, s.Lower[place])
	if err != nil {
		return Claim{}, err
	}
	witness, err := s.witness(p, place)
	if err != nil {
		return Claim{}, err
	}
	claim := Claim{s.Lower[place], p, &proof.Proof{Witness: witness}}
	return claim, check(ctx, p, claim.Proof)
}

// witness returns the run to the lower bound of a place, without the idle steps of a random walk.
func (s *survey) witness(p *petri.Problem, place int) (*proof.Witness, error) {
	steps, end := s.walker.RunTo(place)
	if w := s.witnesses[place]; w != nil && slices.ContainsFunc(p.Targets, w.Target.Covers) {
		end, steps = w.Target, w.Steps
	}
	target := slices.IndexFunc(p.Targets, end.Covers)
	if target < 0 {
		return nil, petri.ErrOverflow // The walker has lost tokens that do not fit.
	}
	witness, err := evidence.Witness(p, steps, p.Targets[target])
	if err == nil {
		witness.Steps = runs.Compress(runs.Slice(p, witness.Steps, witness.Target))
	}
	return witness, err
}

// upperClaim proves that the sum never exceeds its upper bound, by just the facts that this needs.
// If the facts do not suffice, the bound came from a cover. That is the latest one, since a survey that is
// asked for such a proof has only this question.
func (s *survey) upperClaim(ctx context.Context, sum petri.Marking, place int) (*Claim, error) {
	ctx = context.WithoutCancel(ctx)
	p, err := s.atLeast(sum, s.Upper[place]+1)
	if err != nil {
		return nil, err
	}
	st, _ := s.targets(Question{Index: place}, s.Upper[place]+1)
	sources := []cover.Explainer{&st.facts}
	c, err := evidence.Certificate(ctx, p, sources, nil)
	if covers := s.counted.covers; errors.Is(err, evidence.ErrUnexplained) && len(covers) > 0 {
		c, err = evidence.Around(ctx, p, sources, project(covers[len(covers)-1], len(p.Places)))
	}
	if err != nil {
		return nil, err
	}
	claim := &Claim{s.Upper[place], p, &proof.Proof{Certificate: c}}
	return claim, check(ctx, p, claim.Proof)
}

// project returns a cover for the first so many places. It stays closed, as a counter blocks nothing.
func project(c proof.Cover, places int) proof.Cover {
	plain := proof.Cover{Places: slices.DeleteFunc(slices.Clone(c.Places), func(place int) bool { return place >= places })}
	for _, m := range c.Markings {
		for len(m) > 0 && m[len(m)-1].Place >= places {
			m = m[:len(m)-1]
		}
		plain.Markings = append(plain.Markings, m)
	}
	return plain
}
