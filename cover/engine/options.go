package engine

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/petri"
)

// ErrOptions is wrapped by every error that is due to the options alone.
var ErrOptions = errors.New("bad options")

// Options say how to solve. The zero value is the preset "auto".
type Options struct {
	// Preset is "auto", "backward", "qcover", "qcover-pp" or "icover". The next
	// three fields replace its choices, unless they are nil or "".
	Preset     string
	Reductions []string // "sign", "omega", "relevance", "duplicates" or any invariant
	Invariants []string // see the function Invariants
	Order      string   // "rounds", "fifo", "lifo", "distance", "estimate" or "portfolio"
	// Without switches off reductions, invariants and techniques of the
	// portfolio by name, for ablations.
	Without []string
	// Custom, if set, builds one more invariant, for the reduced problem.
	Custom func(ctx context.Context, reduced *petri.Problem) (cover.Invariant, error)

	// Unthrottled adds every new marking to the basis in each round, as the
	// paper's listing does. It affects only the order "rounds".
	Unthrottled bool
	// Shortest asks for a witness with the fewest firings.
	Shortest bool
	// Certify asks for a certificate from a preset other than "auto", which
	// always gives one. Every preset gives witnesses.
	Certify bool
	// Jobs is the most cores to use; 0 means two, if there are two. With 1, a
	// run repeats exactly.
	Jobs int
	// Progress, if set, is called several times a second while Solve runs.
	Progress func(cover.Counters)
}

// A plan is options with the preset filled in.
type plan struct {
	Options
	techniques []solver.Technique
}

// Presets returns the names of the presets.
func Presets() []string { return []string{"auto", "backward", "qcover", "qcover-pp", "icover"} }

func preset(name string) (reductions, invariants []string, order string) {
	switch name {
	case "backward":
		return nil, nil, "rounds"
	case "qcover":
		return nil, []string{"ic-int"}, "rounds"
	case "qcover-pp":
		return []string{"sign"}, []string{"ic-int"}, "rounds"
	case "icover":
		return []string{"sign"}, []string{"is"}, "rounds"
	}
	return []string{"omega", "sign", "relevance", "duplicates", "pairs"}, []string{"pairs", "lp"}, "portfolio"
}

// Techniques returns the parts of the order "portfolio" that Without can name.
func Techniques() []string { return append(searches(), "chains") }

// searches lists those of the portfolio, as they take their first turns.
func searches() []string {
	return []string{"distance", "estimate", "greedy", "guess", "batch", "walk"}
}

// Validate reports options that Solve would refuse.
func (o Options) Validate() error {
	_, err := o.plan()
	return err
}

func (o Options) plan() (plan, error) {
	if o.Preset == "" {
		o.Preset = "auto"
	}
	reductions, invariants, order := preset(o.Preset)
	if o.Reductions == nil {
		o.Reductions = reductions
	}
	if o.Invariants == nil {
		o.Invariants = invariants
	}
	if o.Order == "" {
		o.Order = order
	}
	if o.Jobs == 0 {
		o.Jobs = min(2, runtime.GOMAXPROCS(0))
	}
	o.Certify = o.Certify || o.Preset == "auto"
	// To switch off what is not in use would make an ablation show nothing.
	switchable := slices.Concat(o.Reductions, o.Invariants)
	if o.Order == "portfolio" {
		switchable = append(switchable, Techniques()...)
	}
	if err := errors.Join(
		known("preset", Presets(), o.Preset),
		known("reduction", slices.Concat(structuralReductions(), invariantNames()), o.Reductions...),
		known("invariant", invariantNames(), o.Invariants...),
		known("order", []string{"rounds", "fifo", "lifo", "distance", "estimate", "portfolio"}, o.Order),
		known("part of this search", switchable, o.Without...),
	); err != nil {
		return plan{}, err
	}
	if o.Jobs < 0 {
		return plan{}, fmt.Errorf("%w: the number of jobs is negative", ErrOptions)
	}
	o.Reductions, o.Invariants = without(o.Reductions, o.Without...), without(o.Invariants, o.Without...)
	names := []string{o.Order}
	if o.Order == "portfolio" {
		if names = without(searches(), o.Without...); !slices.Contains(names, "distance") && !slices.Contains(names, "estimate") {
			return plan{}, fmt.Errorf("%w: the portfolio needs distance or estimate, which always finish", ErrOptions)
		}
	}
	p := plan{Options: o}
	for _, name := range names {
		p.techniques = append(p.techniques, solver.Technique(name))
	}
	return p, nil
}

func without(names []string, unwanted ...string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(unwanted, name) })
}

func known(kind string, choices []string, names ...string) error {
	for _, name := range names {
		if !slices.Contains(choices, name) {
			choices = slices.Compact(slices.Sorted(slices.Values(choices)))
			return fmt.Errorf("%w: unknown %s %q; choose from %s", ErrOptions, kind, name, strings.Join(choices, ", "))
		}
	}
	return nil
}
