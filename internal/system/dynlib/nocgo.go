//go:build !cgo

package dynlib

import "errors"

// Without cgo no library opens, so the rest is never reached.

func open(string) (uintptr, error) { return 0, errors.New("pcover was built without a C compiler") }

func find(uintptr, string) Func { return 0 }

// Call needs cgo.
func (Func) Call(...uintptr) uintptr { return 0 }

// String needs cgo.
func String(uintptr) string { return "" }
