package engine

import (
	"context"
	"log/slog"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/catalog"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// ErrOptions is wrapped by every error that is due to the options alone.
var ErrOptions = catalog.ErrOptions

// Options say how to solve. The zero value is the preset "auto".
type Options struct {
	// Preset is "auto", "backward", "qcover", "qcover-pp" or "icover". The next
	// three fields replace its choices, unless they are nil or "".
	Preset     string
	Reductions []string // "sign", "omega", "relevance", "duplicates", "agglomeration" or any invariant
	Invariants []string // see the function Invariants
	Order      string   // "rounds", "fifo", "lifo", "distance", "estimate" or "portfolio"
	// Without switches off reductions, invariants and techniques of the
	// portfolio by name, for ablations.
	Without []string
	// Own are invariants of yours, with names. Custom, if set, builds one more, for
	// the reduced problem. See Result.RestsOn.
	Own    []Invariant
	Custom func(ctx context.Context, reduced *petri.Problem) (cover.Invariant, error)
	// OwnReductions and OwnOrders are yours too, for Reductions and Order to name.
	OwnReductions []Reduction
	OwnOrders     []Order

	// Unthrottled adds every new marking to the basis in each round, as the
	// paper's listing does. It affects only the order "rounds".
	Unthrottled bool
	// Shortest asks for a witness with the fewest firings.
	Shortest bool
	// Certify asks for a certificate from a preset other than "auto", which
	// always gives one. Every preset gives witnesses.
	Certify bool
	// Jobs is the most cores to use; 0 means two, if there are two. With 1, a
	// run repeats exactly.
	Jobs int
	// Progress, if set, is called several times a second while Solve runs.
	Progress func(cover.Counters)
	// Log, if set, is told of each turn of a technique, and of what it achieved.
	Log *slog.Logger

	survey bool // as in catalog.Choice
}

// Validate reports options that Solve would refuse.
func (o Options) Validate() error {
	_, err := o.plan()
	return err
}

func (o Options) plan() (pipeline.Plan, error) { return o.planFor(nil) }

func (o Options) planFor(p *transfer.Problem) (pipeline.Plan, error) {
	choice := catalog.Choice{
		Preset: o.Preset, Reductions: o.Reductions, Invariants: o.Invariants, Order: o.Order, Without: o.Without, Jobs: o.Jobs,
		Survey: o.survey, Registry: registryOf(o.Own, 0, p),
	}
	for _, reduction := range o.OwnReductions {
		choice.OwnReductions = append(choice.OwnReductions, reduction.part())
	}
	for _, order := range o.OwnOrders {
		choice.OwnOrders = append(choice.OwnOrders, order.part())
	}
	plan, err := choice.Plan()
	plan.Rounds.Throttle = !o.Unthrottled
	plan.Certify = plan.Certify || o.Certify
	plan.Progress = o.Progress
	plan.Log = o.Log
	if o.Custom != nil {
		plan.Invariants = append(plan.Invariants, pipeline.Invariant{Name: "Options.Custom", Build: o.Custom, DecidedBy: methods.Own, Foreign: true})
	}
	if err != nil {
		return plan, err
	}
	return choice.Fit(plan)
}
