package engine

import (
	"context"
	"errors"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/catalog"
	"github.com/pcover/pcover/cover/engine/internal/lab"
	"github.com/pcover/pcover/petri"
)

// CompareOptions say what to compare. The zero value is the paper's experiment
// on the net as given: I_S against I_C, both over the rationals.
type CompareOptions struct {
	Invariants []string
	// Reference steers the search, and is compared too. By default it is "ic"
	// if that is among the invariants, and otherwise the last of them.
	Reference string
	// Reductions are invariants that first remove the transitions they show to
	// be dead. Places and targets stay, so that every target is counted.
	Reductions  []string
	Unthrottled bool
	// Differences is the most markings to list on which the invariants differ.
	Differences int
	Progress    func(cover.Counters)
}

// A Comparison is what each invariant pruned in one search. Every count is of
// distinct markings, targets included.
type Comparison struct {
	Verdict Verdict `json:"verdict"`
	// Partial says that the search was cut short, for the given Reason.
	Partial    bool      `json:"partial"`
	Reason     string    `json:"reason,omitempty"`
	Reference  string    `json:"reference"`
	Invariants []Pruning `json:"invariants"`
	Rounds     []Round   `json:"rounds,omitempty"`
	// Differing counts the markings on which the invariants differ, and
	// Differences lists the first of them.
	Differing   int64        `json:"differing"`
	Differences []Difference `json:"differences,omitempty"`
}

// Pruning is the record of one invariant.
type Pruning struct {
	Name      string `json:"name"`
	Tested    int64  `json:"tested"`
	Pruned    int64  `json:"pruned"`
	Undecided int64  `json:"undecided"` // kept because the solver gave up
	Shared    int64  `json:"shared"`    // pruned by the reference too
	// Ratio is Shared over what the reference pruned, or nil if that is nothing.
	Ratio   *float64 `json:"ratio"`
	Seconds float64  `json:"seconds"` // wall time, to build it and to ask it
}

// A Round counts the candidates of one pass. Round 0 holds the targets.
type Round struct {
	Round  int64            `json:"round"`
	Tested int64            `json:"tested"`
	Pruned map[string]int64 `json:"pruned"` // by invariant
}

// A Difference is a marking that some of the invariants prune and others keep.
type Difference struct {
	Round    int64            `json:"round"`
	Marking  map[string]int64 `json:"marking"`
	PrunedBy []string         `json:"pruned_by"`
	KeptBy   []string         `json:"kept_by"`
}

// Validate reports options that Compare would refuse.
func (o CompareOptions) Validate() error {
	_, err := o.experiment()
	return err
}

func (o CompareOptions) experiment() (e lab.Experiment, err error) {
	if len(o.Invariants) == 0 {
		o.Invariants = []string{"is", "ic"}
	}
	e = lab.Experiment{Throttle: !o.Unthrottled, Progress: o.Progress}
	if e.Reductions, err = catalog.EachInvariant(o.Reductions); err == nil {
		e.Invariants, e.Reference, err = catalog.Compared(o.Invariants, o.Reference)
	}
	return e, err
}

// Compare runs the paper's search once, pruned by the reference, and puts every
// candidate to every invariant. If ctx ends first, the comparison is partial.
func Compare(ctx context.Context, p *petri.Problem, opts CompareOptions) (Comparison, error) {
	e, err := opts.experiment()
	if err = errors.Join(err, p.Validate()); err != nil {
		return Comparison{}, err
	}
	t := newTally(e, opts)
	e.Built, e.Tested = t.built, t.tested
	outcome, err := e.Run(ctx, p)
	return t.close(outcome), err
}
