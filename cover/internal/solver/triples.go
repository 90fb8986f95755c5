package solver

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
)

// mostForTriples is the most places of a marking that is worth a test of all its triples.
const mostForTriples = 24

// searchTriples computes the analysis of triples, which from then on prunes the backward
// searches. It has the answer if that refutes the targets.
func searchTriples(ctx context.Context, w *worker) (*cover.Answer, error) {
	triples, err := invariant.NewTriples(schedule.WithMeter(ctx, w.Meter), w.Problem)
	if err != nil {
		return nil, nil //nolint:nilerr // The net is too large, or the search has ended.
	}
	w.triples.Store(triples)
	isOpen := func(m petri.Marking) bool { return w.brokenCut(m) == nil && w.triplesAdmit(ctx, m) }
	if slices.ContainsFunc(w.Targets, isOpen) {
		return nil, nil
	}
	return &cover.Answer{Basis: &basis{}}, nil // The cuts and the triples explain everything.
}

// triplesAdmit puts m to the analysis of triples, if that is there yet.
func (w *worker) triplesAdmit(ctx context.Context, m petri.Marking) bool {
	triples := w.triples.Load()
	if triples == nil || len(m) > mostForTriples {
		return true
	}
	w.Work += cost.Alloc + cost.Word*int64(len(m)*len(m)*len(m))
	_, excluded := triples.Explain(ctx, m)
	return !excluded
}
