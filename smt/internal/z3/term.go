package z3

// #include <z3.h>
import "C"

// term runs a constructor, unless an earlier one has failed and so left an
// operand that Z3 must not be given.
func (z *Solver) term(construct func() C.Z3_ast) Term {
	if z.err != nil {
		return Term{}
	}
	ast := construct()
	if ast == nil {
		z.note()
	}
	return Term{ast}
}

// variable numbers its symbols, so that no user's name ever reaches Z3.
func (z *Solver) variable(sort func() C.Z3_sort) Term {
	z.names++
	return z.term(func() C.Z3_ast { return C.Z3_mk_const(z.c, C.Z3_mk_int_symbol(z.c, z.names), sort()) })
}

// Number returns a new numeric variable.
func (z *Solver) Number() Term { return z.variable(func() C.Z3_sort { return z.sort }) }

// Bool returns a new Boolean variable.
func (z *Solver) Bool() Term { return z.variable(func() C.Z3_sort { return C.Z3_mk_bool_sort(z.c) }) }

// Const returns the number n.
func (z *Solver) Const(n int64) Term {
	return z.term(func() C.Z3_ast { return C.Z3_mk_int64(z.c, C.int64_t(n), z.sort) })
}

// Times returns n·t.
func (z *Solver) Times(n int64, t Term) Term {
	if n == 1 {
		return t
	}
	factors := []Term{z.Const(n), t}
	return z.term(func() C.Z3_ast { return C.Z3_mk_mul(z.c, 2, asts(factors)) })
}

// Sum returns the sum of the terms, which is 0 if there is none.
func (z *Solver) Sum(terms ...Term) Term {
	switch len(terms) {
	case 0:
		return z.Const(0)
	case 1:
		return terms[0]
	}
	return z.term(func() C.Z3_ast { return C.Z3_mk_add(z.c, C.uint(len(terms)), asts(terms)) })
}

// AtLeast returns a ≥ b.
func (z *Solver) AtLeast(a, b Term) Term {
	return z.term(func() C.Z3_ast { return C.Z3_mk_ge(z.c, a.ast, b.ast) })
}

// Above returns a > b.
func (z *Solver) Above(a, b Term) Term {
	return z.term(func() C.Z3_ast { return C.Z3_mk_gt(z.c, a.ast, b.ast) })
}

// Implies returns a ⇒ b.
func (z *Solver) Implies(a, b Term) Term {
	return z.term(func() C.Z3_ast { return C.Z3_mk_implies(z.c, a.ast, b.ast) })
}

// And returns the conjunction, which is true if there is no formula.
func (z *Solver) And(formulas ...Term) Term {
	return z.term(func() C.Z3_ast { return C.Z3_mk_and(z.c, C.uint(len(formulas)), asts(formulas)) })
}

// Or returns the disjunction, which is false if there is no formula.
func (z *Solver) Or(formulas ...Term) Term {
	return z.term(func() C.Z3_ast { return C.Z3_mk_or(z.c, C.uint(len(formulas)), asts(formulas)) })
}
