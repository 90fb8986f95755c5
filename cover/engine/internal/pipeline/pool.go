package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/integer"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

// A Pool builds invariants and orders, and closes them all in the end. The zero value is empty.
type Pool struct {
	all []any
	// share, if set, may return another way to build an invariant.
	share func(Invariant, *petri.Problem) Builder
	// last is the last invariant built, which the search can use again if reducing
	// by it changed nothing.
	last built
	// tooLarge is the error of an invariant that has given up, by its name. It is
	// not tried again.
	tooLarge map[string]error
	// mayNotCertify says that some invariant may prune without a reason that
	// fits in a certificate.
	mayNotCertify bool
	// rules are those of all the invariants.
	rules integer.Rules
	// reliedOn names the foreign invariants that have pruned something.
	reliedOn []string
	// reducedBy names the foreign reductions that have changed the problem.
	reducedBy []string
	// fallback, if set, is the state before the first reduction that MayNotLift changed the problem.
	fallback *preprocess.Reduction
}

type built struct {
	name      string
	problem   *petri.Problem
	invariant cover.Invariant
}

// Build returns the invariant for p. It also notes what that means for the proof, such as which rules a tree may use.
func (w *Pool) Build(ctx context.Context, info Invariant, p *petri.Problem) (cover.Invariant, error) {
	if w.last.name == info.Name && w.last.problem == p {
		return w.last.invariant, nil
	}
	if err := w.tooLarge[info.Name]; err != nil {
		return nil, err
	}
	if w.share != nil {
		info.Build = w.share(info, p)
	}
	inv, err := info.Build(ctx, p)
	if errors.Is(err, invariant.ErrTooLarge) {
		w.tooLarge = map[string]error{info.Name: err}
	}
	if err != nil {
		return nil, err
	}
	w.all = append(w.all, inv)
	if info.Foreign {
		inv = &foreign{inv, info.Name, w}
	}
	w.last = built{info.Name, p, inv}
	w.mayNotCertify = w.mayNotCertify || !info.Certifies
	w.rules |= info.Rules
	return inv, nil
}

// BuildOrder returns the order for p.
func (w *Pool) BuildOrder(ctx context.Context, order Order, p *petri.Problem) (Ranker, error) {
	ranker, err := order.Build(ctx, p)
	if err != nil {
		return nil, fmt.Errorf("the order %s: %w", order.Name, err)
	}
	w.all = append(w.all, ranker)
	return ranker, nil
}

// A Finisher is an invariant or order with a last check to make, before its answers count.
type Finisher interface{ Finish() error }

// Finish implements Finisher.
func (w *Pool) Finish() (err error) {
	for _, inv := range w.all {
		if finisher, ok := inv.(Finisher); ok {
			err = errors.Join(err, finisher.Finish())
		}
	}
	return err
}

// A Piped invariant is another process. Pipe is the CPU time that this one has spent on
// talking to it.
type Piped interface{ Pipe() time.Duration }

// Pipe implements Piped.
func (w *Pool) Pipe() (sum time.Duration) {
	for _, inv := range w.all {
		if piped, ok := inv.(Piped); ok {
			sum += piped.Pipe()
		}
	}
	return sum
}

// Close implements io.Closer.
func (w *Pool) Close() error {
	for _, inv := range w.all {
		if closer, ok := inv.(io.Closer); ok {
			_ = closer.Close() // It only frees resources.
		}
	}
	return nil
}

// foreign notes whether a user's invariant is relied on.
type foreign struct {
	inner cover.Invariant
	name  string
	pool  *Pool
}

func (f *foreign) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	in, err := f.inner.Contains(ctx, m)
	if !in && err == nil && !slices.Contains(f.pool.reliedOn, f.name) {
		f.pool.reliedOn = append(f.pool.reliedOn, f.name)
	}
	return in, err
}

func (f *foreign) Explain(ctx context.Context, m petri.Marking) (cover.Fact, bool) {
	if explainer, ok := f.inner.(cover.Explainer); ok {
		return explainer.Explain(ctx, m)
	}
	return cover.Fact{}, false
}
