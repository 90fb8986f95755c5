package clp

// This import makes Go compile worker.c.

// #cgo linux LDFLAGS: -ldl
import "C"

const hasWorker = true
