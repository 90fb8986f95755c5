package catalog

import (
	"errors"
	"fmt"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
)

// errPlain is no ErrOptions, as it depends on the net.
var errPlain = errors.New("is for plain nets, and this one has transfers")

// Admit refuses the invariants that are not for a net with transfers. A user's was
// written for a net that it is given whole.
func (r Registry) Admit(invariants ...pipeline.Invariant) error {
	for _, inv := range invariants {
		if r.Transfers != nil && (inv.PlainOnly || inv.Foreign) {
			return fmt.Errorf("the invariant %s %w", inv.Name, errPlain)
		}
	}
	return nil
}

// Fit fits the choice's plan to a net with transfers. A structural reduction gives way to
// the invariant of its name, if there is one. Otherwise it is refused if it was chosen, and
// else left out.
func (c Choice) Fit(plan pipeline.Plan) (pipeline.Plan, error) {
	if c.Transfers == nil {
		return plan, nil
	}
	var fitting []pipeline.Reduction
	err := c.Admit(plan.Invariants...)
	for _, r := range plan.Reductions {
		if r.IsStructural() {
			inv, unknown := c.Invariant(r.Name)
			switch chosen := c.Reductions != nil || r.Foreign; {
			case unknown != nil && chosen:
				return plan, fmt.Errorf("the reduction %s %w", r.Name, errPlain)
			case unknown != nil:
				continue
			}
			r = pipeline.Reduction{Name: r.Name, By: inv}
		}
		fitting = append(fitting, r)
		err = errors.Join(err, c.Admit(r.By))
	}
	plan.Reductions = fitting
	return plan, err
}
