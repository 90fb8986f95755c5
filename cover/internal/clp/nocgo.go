//go:build !cgo

package clp

// Without cgo CLP does not load, so no model is ever made.
type model struct{}

func newModel(*api, Matrix, []float64, []float64) *model { return nil }
func (*model) stop()                                     {}
func (*model) allow(int, bool)                           {}
func (*model) free()                                     {}
func (*model) solve(*Solver, int) Solution               { return Solution{Status: Failed} }
