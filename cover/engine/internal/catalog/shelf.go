package catalog

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/exact"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// defaultBudget is the counted work that the solver gets for one marking.
const defaultBudget = time.Second

// A Shelf holds the invariants that can be named: those that are built in, a user's
// own, and intersections such as "pairs+is". The zero value has none of a user's.
type Shelf struct {
	Own []pipeline.Invariant
	// Budget, if not zero, replaces the default for deciding one marking exactly.
	Budget time.Duration
	// Transfers, if set, is the net with transfers that the invariants will be built for.
	Transfers *transfer.Problem
}

// Validate checks the names of the user's invariants.
func (s Shelf) Validate() error {
	taken := append(Choice{Order: Portfolio}.Switchable(), "none")
	for _, r := range (Shelf{}).reductions() {
		taken = append(taken, r.Name)
	}
	for _, inv := range s.Own {
		switch {
		case inv.Name == "" || strings.ContainsAny(inv.Name, ",+=") || !utf8.ValidString(inv.Name) || inv.Name != strings.TrimSpace(inv.Name):
			return fmt.Errorf(`%w: %q cannot name an invariant: give a name without ",", "+" and "="`, ErrOptions, inv.Name)
		case slices.Contains(taken, inv.Name):
			return fmt.Errorf("%w: the name %q is taken; give your invariant another, such as %q", ErrOptions, inv.Name, "my-"+inv.Name)
		case inv.Build == nil:
			return fmt.Errorf("%w: the invariant %q has no Build", ErrOptions, inv.Name)
		}
		taken = append(taken, inv.Name)
	}
	return nil
}

// Unused returns the user's invariants that none of the names mentions. They are
// added to a list, since nobody gives one in order not to use it.
func (s Shelf) Unused(names []string) []string {
	mentioned := strings.Split(strings.Join(names, "+"), "+")
	var unused []string
	for _, inv := range s.Own {
		if !slices.Contains(mentioned, inv.Name) {
			unused = append(unused, inv.Name)
		}
	}
	return unused
}

// Judge returns the plan that decides single markings: the default, on one core so
// that its budget ends at the same point in every run, and with a fact for each refusal.
func (s Shelf) Judge() pipeline.Plan {
	plan, _ := Choice{Jobs: 1}.Plan() // The default is valid.
	plan.Budget = cmp.Or(s.Budget, defaultBudget)
	plan.Techniques = slices.DeleteFunc(plan.Techniques, func(t solver.Technique) bool { return t.Closes })
	return plan
}

func (s Shelf) exact(_ context.Context, p *petri.Problem) (cover.Invariant, error) {
	return exact.New(p, s.Judge()), nil
}

// Invariant returns the one with this name.
func (s Shelf) Invariant(name string) (pipeline.Invariant, error) {
	if names := strings.Split(name, "+"); len(names) > 1 {
		parts, err := s.Each(names)
		return pipeline.Intersection(name, parts), err
	}
	return find("invariant", s.Invariants(), func(inv pipeline.Invariant) string { return inv.Name }, name)
}

// Each looks up a list of invariants.
func (s Shelf) Each(names []string) ([]pipeline.Invariant, error) { return each(names, s.Invariant) }

func (s Shelf) reductions() []pipeline.Reduction {
	all := Reductions()
	for _, inv := range s.Invariants() {
		all = append(all, pipeline.Reduction{Name: inv.Name, By: inv})
	}
	return all
}

func (s Shelf) reduction(name string) (pipeline.Reduction, error) {
	if strings.Contains(name, "+") {
		inv, err := s.Invariant(name)
		return pipeline.Reduction{Name: name, By: inv}, err
	}
	return find("reduction", s.reductions(), func(r pipeline.Reduction) string { return r.Name }, name)
}
