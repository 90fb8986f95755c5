package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/solver"
)

// ErrOptions is wrapped by every error that is due to a choice of parts.
var ErrOptions = errors.New("bad options")

// isRetired reports whether a name was a technique of a release, so that commands which switch it off must still work.
func isRetired(name string) bool { return name == "widen" || name == "chains" }

// A Choice names the parts of a search. What is nil or "" is left to the preset.
type Choice struct {
	Preset                          string
	Reductions, Invariants, Without []string
	Order                           string
	Jobs                            int
	// Survey says that the plan is for a survey too, whose methods can then be switched off.
	Survey bool
	Registry
}

// Plan looks the parts up.
func (c Choice) Plan() (pipeline.Plan, error) {
	preset, err := find("preset", Presets(), func(p Preset) string { return p.Name }, cmp.Or(c.Preset, Presets()[0].Name))
	c = c.completedBy(preset)
	plan := pipeline.Plan{
		Certify: preset.Certifies,
		Jobs:    cmp.Or(c.Jobs, min(2, runtime.GOMAXPROCS(0))),
		Rounds:  cover.Search{Throttle: true},
	}
	// To switch off what is not in use would make an ablation show nothing.
	for _, name := range c.Without {
		_, unknown := find("part of this search", c.Switchable(), identity, name)
		if !isRetired(name) {
			err = cmp.Or(err, unknown)
		}
	}
	var errs [3]error
	plan.Reductions, errs[0] = each(c.kept(c.Reductions), c.reduction)
	plan.Invariants, errs[1] = each(c.kept(c.Invariants), c.Invariant)
	plan.Order = c.ownOrder()
	if plan.Order == nil {
		plan.Techniques, errs[2] = c.techniques()
	}
	if c.Jobs < 0 {
		err = fmt.Errorf("%w: the number of jobs is negative", ErrOptions)
	}
	return plan, errors.Join(err, c.Validate(), errs[0], errs[1], errs[2])
}

// completedBy fills in what the choice leaves open. A user's part that no list
// names is added, since nobody gives one in order not to use it.
func (c Choice) completedBy(preset Preset) Choice {
	c.inZ3 = preset.Papers
	if c.Reductions == nil {
		c.Reductions = preset.Reductions
	}
	for _, own := range c.OwnReductions {
		if !slices.Contains(c.Reductions, own.Name) {
			c.Reductions = append(slices.Clip(c.Reductions), own.Name)
		}
	}
	if c.Invariants == nil {
		c.Invariants = preset.Invariants
	}
	c.Invariants = slices.Concat(c.Invariants, c.Unused(slices.Concat(c.Reductions, c.Invariants)))
	if c.Order == "" && len(c.OwnOrders) == 1 {
		c.Order = c.OwnOrders[0].Name
	}
	c.Order = cmp.Or(c.Order, preset.Order, Portfolio)
	return c
}

// ownOrder returns the user's order that the choice names, or nil.
func (c Choice) ownOrder() *pipeline.Order {
	for _, order := range c.OwnOrders {
		if order.Name == c.Order {
			return &order
		}
	}
	return nil
}

// Switchable returns the parts that a complete choice uses, each once.
func (c Choice) Switchable() []string {
	var names []string
	for _, name := range slices.Concat(c.Reductions, c.Invariants) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, t := range solver.Techniques() {
		if c.offers(t) && !slices.Contains(names, t.Name) {
			names = append(names, t.Name)
		}
	}
	return names
}

// offers reports whether the technique is one of many that take turns.
func (c Choice) offers(t solver.Technique) bool {
	return c.Order == Portfolio && (t.InPortfolio() || c.Survey && t.InSurvey())
}

func (c Choice) kept(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(c.Without, name) })
}

// Orders returns the names of the orders.
func Orders() []string {
	names := []string{Rounds}
	for _, t := range solver.Techniques() {
		if t.Complete {
			names = append(names, t.Name)
		}
	}
	return append(names, Portfolio)
}

func (c Choice) techniques() ([]solver.Technique, error) {
	names := Orders()
	for _, own := range c.OwnOrders {
		names = append(names, own.Name)
	}
	if _, err := find("order", names, identity, c.Order); err != nil || c.Order == Rounds {
		return nil, err
	}
	var chosen []solver.Technique
	var complete []string
	for _, t := range solver.Techniques() {
		if t.Name == c.Order || c.offers(t) && !slices.Contains(c.Without, t.Name) {
			chosen = append(chosen, t)
		}
		if t.Complete && t.InPortfolio() {
			complete = append(complete, t.Name)
		}
	}
	if !slices.ContainsFunc(chosen, func(t solver.Technique) bool { return t.Complete }) {
		return nil, fmt.Errorf("%w: the portfolio needs %s, which always finish", ErrOptions, strings.Join(complete, " or "))
	}
	return chosen, nil
}

func identity(name string) string { return name }

// find returns the first of all that has the name, or an error that lists the names.
func find[T any](kind string, all []T, nameOf func(T) string, name string) (found T, err error) {
	var names []string
	for _, part := range all {
		if nameOf(part) == name {
			return part, nil
		}
		names = append(names, nameOf(part))
	}
	slices.Sort(names)
	return found, fmt.Errorf("%w: unknown %s %q; choose from %s", ErrOptions, kind, name, strings.Join(slices.Compact(names), ", "))
}

func each[T any](names []string, lookUp func(string) (T, error)) ([]T, error) {
	parts := make([]T, len(names))
	for i, name := range names {
		var err error
		if parts[i], err = lookUp(name); err != nil {
			return nil, err
		}
	}
	return parts, nil
}
