package engine

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/clp"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/smt"
)

// An InvariantInfo describes an invariant that the options can name.
type InvariantInfo struct {
	Name        string
	Description string

	build builder
	// certifies says that the invariant can explain all that it prunes.
	certifies bool
}

type builder = func(context.Context, *petri.Problem) (cover.Invariant, error)

// Invariants returns the invariants that the options can name. A line here is
// all it takes to make one work in every command.
func Invariants() []InvariantInfo {
	return []InvariantInfo{
		{"drain", "a place that nothing fills never grows", simple(invariant.NewDrain), true},
		{"sign", "sign analysis I_Z", simple(invariant.NewSign), true},
		{"pairs", "pair analysis", fallible(invariant.NewPairs), true},
		{"lp", "state inequation I_S by CLP, with exact cuts", fallible(lp.NewInvariant), true},
		{"is", "state inequation I_S in Z3, over the rationals", over(smt.Rationals, smt.NewStateInequation), false},
		{"is-int", "state inequation I_S in Z3, over the integers", over(smt.Integers, smt.NewStateInequation), false},
		{"ic", "continuous coverability I_C in Z3, over the rationals", over(smt.Rationals, smt.NewContinuous), false},
		{"ic-int", "continuous coverability I_C in Z3, over the integers", over(smt.Integers, smt.NewContinuous), false},
		{"ic-poly", "continuous coverability I_C by Fraca and Haddad's procedure", simple(smt.NewPolynomial), false},
	}
}

func simple[I cover.Invariant](build func(*petri.Problem) I) builder {
	return func(_ context.Context, p *petri.Problem) (cover.Invariant, error) { return build(p), nil }
}

func fallible[I cover.Invariant](build func(context.Context, *petri.Problem) (I, error)) builder {
	return func(ctx context.Context, p *petri.Problem) (cover.Invariant, error) { return build(ctx, p) }
}

func over[I cover.Invariant](domain smt.Domain, build func(*petri.Problem, smt.Domain) I) builder {
	return simple(func(p *petri.Problem) I { return build(p, domain) })
}

func invariantNames() []string {
	var names []string
	for _, info := range Invariants() {
		names = append(names, info.Name)
	}
	return names
}

// lookUp returns the invariant with a name that has been validated.
func lookUp(name string) InvariantInfo { return Invariants()[slices.Index(invariantNames(), name)] }

// A workshop builds invariants, and closes them all in the end.
type workshop struct {
	closers []io.Closer
	// last is the last invariant built, which the search can use again if reducing
	// by it changed nothing.
	last built
	// tooLarge names an invariant that has given up, and is not tried again.
	tooLarge string
	// mayNotCertify says that some invariant may prune without a reason that
	// fits in a certificate.
	mayNotCertify bool
}

type built struct {
	name      string
	problem   *petri.Problem
	invariant cover.Invariant
}

func (w *workshop) build(ctx context.Context, info InvariantInfo, p *petri.Problem) (cover.Invariant, error) {
	if w.last.name == info.Name && w.last.problem == p {
		return w.last.invariant, nil
	}
	if w.tooLarge == info.Name && info.Name != "" {
		return nil, invariant.ErrTooLarge
	}
	inv, err := info.build(ctx, p)
	if errors.Is(err, invariant.ErrTooLarge) {
		w.tooLarge = info.Name
	}
	if err != nil {
		return nil, err
	}
	w.last = built{info.Name, p, inv}
	if closer, ok := inv.(io.Closer); ok {
		w.closers = append(w.closers, closer)
	}
	w.mayNotCertify = w.mayNotCertify || !info.certifies
	return inv, nil
}

func (w *workshop) close() {
	for _, closer := range w.closers {
		_ = closer.Close() // It only frees memory.
	}
}

// SolverVersions returns the versions of the Z3 and CLP libraries.
func SolverVersions() (z3, coinCLP string) { return smt.Z3Version(), clp.Version() }
