// Package clp binds COIN-OR's dual simplex for one shape of problem: minimise
// cost·x with Ax ≥ lower and x ≥ 0, where only lower changes between solves.
// Its answers are floating point, so they are hints and never proofs.
package clp

// #cgo LDFLAGS: -lClp -lCoinUtils
// #include "shim.h"
import "C"

import (
	"context"
	"errors"
	"unsafe"
)

// Version returns the version of CLP that the binding was built with.
func Version() string { return C.GoString(C.pcover_clp_version()) }

// A Matrix is stored by columns: column j has the entries from Starts[j] up to
// Starts[j+1].
type Matrix struct {
	Starts, Rows []int32
	Values       []float64
}

// A Status is how a solve ended.
type Status int

// After Unfinished, another Solve goes on from where this one stopped.
const (
	Optimal    Status = C.PCOVER_OPTIMAL
	Infeasible Status = C.PCOVER_INFEASIBLE
	Unfinished Status = C.PCOVER_UNFINISHED
	Failed     Status = C.PCOVER_FAILED
)

// A Solution points into CLP's own memory, so it is valid until the next Solve or Close.
type Solution struct {
	Status     Status
	Iterations int
	Primal     []float64 // by column, if Optimal
	Dual       []float64 // by row, if Optimal
	Ray        []float64 // by row, if Infeasible and CLP kept one; its sign varies
}

// A Solver holds one problem and its last basis. It is not safe for concurrent
// use, but different solvers are independent.
type Solver struct {
	lp            *C.pcover_lp
	rows, columns int
	changedRows   []int32
	changedLower  []float64
	unwatch       func()
}

// New loads a problem with at least one row and one column. Once ctx ends, every
// solve fails at its next pivot. The caller must close the solver.
func New(ctx context.Context, a Matrix, cost, lower []float64) (*Solver, error) {
	s := &Solver{rows: len(lower), columns: len(cost)}
	s.lp = C.pcover_lp_new(C.int(s.rows), C.int(s.columns), ints(a.Starts), ints(a.Rows),
		doubles(a.Values), doubles(cost), doubles(lower))
	if s.lp == nil {
		return nil, errors.New("clp: cannot load the problem")
	}
	stopped := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		C.pcover_lp_stop(s.lp)
		close(stopped)
	})
	s.unwatch = func() {
		if !cancel() {
			<-stopped
		}
	}
	return s, nil
}

// Close frees the solver. It may be called again.
func (s *Solver) Close() {
	if s.lp != nil {
		s.unwatch()
		C.pcover_lp_free(s.lp)
		s.lp = nil
	}
}

// SetLower changes the bound of a row. Changes cross to C with the next Solve.
func (s *Solver) SetLower(row int, lower float64) {
	s.changedRows, s.changedLower = append(s.changedRows, int32(row)), append(s.changedLower, lower)
}

// Solve runs at most the given number of pivots from the last basis.
func (s *Solver) Solve(pivots int) Solution {
	c := C.pcover_lp_solve(s.lp, C.int(len(s.changedRows)), ints(s.changedRows), doubles(s.changedLower), C.int(pivots))
	s.changedRows, s.changedLower = s.changedRows[:0], s.changedLower[:0]
	return Solution{Status(c.status), int(c.iterations), view(c.primal, s.columns), view(c.dual, s.rows), view(c.ray, s.rows)}
}

func ints(v []int32) *C.int { return (*C.int)(unsafe.Pointer(unsafe.SliceData(v))) }

func doubles(v []float64) *C.double { return (*C.double)(unsafe.Pointer(unsafe.SliceData(v))) }

func view(p *C.double, n int) []float64 {
	if p == nil {
		return nil
	}
	return unsafe.Slice((*float64)(unsafe.Pointer(p)), n)
}
