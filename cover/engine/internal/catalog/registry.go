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

// A Registry holds the parts that can be named: those that are built in, a user's
// own, and intersections such as "pairs+is". The zero value has none of a user's.
type Registry struct {
	Own           []pipeline.Invariant
	OwnReductions []pipeline.Reduction
	OwnOrders     []pipeline.Order
	// Budget, if not zero, replaces the default for deciding one marking exactly.
	Budget time.Duration
	// Transfers, if set, is the net with transfers that the invariants will be built for.
	Transfers *transfer.Problem
	// inZ3 has Z3 alone decide I_S and I_C wherever they are named, as the paper's tools do.
	inZ3 bool
}

// Validate checks the names of the user's parts.
func (r Registry) Validate() error {
	taken := append(Choice{Order: Portfolio}.Switchable(), "none")
	for _, reduction := range (Registry{}).reductions() {
		taken = append(taken, reduction.Name)
	}
	for _, part := range r.ownParts() {
		name := part.name
		switch {
		case name == "" || strings.ContainsAny(name, ",+=") || !utf8.ValidString(name) || name != strings.TrimSpace(name):
			return fmt.Errorf(`%w: %q cannot name %s: give a name without ",", "+" and "="`, ErrOptions, name, part.withArticle)
		case slices.Contains(taken, name) || slices.Contains(part.alsoTaken, name):
			return fmt.Errorf("%w: the name %q is taken; give your %s another, such as %q", ErrOptions, name, part.kind, "my-"+name)
		case !part.hasFunction:
			return fmt.Errorf("%w: the %s %q has no %s", ErrOptions, part.kind, name, part.function)
		}
		taken = append(taken, name)
	}
	return nil
}

// An ownPart is a user's invariant, reduction or order, with the words that errors use for it.
type ownPart struct {
	name, kind, withArticle string
	function                string // the field that it cannot do without
	hasFunction             bool
	alsoTaken               []string // names that only this kind cannot have
}

func (r Registry) ownParts() []ownPart {
	var parts []ownPart
	for _, inv := range r.Own {
		parts = append(parts, ownPart{inv.Name, "invariant", "an invariant", "Build", inv.Build != nil, nil})
	}
	for _, reduction := range r.OwnReductions {
		parts = append(parts, ownPart{reduction.Name, "reduction", "a reduction", "Reduce", reduction.Once != nil, nil})
	}
	for _, order := range r.OwnOrders {
		parts = append(parts, ownPart{order.Name, "order", "an order", "Build", order.Build != nil, Orders()})
	}
	return parts
}

// Unused returns the user's invariants that none of the names mentions. They are
// added to a list, since nobody gives one in order not to use it.
func (r Registry) Unused(names []string) []string {
	mentioned := strings.Split(strings.Join(names, "+"), "+")
	var unused []string
	for _, inv := range r.Own {
		if !slices.Contains(mentioned, inv.Name) {
			unused = append(unused, inv.Name)
		}
	}
	return unused
}

// Judge returns the plan that decides single markings: the default, on one core so
// that its budget ends at the same point in every run, and with a fact for each refusal.
func (r Registry) Judge() pipeline.Plan {
	plan, _ := Choice{Jobs: 1}.Plan() // The default is valid.
	plan.Budget = cmp.Or(r.Budget, defaultBudget)
	plan.Techniques = slices.DeleteFunc(plan.Techniques, func(t solver.Technique) bool { return t.Closes })
	return plan
}

func (r Registry) exact(_ context.Context, p *petri.Problem) (cover.Invariant, error) {
	return exact.New(p, r.Judge()), nil
}

// Invariant returns the one with this name.
func (r Registry) Invariant(name string) (pipeline.Invariant, error) {
	if names := strings.Split(name, "+"); len(names) > 1 {
		parts, err := r.Each(names)
		return pipeline.Intersection(name, parts), err
	}
	return find("invariant", r.Invariants(), func(inv pipeline.Invariant) string { return inv.Name }, name)
}

// Each looks up a list of invariants.
func (r Registry) Each(names []string) ([]pipeline.Invariant, error) { return each(names, r.Invariant) }

func (r Registry) reductions() []pipeline.Reduction {
	all := append(Reductions(), r.OwnReductions...)
	for _, inv := range r.Invariants() {
		all = append(all, pipeline.Reduction{Name: inv.Name, By: inv})
	}
	return all
}

func (r Registry) reduction(name string) (pipeline.Reduction, error) {
	if strings.Contains(name, "+") {
		inv, err := r.Invariant(name)
		return pipeline.Reduction{Name: name, By: inv}, err
	}
	return find("reduction", r.reductions(), func(step pipeline.Reduction) string { return step.Name }, name)
}
