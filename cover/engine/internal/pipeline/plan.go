// Package pipeline takes one question through its phases: reduce the net, search
// it, lift the answer back, and check its proof. It knows its parts by their
// traits, never by their names. Package catalog declares them.
package pipeline

import (
	"context"
	"log/slog"
	"slices"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/integer"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

// A Builder makes an invariant for a problem.
type Builder = func(context.Context, *petri.Problem) (cover.Invariant, error)

// An Invariant is a way to prune, before it is built for a net.
type Invariant struct {
	Name, Description string
	Build             Builder
	// Share, if set, starts one for a net, of which many reduced copies each take a part.
	Share func(*petri.Problem) func(ctx context.Context, places []int) (cover.Invariant, error)
	// DecidedBy is what answers for it, as package methods names that.
	DecidedBy string
	// TargetsFirst says that it tries to refute the targets before it builds anything.
	TargetsFirst bool
	// Certifies says that it can explain all that it prunes.
	Certifies bool
	// Rules are those of a tree that explains what it prunes, if it has no fact of its own.
	Rules integer.Rules
	// ByLP says that it is the LP, which the best-first searches apply themselves.
	ByLP bool
	// Within names invariants that contain it. A comparison checks that they do.
	Within []string
	// Steers makes it the reference of a comparison, unless another is asked for.
	Steers bool
	// Exact says that all it contains is coverable.
	Exact bool
	// PlainOnly says that it would not be what it claims on a net with transfers.
	PlainOnly bool
	// Foreign says that it is a user's, so its word is not trusted.
	Foreign bool
}

// A Reduction is a way to make the problem smaller. It has one of Step, Once and By.
type Reduction struct {
	Name, Description string
	// Step is cheap and idempotent, so it is repeated until no other Step changes the problem.
	Step func(*preprocess.Reduction) bool
	// Once has a single turn, in the order of the list.
	Once func(context.Context, *preprocess.Reduction) (bool, error)
	// By has a single turn too. It is the paper's pre-processing by an invariant.
	By Invariant
	// Foreign says that it is a user's, so its word is not trusted.
	Foreign bool
	// ForTargets says that it keeps the verdict only for the targets at hand.
	ForTargets bool
	// Shortens says that it does not keep the length of runs.
	Shortens bool
	// MayNotLift says that some certificates do not lift through it. The search is then repeated without it.
	MayNotLift bool
	// KeepsTargets makes an invariant drop transitions only.
	KeepsTargets bool
}

// IsStructural reports whether it works on the arcs of the net, and not by an invariant.
func (r Reduction) IsStructural() bool { return r.Step != nil || r.Once != nil }

// An Order is a user's order for the backward search, before it is built for a net.
type Order struct {
	Name  string
	Build func(context.Context, *petri.Problem) (Ranker, error)
}

// A Ranker gives each marking a number. The least is expanded first.
type Ranker interface {
	Rank(context.Context, petri.Marking) (float64, error)
}

// A Plan says how to answer a question.
type Plan struct {
	Reductions []Reduction
	Invariants []Invariant
	// Techniques search best first. Order, if set, stands in for them. With neither, the search is Rounds.
	Techniques []solver.Technique
	Order      *Order
	// Rounds holds the switches of the paper's search, and may hold an observer.
	Rounds cover.Search
	// Certify asks for a certificate. There always is a witness.
	Certify bool
	Jobs    int
	// Budget, if positive, bounds the counted work of the Techniques. Past it, the
	// error is cover.ErrUndecided.
	Budget time.Duration
	// Progress, if set, is called several times a second.
	Progress func(cover.Counters)
	// Log, if set, is told of each turn of the Techniques.
	Log *slog.Logger
}

// BreadthFirst returns the plan for a witness with the fewest firings. No proof says that none is
// shorter, so that must not rest on a part of the user's, which could prune a shorter one.
func (p Plan) BreadthFirst() Plan {
	p.Techniques, p.Order = nil, nil
	p.Rounds.Throttle = false
	p.Reductions = except(p.Reductions, func(r Reduction) bool { return r.Shortens || r.Foreign || r.By.Foreign })
	p.Invariants = except(p.Invariants, func(inv Invariant) bool { return inv.Foreign })
	return p
}

// BestFirst reports whether the search is the solver's, and not the paper's in rounds.
func (p Plan) BestFirst() bool { return len(p.Techniques) > 0 || p.Order != nil }

func (p Plan) usesLP() bool { return slices.ContainsFunc(p.Invariants, isLP) }

func isLP(inv Invariant) bool { return inv.ByLP }

func except[T any](all []T, unwanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), unwanted)
}
