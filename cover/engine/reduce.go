package engine

import (
	"context"
	"errors"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

// Reduce returns what the reductions of the options leave of p. It has the same
// verdict. If they refute every target, it has none.
func Reduce(ctx context.Context, p *petri.Problem, opts Options) (*petri.Problem, error) {
	plan, err := opts.plan()
	if err = errors.Join(err, p.Validate()); err != nil {
		return nil, err
	}
	return limit.Await(ctx, func() (*petri.Problem, error) {
		var pool pipeline.Pool
		defer pool.Close()
		r := preprocess.Start(p)
		err := pool.Reduce(ctx, r, plan.Reductions)
		return r.Problem, err
	})
}
