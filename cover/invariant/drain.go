package invariant

import (
	"context"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/petri"
)

// Drain says that a place which no transition fills never holds more tokens
// than at the start.
type Drain struct {
	problem   *petri.Problem
	producers [][]int
}

// NewDrain returns the invariant for p.
func NewDrain(p *petri.Problem) *Drain { return &Drain{p, p.Producers()} }

// Contains implements cover.Invariant.
func (d *Drain) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	_, excluded := d.Explain(ctx, m)
	return !excluded, nil
}

// Explain implements cover.Explainer.
func (d *Drain) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) {
	for _, e := range m {
		if part := (petri.Marking{e}); len(d.producers[e.Place]) == 0 && !d.problem.StartsAbove(part) {
			return cover.Fact{Uncoverable: part}, true
		}
	}
	return cover.Fact{}, false
}
