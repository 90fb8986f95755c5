package pipeline

import (
	"context"
	"errors"
	"io"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/petri"
)

// A Pool builds invariants, and closes them all in the end. The zero value is empty.
type Pool struct {
	closers []io.Closer
	// last is the last invariant built, which the search can use again if reducing
	// by it changed nothing.
	last built
	// tooLarge is the error of an invariant that has given up, by its name. It is
	// not tried again.
	tooLarge map[string]error
	// mayNotCertify says that some invariant may prune without a reason that
	// fits in a certificate.
	mayNotCertify bool
}

type built struct {
	name      string
	problem   *petri.Problem
	invariant cover.Invariant
}

// Build returns the invariant for p.
func (w *Pool) Build(ctx context.Context, info Invariant, p *petri.Problem) (cover.Invariant, error) {
	if w.last.name == info.Name && w.last.problem == p {
		return w.last.invariant, nil
	}
	if err := w.tooLarge[info.Name]; err != nil {
		return nil, err
	}
	inv, err := info.Build(ctx, p)
	if errors.Is(err, invariant.ErrTooLarge) {
		w.tooLarge = map[string]error{info.Name: err}
	}
	if err != nil {
		return nil, err
	}
	w.last = built{info.Name, p, inv}
	if closer, ok := inv.(io.Closer); ok {
		w.closers = append(w.closers, closer)
	}
	w.mayNotCertify = w.mayNotCertify || !info.Certifies
	return inv, nil
}

// Close implements io.Closer.
func (w *Pool) Close() error {
	for _, closer := range w.closers {
		_ = closer.Close() // It only frees memory.
	}
	return nil
}
