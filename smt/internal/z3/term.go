package z3

import (
	"strconv"
	"unsafe"

	"github.com/pcover/pcover/internal/system/dynlib"
)

// A Term is a number or a formula. It lives until its solver is closed.
type Term uintptr

// term runs a constructor, unless an earlier one has failed and so left an
// operand that Z3 must not be given.
func (z *Solver) term(construct func() uintptr) Term {
	if z.err != nil {
		return 0
	}
	ast := construct()
	if ast == 0 {
		z.note()
	} else if !z.held[Term(ast)] {
		z.held[Term(ast)] = true
		z.vectorPush.Call(z.c, z.terms, ast)
	}
	return Term(ast)
}

func (z *Solver) binary(f dynlib.Func, a, b Term) Term {
	return z.term(func() uintptr { return f.Call(z.c, uintptr(a), uintptr(b)) })
}

// many applies an operator that Z3 allows no empty list for.
func (z *Solver) many(f dynlib.Func, terms []Term) Term {
	return z.term(func() uintptr { return f.Call(z.c, uintptr(len(terms)), uintptr(unsafe.Pointer(&terms[0]))) })
}

// variable numbers its symbols, so that no user's name ever reaches Z3.
func (z *Solver) variable(sort uintptr) Term {
	z.names++
	return z.term(func() uintptr { return z.mkConst.Call(z.c, z.mkIntSymbol.Call(z.c, z.names), sort) })
}

// Number returns a new numeric variable.
func (z *Solver) Number() Term { return z.variable(z.numbers) }

// Bool returns a new Boolean variable.
func (z *Solver) Bool() Term { return z.variable(z.booleans) }

// Const returns the number n.
func (z *Solver) Const(n int64) Term {
	return z.term(func() uintptr {
		if n == int64(int32(n)) {
			return z.mkInt.Call(z.c, uintptr(n), z.numbers)
		}
		return z.mkNumeral.Call(z.c, uintptr(unsafe.Pointer(cString(strconv.FormatInt(n, 10)))), z.numbers)
	})
}

// Times returns n·t.
func (z *Solver) Times(n int64, t Term) Term {
	if n == 1 {
		return t
	}
	return z.many(z.mkMul, []Term{z.Const(n), t})
}

// Sum returns the sum of the terms, which is 0 if there is none.
func (z *Solver) Sum(terms ...Term) Term {
	switch len(terms) {
	case 0:
		return z.Const(0)
	case 1:
		return terms[0]
	}
	return z.many(z.mkAdd, terms)
}

// AtLeast returns a ≥ b.
func (z *Solver) AtLeast(a, b Term) Term { return z.binary(z.mkGe, a, b) }

// Above returns a > b.
func (z *Solver) Above(a, b Term) Term { return z.binary(z.mkGt, a, b) }

// Implies returns a ⇒ b.
func (z *Solver) Implies(a, b Term) Term { return z.binary(z.mkImplies, a, b) }

// And returns the conjunction, which is true if there is no formula.
func (z *Solver) And(formulas ...Term) Term {
	if len(formulas) == 0 {
		return z.term(func() uintptr { return z.mkTrue.Call(z.c) })
	}
	return z.many(z.mkAnd, formulas)
}

// Or returns the disjunction, which is false if there is no formula.
func (z *Solver) Or(formulas ...Term) Term {
	if len(formulas) == 0 {
		return z.term(func() uintptr { return z.mkFalse.Call(z.c) })
	}
	return z.many(z.mkOr, formulas)
}

func cString(s string) *byte { return &append([]byte(s), 0)[0] }
