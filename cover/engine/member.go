package engine

import (
	"context"
	"errors"

	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
)

// Member reports whether m is in the named invariant of p. If the solver gives
// up, the error is cover.ErrUndecided. If ctx ends, it is the cause.
func Member(ctx context.Context, p *petri.Problem, invariant string, m petri.Marking) (bool, error) {
	if err := errors.Join(known("invariant", invariantNames(), invariant), p.Validate(), p.ValidateMarking(m)); err != nil {
		return false, err
	}
	return limit.Await(ctx, func() (bool, error) {
		var w workshop
		defer w.close()
		inv, err := w.build(ctx, lookUp(invariant), p)
		if err != nil {
			return false, err
		}
		return inv.Contains(ctx, m)
	})
}
