package engine

import (
	"context"
	"errors"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

// Member reports whether m is in the named invariant of p. If the solver gives
// up, the error is cover.ErrUndecided. If ctx ends, it wraps the cause.
func Member(ctx context.Context, p *petri.Problem, invariant string, m petri.Marking) (bool, error) {
	return MemberAmong(ctx, p, invariant, m, nil)
}

// MemberAmong is Member for a name that may be one of own.
func MemberAmong(ctx context.Context, p *petri.Problem, invariant string, m petri.Marking, own []Invariant) (bool, error) {
	return MemberTransfers(ctx, &transfer.Problem{Problem: *p}, invariant, m, own)
}

// MemberTransfers is MemberAmong for a net that may have transfers. See SolveTransfers.
func MemberTransfers(ctx context.Context, p *transfer.Problem, invariant string, m petri.Marking, own []Invariant) (bool, error) {
	answer, err := Ask(ctx, p, invariant, m, own)
	return answer.Contains, err
}

// A Membership is what an invariant says of a marking.
type Membership struct {
	Contains bool
	// Why is its own comment on a marking that it excludes, if it is a cover.Commenter.
	Why string
}

// Ask is MemberTransfers, with the invariant's comment.
func Ask(ctx context.Context, p *transfer.Problem, invariant string, m petri.Marking, own []Invariant) (Membership, error) {
	info, err := invariantFor(p, invariant, m, own)
	if err != nil {
		return Membership{}, err
	}
	return limit.Await(ctx, func() (Membership, error) {
		var pool pipeline.Pool
		defer pool.Close()
		inv, err := pool.Build(ctx, info, p.Relaxed())
		if err != nil {
			return Membership{}, err
		}
		var answer Membership
		if answer.Contains, err = inv.Contains(ctx, m); err != nil {
			return answer, err
		}
		if !answer.Contains {
			answer.Why = pool.Why(m)
		}
		return answer, pool.Finish()
	})
}

// WhyOutside returns a certificate that m cannot be covered, by the arguments of the named
// invariant, which must not contain m. It has passed its check for p with m as the only target.
// If those arguments do not fit in a certificate, as a plugin's do not, it returns the reason.
func WhyOutside(ctx context.Context, p *transfer.Problem, invariant string, m petri.Marking, own []Invariant) (why *proof.Proof, reason string, err error) {
	info, err := invariantFor(p, invariant, m, own)
	if err != nil {
		return nil, "", err
	}
	question := *p
	question.Targets = []petri.Marking{m}
	// The search ends at its first test, unless the invariant contains m.
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	rounds := cover.Search{Observe: func(c cover.Counters) {
		if c.Rounds > 0 {
			cancel(errInside)
		}
	}}
	outcome, err := pipeline.SolveTransfers(ctx, &question, pipeline.Plan{Invariants: []pipeline.Invariant{info}, Rounds: rounds, Certify: true})
	switch {
	case err != nil:
		return nil, "", err
	case outcome.Coverable:
		return nil, "", errInside
	case ctx.Err() != nil:
		return nil, "", context.Cause(ctx)
	}
	return outcome.Proof, outcome.Reason, nil
}

var errInside = errors.New("the invariant does not exclude the marking")

func invariantFor(p *transfer.Problem, name string, m petri.Marking, own []Invariant) (pipeline.Invariant, error) {
	registry := registryOf(own, 0, p)
	info, err := registry.Invariant(name)
	if err == nil {
		err = registry.Admit(info)
	}
	return info, errors.Join(err, registry.Validate(), p.Validate(), p.ValidateMarking(m))
}
