// Package catalog declares each invariant, reduction and preset once, with its
// description and its traits. The searches are declared likewise, in package solver.
// Help, validation and the ablation all read these tables, so a line here is all it
// takes to make something work in every command.
package catalog

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/exactlp"
	"github.com/pcover/pcover/cover/internal/integer"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
	"github.com/pcover/pcover/smt"
)

// Invariants returns those that are built in, and then the user's.
func (r Registry) Invariants() []pipeline.Invariant {
	is := cutsByLP(func(p *petri.Problem) exactlp.Exact { return smt.NewStateInequation(p, smt.Rationals) })
	isInt := cutsByLP(func(p *petri.Problem) exactlp.Exact { return smt.NewStateInequation(p, smt.Integers) })
	ic := cutsByLP(func(p *petri.Problem) exactlp.Exact { return smt.NewContinuous(p, smt.Rationals) })
	icInt := cutsByLP(func(p *petri.Problem) exactlp.Exact { return smt.NewContinuous(p, smt.Integers) })
	const firingSets = integer.Siphons | integer.Traps
	// The same set has several names, one for each way to decide it.
	allIS := []string{"is", "is-z3", "lp"}
	allIC := slices.Concat(allIS, []string{"sign", "ic", "ic-z3", "ic-poly"})
	pairs, abovePairs := fallible(invariant.NewPairs), []string{"sign", "pairs"}
	if r.Transfers != nil { // The others see only the relaxed net.
		abovePairs, pairs = abovePairs[:1], func(ctx context.Context, _ *petri.Problem) (cover.Invariant, error) {
			return invariant.NewTransferPairs(ctx, r.Transfers)
		}
	}
	lpOrZ3 := methods.LP
	if r.inZ3 {
		lpOrZ3 = methods.Z3
	}
	return append([]pipeline.Invariant{
		{Name: "drain", Description: "a place that nothing fills never grows",
			Build: simple(invariant.NewDrain), DecidedBy: methods.Native, Certifies: true},
		{Name: "sign", Description: "sign analysis I_Z",
			Build: simple(invariant.NewSign), DecidedBy: methods.Native, Certifies: true},
		{Name: "pairs", Description: "pair analysis",
			Build: pairs, DecidedBy: methods.Native, Share: sharePairs, Certifies: true, Within: []string{"sign"}},
		{Name: "triples", Description: "pair analysis for three tokens",
			Build: fallible(invariant.NewTriples), DecidedBy: methods.Native, Certifies: true, Within: abovePairs},
		{Name: "lp", Description: "state inequation I_S by CLP, with exact cuts",
			Build: fallible(lp.NewInvariant), DecidedBy: methods.LP, Certifies: true, ByLP: true},
		{Name: "is", Description: "state inequation I_S, over the rationals", Rules: integer.Farkas,
			Build: r.checked(exactlp.StateInequation, is), DecidedBy: lpOrZ3, Within: allIS},
		{Name: "is-z3", Description: "state inequation I_S in Z3 alone, over the rationals", Rules: integer.Farkas,
			Build: simple(is), DecidedBy: methods.Z3, Within: allIS},
		{Name: "is-int", Description: "state inequation I_S in Z3, over the integers", Rules: integer.Rounding,
			Build: simple(isInt), DecidedBy: methods.Z3, Within: allIS},
		{Name: "traps", Description: "is-int, refined by traps as in Petrinizer", Rules: integer.Rounding | integer.Traps,
			Build: simple(cutsByLP(smt.NewTraps)), DecidedBy: methods.Z3, Within: slices.Concat(allIS, []string{"is-int"})},
		{Name: "ic", Description: "continuous coverability I_C, over the rationals", Rules: firingSets,
			Build: r.checked(exactlp.Continuous, ic), DecidedBy: lpOrZ3, Within: allIC, Steers: true},
		{Name: "ic-int", Description: "continuous coverability I_C, over the integers", Rules: integer.Rounding | firingSets,
			Build: r.checked(exactlp.ContinuousInIntegers, icInt), DecidedBy: lpOrZ3, Within: slices.Concat(allIC, []string{"is-int"})},
		{Name: "ic-z3", Description: "continuous coverability I_C in Z3 alone, over the rationals", Rules: firingSets,
			Build: simple(ic), DecidedBy: methods.Z3, TargetsFirst: true, Within: allIC},
		{Name: "ic-poly", Description: "continuous coverability I_C by Fraca and Haddad's procedure", Rules: firingSets,
			Build: simple(cutsByLP(smt.NewPolynomial)), DecidedBy: methods.Z3, Within: allIC},
		{Name: "exact", Description: "the coverability set, by auto; undecided past a budget",
			Build: r.exact, DecidedBy: methods.Auto, Certifies: true, Exact: true, PlainOnly: true},
	}, r.Own...)
}

