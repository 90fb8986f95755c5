package lab

import (
	"context"
	"errors"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/petri"
)

// A member is one of the invariants that are compared. It has a pool of its own, so that it
// shares nothing with the others.
type member struct {
	pipeline.Pool
	invariant cover.Invariant // nil if the net is too large for it
	exact     bool
}

// build makes the invariant. A plugin shows only by an answer that it is ready, so it is
// asked about the empty marking. With eager any invariant is, as some build on first use.
func (m *member) build(ctx context.Context, info pipeline.Invariant, p *petri.Problem, eager bool) (err error) {
	m.exact = info.Exact
	m.invariant, err = m.Build(ctx, info, p)
	if errors.Is(err, invariant.ErrTooLarge) {
		return nil
	}
	if err == nil && (eager || methods.Has(info.DecidedBy, methods.Plugin)) {
		_, err = m.ask(ctx, nil)
	}
	return err
}

// answer puts the candidate to the member, which is the i-th invariant, and fills in what it says.
func (m *member) answer(ctx context.Context, c *Candidate, i int) (err error) {
	if m.exact && c.Slot == NotSampled {
		c.Answers[i] = Unasked
		return nil
	}
	c.Answers[i], err = m.ask(ctx, c.Marking)
	if err != nil || c.Answers[i] != Prunes {
		return err
	}
	if why := m.Why(c.Marking); why != "" {
		if c.Whys == nil {
			c.Whys = make([]string, len(c.Answers))
		}
		c.Whys[i] = why
	}
	return nil
}

func (m *member) ask(ctx context.Context, marking petri.Marking) (Answer, error) {
	if m.invariant == nil {
		return Undecided, nil
	}
	switch in, err := m.invariant.Contains(ctx, marking); {
	case errors.Is(err, cover.ErrUndecided):
		return Undecided, nil
	case in:
		return Keeps, err
	default:
		return Prunes, err
	}
}
