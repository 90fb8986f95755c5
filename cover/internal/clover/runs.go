package clover

import (
	"context"
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Run returns the steps from the start to a marking.
func (s *Search) Run(id int32) []proof.Step { return s.tree.Run(0, id, s.appendSteps) }

// appendSteps appends the way to a node from its parent.
func (s *Search) appendSteps(steps []proof.Step, id int32) []proof.Step {
	n := &s.tree.Nodes[id]
	if len(n.edge) == 1 && n.edge[0] >= 0 {
		return append(steps, proof.Step{Transition: int(n.edge[0]), Times: 1})
	}
	u := unfolding{Search: s, steps: steps, omega: s.Marking(s.tree.Parent(id))}
	for _, m := range n.edge {
		u.unfold(m)
	}
	return u.steps
}

// An unfolding writes moves as steps, of which only the outermost may be pumped.
type unfolding struct {
	*Search
	steps []proof.Step
	omega petri.Marking // Only its ω are kept up to date.
}

// unfold takes a loop once, with the accelerations in it. What those fill is ω from then
// on, so the transitions alone can be pumped.
func (u *unfolding) unfold(m move) {
	if m >= 0 {
		u.steps = append(u.steps, proof.Step{Transition: int(m), Times: 1})
		return
	}
	a := &u.accelerations[^m]
	addsOmega := func(inner move) bool { return inner < 0 && addsTo(u.omega, u.accelerations[^inner].gains) }
	// A proof cannot pump within a pump. So if an inner acceleration still adds an ω, the loop is first written out once.
	if slices.ContainsFunc(a.loop, addsOmega) && addsTo(u.omega, a.gains) {
		for _, inner := range a.loop {
			u.unfold(inner)
		}
	}
	if !addsTo(u.omega, a.gains) {
		return
	}
	pump := proof.Step{Times: proof.Pump}
	for _, inner := range a.loop {
		if inner >= 0 {
			pump.Body = append(pump.Body, proof.Step{Transition: int(inner), Times: 1})
		}
	}
	if len(pump.Body) == 1 {
		pump = proof.Step{Transition: pump.Body[0].Transition, Times: proof.Pump}
	}
	u.steps = append(u.steps, pump)
	u.omega = withOmega(u.omega, a.gains)
}

// Minimal returns the minimal coverability set, with the runs that reach it.
func Minimal(ctx context.Context, p *petri.Problem) (*proof.Clover, error) {
	s, err := New(p, true, cost.NewMeter(ctx, cost.Unlimited))
	for i := 0; err == nil && !s.Done(); i++ {
		if _, err = s.Step(); i%64 == 0 && err == nil {
			err = context.Cause(ctx)
		}
	}
	var found proof.Clover
	var ids []int32
	for id := int32(0); err == nil && id < s.Len(); id++ {
		if m, needed := s.Keeps(id); needed {
			found.Markings, ids = append(found.Markings, m), append(ids, id)
		}
		err = context.Cause(ctx)
	}
	if err != nil {
		return nil, err
	}
	found.Runs = s.tree.Runs(ids, s.appendSteps)
	return &found, nil
}