// Reductions returns the structural ones. Any invariant is a reduction too.
func Reductions() []pipeline.Reduction {
	return []pipeline.Reduction{
		{Name: "omega", Description: "drops places that can hold any number of tokens",
			Step: (*preprocess.Reduction).Omega, Shortens: true},
		{Name: "sign", Description: "drops places that stay empty, and what needs them",
			Step: (*preprocess.Reduction).Sign},
		{Name: "relevance", Description: "drops what cannot contribute to a target",
			Step: (*preprocess.Reduction).Relevance, ForTargets: true},
		{Name: "duplicates", Description: "drops transitions with the same arcs as another",
			Step: (*preprocess.Reduction).Duplicates},
		{Name: "agglomeration", Description: "fuses the transitions that fill a place with those that empty it",
			Once: agglomerate, ForTargets: true, Shortens: true, MayNotLift: true},
	}
}

// The two orders that are no technique of the solver.
const (
	Rounds    = "rounds"
	Portfolio = "portfolio"
)

// A Preset is a choice of parts, by their names.
type Preset struct {
	Name, Description      string
	Reductions, Invariants []string
	Order                  string
	// Certifies says that it gives a certificate without being asked.
	Certifies bool
	// Papers says that it is one of the paper's tools. Those ask Z3 alone, so that
	// their times mean what the paper's do.
	Papers bool
}

// Presets returns them all, the default first.
func Presets() []Preset {
	return []Preset{
		{Name: "auto", Description: "the fastest, with a proof for every answer", Order: Portfolio, Certifies: true,
			Reductions: []string{"omega", "sign", "relevance", "duplicates", "pairs", "agglomeration"}, Invariants: []string{"pairs", "lp"}},
		{Name: "backward", Description: "the classical search, with no pruning", Order: Rounds},
		{Name: "qcover", Description: "the paper's QCover", Order: Rounds, Papers: true, Invariants: []string{"ic-int"}},
		{Name: "qcover-pp", Description: "QCover after sign analysis", Order: Rounds, Papers: true, Reductions: []string{"sign"}, Invariants: []string{"ic-int"}},
		{Name: "icover", Description: "the paper's ICover", Order: Rounds, Papers: true, Reductions: []string{"sign"}, Invariants: []string{"is"}},
	}
}

// checked decides a set by the checked LP, or in Z3 alone if the registry asks for that.
func (r Registry) checked(set exactlp.Set, exact func(*petri.Problem) exactlp.Exact) pipeline.Builder {
	if r.inZ3 {
		return simple(exact)
	}
	return func(ctx context.Context, p *petri.Problem) (cover.Invariant, error) {
		return exactlp.New(ctx, p, set, exact(p))
	}
}

func agglomerate(ctx context.Context, r *preprocess.Reduction) (bool, error) {
	_ = schedule.Charge(ctx, cost.Alloc*cost.Size(r.Problem)) // It is quick, and a spent budget ends the search after it.
	return r.Agglomerate(), nil
}

func sharePairs(p *petri.Problem) func(context.Context, []int) (cover.Invariant, error) {
	shared := invariant.NewSharedPairs(p)
	return func(ctx context.Context, places []int) (cover.Invariant, error) { return shared.On(ctx, places) }
}

func simple[I cover.Invariant](build func(*petri.Problem) I) pipeline.Builder {
	return func(_ context.Context, p *petri.Problem) (cover.Invariant, error) { return build(p), nil }
}

func fallible[I cover.Invariant](build func(context.Context, *petri.Problem) (I, error)) pipeline.Builder {
	return func(ctx context.Context, p *petri.Problem) (cover.Invariant, error) { return build(ctx, p) }
}
