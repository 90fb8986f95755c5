package clp

// #include "shim.h"
import "C"

import "unsafe"

// A model is one problem inside CLP.
type model struct{ lp *C.pcover_lp }

func newModel(clp *api, a Matrix, cost, lower []float64) *model {
	lp := C.pcover_lp_new((*C.pcover_clp)(unsafe.Pointer(clp)), C.int(len(lower)), C.int(len(cost)),
		ints(a.Starts), ints(a.Rows), doubles(a.Values), doubles(cost), doubles(lower))
	if lp == nil {
		return nil
	}
	return &model{lp}
}

func (m *model) stop() { C.pcover_lp_stop(m.lp) }

func (m *model) allow(column int, allowed bool) {
	flag := C.int(0)
	if allowed {
		flag = 1
	}
	C.pcover_lp_allow(m.lp, C.int(column), flag)
}

func (m *model) free() { C.pcover_lp_free(m.lp) }

func (m *model) solve(s *Solver, pivots int) Solution {
	c := C.pcover_lp_solve(m.lp, C.int(len(s.changedRows)), ints(s.changedRows), doubles(s.changedLower), C.int(pivots))
	status := Failed
	switch c.status {
	case 0:
		status = Optimal
	case 1:
		status = Infeasible
	case 3:
		status = Unfinished
	}
	return Solution{status, int(c.iterations), view(c.primal, s.columns), view(c.dual, s.rows), view(c.ray, s.rows)}
}

func ints(v []int32) *C.int { return (*C.int)(unsafe.Pointer(unsafe.SliceData(v))) }

func doubles(v []float64) *C.double { return (*C.double)(unsafe.Pointer(unsafe.SliceData(v))) }

func view(p *C.double, n int) []float64 {
	if p == nil {
		return nil
	}
	return unsafe.Slice((*float64)(unsafe.Pointer(p)), n)
}
