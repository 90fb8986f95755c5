package engine

import (
	"context"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

// A Reduction is one of your own. Where the options have it in OwnReductions, its name
// works as those that are built in do. If Reductions does not name it, it goes last.
//
// Each witness is lifted and checked on the original problem, and one that fails there is
// an error. The verdict Uncoverable has no certificate: see Result.RestsOn.
type Reduction struct {
	Name, Description string
	// Reduce is given the problem that the reductions before it have left, and must
	// not change it. It is not called if they have refuted every target.
	Reduce func(ctx context.Context, p *petri.Problem) (Reduced, error)
	// SHA256, if set, identifies its program in results.
	SHA256 string
}

// Reduced is what a Reduction leaves.
type Reduced struct {
	// Problem must have the verdict of the one that was given.
	Problem *petri.Problem
	// Fires lists, for each transition of Problem, the indexes of the given transitions
	// that it stands for, in the order in which they fire. Where Fires is nil or a list
	// is empty, a transition stands for the one of the same name.
	Fires [][]int
}

// An Order is one of your own, for the backward search. Where the options have it in
// OwnOrders, Order can name it. If Order is "" and there is just one, that is the order.
// An order changes no verdict, and answers keep their proofs.
type Order struct {
	Name, Description string
	// Build is given the problem after the reductions. If the result is an
	// io.Closer, it is closed.
	Build func(ctx context.Context, p *petri.Problem) (Ranker, error)
	// SHA256, if set, identifies its program in results.
	SHA256 string
}

// A Ranker gives each marking a number. The least is expanded first.
type Ranker interface {
	// Rank must not keep m, and it should return soon after ctx ends.
	Rank(ctx context.Context, m petri.Marking) (float64, error)
}

func (r Reduction) part() pipeline.Reduction {
	part := pipeline.Reduction{Name: r.Name, Description: r.Description, Foreign: true, ForTargets: true, Shortens: true}
	if r.Reduce == nil {
		return part // The catalog refuses it.
	}
	part.Once = func(ctx context.Context, stack *preprocess.Reduction) (bool, error) {
		reduced, err := r.Reduce(ctx, stack.Problem)
		if err != nil {
			return false, err
		}
		return stack.Replace(reduced.Problem, reduced.Fires)
	}
	return part
}

func (o Order) part() pipeline.Order {
	part := pipeline.Order{Name: o.Name}
	if o.Build == nil {
		return part // The catalog refuses it.
	}
	part.Build = func(ctx context.Context, p *petri.Problem) (pipeline.Ranker, error) { return o.Build(ctx, p) }
	return part
}
