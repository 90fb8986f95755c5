package pipeline

import (
	"context"
	"errors"
	"strings"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/petri"
)

// Intersection returns the invariant that contains what all the parts contain.
func Intersection(name string, parts []Invariant) Invariant {
	whole := Invariant{Name: name, Certifies: true}
	var names []string
	for _, part := range parts {
		names = append(names, part.Name)
		whole.Within = append(whole.Within, part.Within...)
		whole.DecidedBy = methods.Join(whole.DecidedBy, part.DecidedBy)
		whole.Rules |= part.Rules
		whole.Certifies = whole.Certifies && part.Certifies
		whole.TargetsFirst = whole.TargetsFirst || part.TargetsFirst
		whole.Foreign = whole.Foreign || part.Foreign
		whole.PlainOnly = whole.PlainOnly || part.PlainOnly
	}
	whole.Description = "the intersection of " + strings.Join(names, " and ") + ", asked in this order"
	whole.Build = func(ctx context.Context, p *petri.Problem) (cover.Invariant, error) {
		both := &intersection{}
		for _, part := range parts {
			inv, err := both.Build(ctx, part, p)
			if err != nil {
				return nil, errors.Join(err, both.Close())
			}
			both.parts = append(both.parts, inv)
		}
		return both, nil
	}
	return whole
}

// An intersection differs from cover.Intersection in owning its parts, and in
// saying when it is undecided.
type intersection struct {
	Pool
	parts []cover.Invariant
}

// Contains implements cover.Invariant. If no part excludes m and one is undecided, so is the whole.
func (all *intersection) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	var undecided error
	for _, inv := range all.parts {
		in, err := inv.Contains(ctx, m)
		switch {
		case errors.Is(err, cover.ErrUndecided):
			undecided = err // A later part may still exclude m.
		case err != nil || !in:
			return false, err
		}
	}
	return undecided == nil, undecided
}

func (all *intersection) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	for _, explainer := range explainers(all.parts) {
		if fact, found := explainer.Explain(ctx, m); found {
			return fact, true
		}
	}
	return cover.Fact{}, false
}
