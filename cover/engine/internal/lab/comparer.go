package lab

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/smt"
)

// A comparer is the invariant that the search prunes by. It answers as the
// reference does, and reports what the others say.
type comparer struct {
	Experiment
	recorder Recorder
	auditor  *auditor
	sample   *reservoir
	net      *petri.Net
	members  []*member
	answers  map[string][]Answer // by marking
	round    int64
	counted  int64
}

// build makes the invariants, on the net without its dead transitions.
func (c *comparer) build(ctx context.Context, p *petri.Problem) (cover.Invariant, error) {
	c.net = &p.Net
	if c.Published != nil {
		if err := c.firstTest(ctx, p); err != nil {
			return nil, err
		}
		c.recorder.FirstTest(false)
	}
	// Loading a library is no cost of the invariant that happens to need it first.
	smt.Z3Version()
	for i, info := range c.Invariants {
		clp.Prepare()
		m, start := &member{}, time.Now()
		c.members = append(c.members, m)
		if err := m.build(ctx, info, p, false); err != nil {
			return nil, errors.Join(err, c.Close())
		}
		c.recorder.Spent(i, Cost{Building: time.Since(start)})
	}
	return c, nil
}

func (c *comparer) firstTest(ctx context.Context, p *petri.Problem) error {
	var pool pipeline.Pool
	defer pool.Close()
	test := c.Published.ForFew
	if len(p.Targets) > fewTargets {
		test = c.Published.ForMany
	}
	inv, err := pool.Build(ctx, test, p)
	for i := 0; err == nil && i < len(p.Targets); i++ {
		var kept bool
		if kept, err = cover.Keeps(ctx, inv, p.Targets[i]); kept && err == nil {
			return nil
		}
	}
	return cmp.Or(err, errRefuted)
}

// Contains implements cover.Invariant.
func (c *comparer) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	key := string(markings.AppendKey(nil, m))
	candidate := Candidate{Round: c.round, Net: c.net, Marking: m, Answers: c.answers[key]}
	if candidate.Answers != nil && c.Published == nil {
		return candidate.Answers[c.Reference] != Prunes, nil
	}
	if c.MaxCandidates > 0 && c.counted == c.MaxCandidates {
		return false, cmp.Or(c.Finish(), ErrBounded)
	}
	if candidate.Answers == nil {
		if err := c.ask(ctx, &candidate); err != nil {
			return false, err
		}
		if err := c.auditor.checkAnswers(ctx, c.Invariants, candidate); err != nil {
			return false, err
		}
		c.answers[key] = candidate.Answers
	}
	c.counted++
	c.recorder.Tested(candidate)
	return candidate.Answers[c.Reference] != Prunes, nil
}

func (c *comparer) ask(ctx context.Context, candidate *Candidate) error {
	candidate.Slot = c.sample.next()
	candidate.Answers, candidate.Costs = make([]Answer, len(c.members)), make([]Cost, len(c.members))
	for i, m := range c.members {
		start, pipe := time.Now(), m.Pipe()
		if err := m.answer(ctx, candidate, i); err != nil {
			return err
		}
		cost := Cost{Testing: time.Since(start)}
		cost.Pipe = min(m.Pipe()-pipe, cost.Testing) // Two threads may have worked at once.
		candidate.Costs[i] = cost
	}
	return nil
}

// Finish implements pipeline.Finisher.
func (c *comparer) Finish() (err error) {
	for _, m := range c.members {
		err = errors.Join(err, m.Finish())
	}
	return err
}

// Close implements io.Closer.
func (c *comparer) Close() (err error) {
	for _, m := range c.members {
		err = errors.Join(err, m.Close())
	}
	return err
}
