//go:build !cgo

package clp

const hasWorker = false
