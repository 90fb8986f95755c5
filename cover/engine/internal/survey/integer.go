package survey

import (
	"context"
	"errors"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/cover/internal/integer"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/preprocess"
)

// A placeProver asks about one place by integer reasoning, on the part of the net that can fill it.
// A large bound takes dozens of questions, which here share a prover and do not each start the portfolio.
type placeProver struct {
	*integer.Prover
	ladder    *ladder
	reduction *preprocess.Reduction
	// place is its number in the whole net, and reducedPlace in the part.
	place, reducedPlace int
}

// integer makes a pass of the ladder for each open place in turn, on a small net.
func (m *method) integer(ctx context.Context) error {
	if cost.Size(m.Net) > cost.SmallNet {
		return nil
	}
	var provers []*placeProver
	for _, q := range m.open {
		if !q.OfTransition && !q.Twice {
			provers = append(provers, m.newPlaceProver(q.Index))
		}
	}
	// A round that finds nothing is followed by a wait, which doubles.
	for wait := 4 * m.turn; len(provers) > 0; {
		news := m.refuted + m.walker.Raised
		for i, p := range provers {
			// A prover is dropped, by way of nil, once its place is settled or its counts overflow.
			if p == nil || !slices.Contains(m.open, Question{Index: p.place}) {
				provers[i] = nil
			} else if err := m.makePass(ctx, p); errors.Is(err, petri.ErrOverflow) {
				provers[i] = nil
			} else if err != nil {
				return err
			}
		}
		provers = slices.DeleteFunc(provers, func(p *placeProver) bool { return p == nil })
		if news == m.refuted+m.walker.Raised {
			if !m.task.Wait(wait) {
				break
			}
			wait = min(2*wait, 1<<50)
		}
	}
	return nil
}

// newPlaceProver returns nil if the place stays empty, or is plainly unbounded.
func (s *survey) newPlaceProver(place int) *placeProver {
	question := *s.Net
	question.Targets = []petri.Marking{{{Place: place, Tokens: 1}}}
	r := preprocess.Start(&question)
	r.Omega()
	r.Sign()
	r.Relevance()
	r.Duplicates()
	targets := r.Problem.Targets
	// The reductions drop a target that they refute, and empty one whose place can be pumped.
	if len(targets) == 0 || len(targets[0]) == 0 {
		return nil
	}
	prover := integer.New(r.Problem, integer.AllRules, s.meter)
	return &placeProver{Prover: prover, ladder: newLadder(), reduction: r, place: place, reducedPlace: targets[0][0].Place}
}

// makePass starts below the bound of the linear program, and asks until the ladder wants a greater effort.
func (s *survey) makePass(ctx context.Context, p *placeProver) error {
	most, err := p.Most(p.reducedPlace)
	if err == nil && most < s.Upper[p.place] {
		_, err = s.decide(ctx, p, most+1) // That is refuted, which gives the bound its proof.
	}
	// Without an upper bound the place may be unbounded, which no run of this prover shows.
	for effort := p.ladder.effort; err == nil && s.Upper[p.place] != proof.Omega; {
		low, high := s.Lower[p.place], s.Upper[p.place]
		if low >= high {
			break
		}
		k := p.ladder.next(low, high)
		if p.ladder.effort > effort {
			break // The next pass has begun, and waits for the other places.
		}
		var r result
		r, err = s.decide(ctx, p, k)
		p.ladder.note(low, high, k, r)
	}
	if errors.Is(err, integer.ErrStopped) {
		return cover.ErrUndecided
	}
	return err
}

// decide asks whether the place can hold k tokens, and lifts the answer to the whole net.
func (s *survey) decide(ctx context.Context, p *placeProver, k int64) (result, error) {
	answer, err := p.Decide(petri.Marking{{Place: p.reducedPlace, Tokens: k}}, integer.Effort(p.ladder.effort))
	switch {
	case answer.Coverable:
		steps, _ := p.reduction.LiftRun(answer.Steps, 0) // The place is the only target, so its index is 0.
		// The walker loses tokens that do not fit, and then stays below k.
		if err := s.walker.Follow(steps); err != nil || s.Lower[p.place] < k {
			return leftOpen, petri.ErrOverflow
		}
		return reached, nil
	case answer.Fact != nil:
		// The fact is about the part. A certificate collects what else it needs in the whole net.
		var facts evidence.Facts
		facts.AddFact(*answer.Fact)
		question := *s.Net
		question.Targets = []petri.Marking{{{Place: p.place, Tokens: k}}}
		c, err := evidence.Certificate(context.WithoutCancel(ctx), &question, p.reduction.LiftFacts(&facts), nil)
		if err == nil {
			s.share(ctx, s.counted, c)
		}
		return refuted, err
	}
	return leftOpen, err
}
