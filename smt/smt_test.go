package smt_test

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/smt"
)

func has(tb testing.TB, inv cover.Invariant, tokens ...int64) bool {
	tb.Helper()
	in, err := inv.Contains(tb.Context(), petri.Dense(tokens...))
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

func TestDomainsDiffer(t *testing.T) {
	p := testenv.Net(t, "pl a (1) tr t a*2 -> b*2")
	for _, domain := range []smt.Domain{smt.Rationals, smt.Integers} {
		is, ic := smt.NewStateInequation(p, domain), smt.NewContinuous(p, domain)
		if want := domain == smt.Rationals; has(t, is, 0, 1) != want || has(t, ic, 0, 1) != want || has(t, is, 0, 2) {
			t.Errorf("integers: %v", domain)
		}
		_ = errors.Join(is.Close(), ic.Close())
	}
}

func TestTheDualGivesACut(t *testing.T) {
	is := smt.NewStateInequation(testenv.Net(t, "pl a (1) tr t a -> b*3"), smt.Rationals)
	defer is.Close()
	fact, found := is.Explain(t.Context(), petri.Dense(0, 4))
	if y := fact.Cut; !found || y.Weights.At(0) < 3*y.Weights.At(1) || 4*y.Weights.At(1) <= y.Bound || y.Bound != y.Weights.At(0) {
		t.Errorf("%+v", y)
	}
}

func TestConstraints(t *testing.T) {
	p := testenv.Net(t, "pl a (3) pl b pl c pl any tr t a -> b tr u a any -> c")
	p.Parametric = []int{3}
	is := smt.NewStateInequation(p, smt.Integers)
	defer is.Close()
	if !has(t, is, 0, 3) || !has(t, is, 0, 1, 1, 9) {
		t.Fatal("it prunes before it is constrained")
	}
	is.Require(smt.Constraint{Firings: map[int]int64{0: -1}, AtLeast: -2})
	is.Require(smt.Constraint{Final: map[int]int64{1: -1}}, smt.Constraint{Final: map[int]int64{3: -1}, AtLeast: -5})
	if has(t, is, 0, 3) || !has(t, is, 0, 2, 1, 5) || has(t, is, 0, 1, 1, 9) || !has(t, is, 0, 0, 1, 9) {
		t.Error("the constraints do not hold as given")
	}
	is.Require(smt.Constraint{Final: map[int]int64{7: 1}})
	if _, err := is.Contains(t.Context(), nil); err == nil {
		t.Error("an unknown place passes")
	}
}

// Refinement must give what all the traps give together, in whatever order it is asked.
func TestTrapsAreAllTraps(t *testing.T) {
	oracle.Check(t, 300, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		lazy, eager := smt.NewTraps(p), smt.NewStateInequation(p, smt.Integers)
		defer func() { _ = errors.Join(lazy.Close(), eager.Close()) }()
		for set := range 1 << len(p.Places) {
			meets := func(m petri.Marking) bool {
				return slices.ContainsFunc(m, func(e petri.Entry) bool { return set>>e.Place&1 == 1 })
			}
			if meets(p.Init) && !slices.ContainsFunc(p.Transitions, func(tr petri.Transition) bool { return meets(tr.Pre) && !meets(tr.Post) }) {
				trap := map[int]int64{}
				for place := range p.Places {
					trap[place] = int64(set >> place & 1)
				}
				eager.Require(smt.Constraint{Final: trap, AtLeast: 1})
			}
		}
		for range 6 {
			m := oracle.Marking(t, len(p.Places), 1, 4)
			got, err1 := lazy.Contains(t.Context(), m)
			if want, err2 := eager.Contains(t.Context(), m); got != want || err1 != nil || err2 != nil {
				t.Fatalf("%v: %v, %v; want %v, %v; on %+v", m, got, err1, want, err2, p)
			}
		}
	})
}
