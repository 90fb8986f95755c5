// Package clp binds COIN-OR's dual simplex for one shape of problem: minimise
// cost·x with Ax ≥ lower and x ≥ 0, where only bounds change between solves.
// Its answers are floating point, so they are hints and never proofs.
package clp

import (
	"context"
	"errors"
)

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
	Optimal Status = iota
	Infeasible
	Unfinished
	Failed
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
	lp            *model
	rows, columns int
	changedRows   []int32
	changedLower  []float64
	unwatch       func()
}

// New loads a problem with at least one row and one column. Once ctx ends, every
// solve fails at its next pivot. The caller must close the solver.
func New(ctx context.Context, a Matrix, cost, lower []float64) (*Solver, error) {
	clp, err := load()
	if err != nil {
		return nil, err
	}
	s := &Solver{lp: newModel(clp, a, cost, lower), rows: len(lower), columns: len(cost)}
	if s.lp == nil {
		return nil, errors.New("clp: cannot load the problem")
	}
	stopped := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		s.lp.stop()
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
		s.lp.free()
		s.lp = nil
	}
}

// SetLower changes the bound of a row. Changes cross to C with the next Solve.
func (s *Solver) SetLower(row int, lower float64) {
	s.changedRows, s.changedLower = append(s.changedRows, int32(row)), append(s.changedLower, lower)
}

// Allow says whether a column may be positive, as all may at first.
func (s *Solver) Allow(column int, allowed bool) { s.lp.allow(column, allowed) }

// Solve runs at most the given number of pivots from the last basis.
func (s *Solver) Solve(pivots int) Solution {
	solution := s.lp.solve(s, pivots)
	s.changedRows, s.changedLower = s.changedRows[:0], s.changedLower[:0]
	return solution
}
