package solver

import (
	"context"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/clover"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// searchClosure computes the coverability set. If none of its ω-markings covers a target,
// they are the certificate.
func searchClosure(_ context.Context, w *worker) (*cover.Answer, error) {
	const minimal = false // Any set that is closed under firing will do, and is found sooner.
	search, err := clover.New(w.Problem, minimal, w.Meter)
	for err == nil && search.Bytes < cost.ClosureBytes && w.GoOn() {
		if search.Done() {
			closed, _ := search.Cover()
			// The cover explains everything, so the basis is empty.
			return &cover.Answer{Basis: &basis{}, Cover: &closed}, nil
		}
		var added petri.Marking
		if added, err = search.Step(); added == nil {
			continue // The step has found nothing new, or has failed, which ends the loop.
		}
		newest := search.Len() - 1
		w.count.Forward = int64(newest)
		if answer := w.witnessAt(added, func() []proof.Step { return search.Run(newest) }); answer != nil {
			return answer, nil
		}
	}
	return nil, err
}
