//go:build !linux || !cgo

package dynlib

// Loaded lists libraries only on Linux.
func Loaded() []string { return nil }
