package z3_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/pcover/pcover/smt/internal/z3"
)

func TestModelsAndScopes(t *testing.T) {
	z := z3.New(false)
	defer z.Close()
	x, y, large := z.Number(), z.Number(), z.Const(-1<<62)
	for _, pair := range [][2]z3.Term{{z.Times(-3, x), large}, {y, z.Const(0)}} {
		z.Assert(z.And(z.AtLeast(pair[0], pair[1]), z.AtLeast(pair[1], pair[0]), z.And()))
	}
	z.Push()
	z.Assert(z.Or())
	if sat, err := z.Check(t.Context()); sat || err != nil {
		t.Fatalf("an empty disjunction: %v, %v", sat, err)
	}
	z.Pop()
	if sat, err := z.Check(t.Context()); !sat || err != nil {
		t.Fatal(sat, err)
	}
	value, err := z.Value(x)
	if nonZero, _ := z.NonZero([]z3.Term{y, x}); err != nil || value.Cmp(big.NewRat(1<<62, 3)) != 0 || !slices.Equal(nonZero, []int{1}) {
		t.Error(value, nonZero, err)
	}
}

func TestAnErrorIsKeptForCheck(t *testing.T) {
	z := z3.New(true)
	defer z.Close()
	z.Assert(z.Implies(z.Number(), z.Bool()))
	if _, err := z.Check(t.Context()); err == nil {
		t.Error("a number passes for a formula")
	}
}
