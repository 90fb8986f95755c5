// Package z3 is a thin binding to the few calls of Z3's C API that the
// encodings use. All of them exist in every Z3 since 4.8.
package z3

// #cgo LDFLAGS: -lz3
// #include <stdlib.h>
// #include <z3.h>
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"
	"unsafe"
)

// ErrUnknown is Z3's answer "unknown".
var ErrUnknown = errors.New("z3: unknown")

// Version returns the version of the Z3 library in use.
func Version() string {
	var major, minor, build, revision C.uint
	C.Z3_get_version(&major, &minor, &build, &revision)
	return fmt.Sprintf("%d.%d.%d", major, minor, build)
}

// A Solver is an incremental solver with a Z3 context of its own, so different
// solvers may be used concurrently. Its numbers are all rationals or all
// integers. An error in building a term is kept, and returned by Check.
type Solver struct {
	c     C.Z3_context
	s     C.Z3_solver
	model C.Z3_model // of the last check, fetched on first use
	sort  C.Z3_sort
	names C.int
	err   error
}

// A Term is a number or a formula. It lives until its solver is closed.
type Term struct{ ast C.Z3_ast }

// New returns a solver, which the caller must close.
func New(integers bool) *Solver {
	config := C.Z3_mk_config()
	defer C.Z3_del_config(config)
	z := &Solver{c: C.Z3_mk_context(config)}
	C.Z3_set_error_handler(z.c, nil) // The default one ends the process.
	if integers {
		z.sort = C.Z3_mk_int_sort(z.c)
	} else {
		z.sort = C.Z3_mk_real_sort(z.c)
	}
	z.s = C.Z3_mk_simple_solver(z.c)
	C.Z3_solver_inc_ref(z.c, z.s)

	params := C.Z3_mk_params(z.c)
	C.Z3_params_inc_ref(z.c, params)
	defer C.Z3_params_dec_ref(z.c, params)
	// Z3 would install its own handler for SIGINT, which Go does not allow.
	C.Z3_params_set_bool(z.c, params, z.symbol("ctrl_c"), false)
	// The older simplex is about a quarter faster on these problems.
	C.Z3_params_set_uint(z.c, params, z.symbol("arith.solver"), 2)
	C.Z3_solver_set_params(z.c, z.s, params)
	z.note()
	return z
}

// Close frees the solver and all its terms. It may be called again.
func (z *Solver) Close() {
	if z.c != nil {
		z.dropModel()
		C.Z3_solver_dec_ref(z.c, z.s)
		C.Z3_del_context(z.c)
		z.c, z.err = nil, errors.New("z3: the solver is closed")
	}
}

func (z *Solver) symbol(name string) C.Z3_symbol {
	s := C.CString(name)
	defer C.free(unsafe.Pointer(s))
	return C.Z3_mk_string_symbol(z.c, s)
}

// note keeps the error of the last call, if it is the first.
func (z *Solver) note() {
	if code := C.Z3_get_error_code(z.c); code != C.Z3_OK && z.err == nil {
		z.err = errors.New("z3: " + C.GoString(C.Z3_get_error_msg(z.c, code)))
	}
}

// Assert adds a formula.
func (z *Solver) Assert(f Term) {
	if z.err == nil {
		C.Z3_solver_assert(z.c, z.s, f.ast)
		z.note()
	}
}

// Push opens a scope, whose assertions Pop takes back.
func (z *Solver) Push() {
	if z.err == nil {
		C.Z3_solver_push(z.c, z.s)
		z.note()
	}
}

// Pop closes the scope of the last Push.
func (z *Solver) Pop() {
	if z.err == nil {
		C.Z3_solver_pop(z.c, z.s, 1)
		z.note()
	}
}

// Check reports whether the assertions and the assumptions, which are Boolean
// variables, can hold together. If ctx ends, it returns the cause.
func (z *Solver) Check(ctx context.Context, assumptions ...Term) (bool, error) {
	if ctx.Err() != nil {
		return false, context.Cause(ctx)
	}
	if z.err != nil {
		return false, z.err
	}
	z.dropModel()
	stop := z.interruptOn(ctx)
	result := C.Z3_solver_check_assumptions(z.c, z.s, C.uint(len(assumptions)), asts(assumptions))
	stop()
	z.note()
	switch {
	case ctx.Err() != nil:
		return false, context.Cause(ctx)
	case z.err != nil:
		return false, z.err
	case result == C.Z3_L_UNDEF:
		return false, ErrUnknown
	}
	return result == C.Z3_L_TRUE, nil
}

// interruptOn interrupts Z3 once ctx ends. It does so again and again, since an
// interruption that comes before the check has begun is lost. After stop
// returns, the context is no longer touched.
func (z *Solver) interruptOn(ctx context.Context) (stop func()) {
	checked, finished := make(chan struct{}), make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		defer close(finished)
		for {
			C.Z3_interrupt(z.c)
			select {
			case <-checked:
				return
			case <-time.After(10 * time.Millisecond):
			}
		}
	})
	return func() {
		if close(checked); !cancel() {
			<-finished
		}
	}
}

func (z *Solver) dropModel() {
	if z.model != nil {
		C.Z3_model_dec_ref(z.c, z.model)
		z.model = nil
	}
}

// Value returns the value of a number in the model of the last Check, which
// must have succeeded.
func (z *Solver) Value(t Term) (*big.Rat, error) {
	if z.model == nil && z.err == nil {
		z.model = C.Z3_solver_get_model(z.c, z.s)
		if z.note(); z.model != nil {
			C.Z3_model_inc_ref(z.c, z.model)
		}
	}
	if z.err != nil {
		return nil, z.err
	}
	var ast C.Z3_ast
	if C.Z3_model_eval(z.c, z.model, t.ast, true, &ast) {
		if v, ok := new(big.Rat).SetString(C.GoString(C.Z3_get_numeral_string(z.c, ast))); ok {
			return v, nil
		}
	}
	return nil, errors.New("z3: the model gives no rational value")
}

func asts(terms []Term) *C.Z3_ast {
	if len(terms) == 0 {
		return nil
	}
	return &terms[0].ast
}
