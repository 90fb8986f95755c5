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
func Admit(invariants ...pipeline.Invariant) error {
	for _, inv := range invariants {
		if inv.PlainOnly || inv.Foreign {
			return fmt.Errorf("the invariant %s %w", inv.Name, errPlain)
		}
	}
	return nil
}

// ForTransfers fits a plan to a net with transfers. A structural reduction gives way to
// the invariant of its name, if there is one. Otherwise it is refused if it was chosen, and
// else left out.
func ForTransfers(plan pipeline.Plan, chosen bool, order string) (pipeline.Plan, error) {
	if order != "" && order != Rounds && order != Portfolio {
		return plan, fmt.Errorf("the order %s %w", order, errPlain)
	}
	reductions, err := plan.Reductions, Admit(plan.Invariants...)
	plan.Reductions = nil
	for _, r := range reductions {
		if r.Step != nil {
			inv, unknown := Shelf{}.Invariant(r.Name)
			if unknown != nil && chosen {
				return plan, fmt.Errorf("the reduction %s %w", r.Name, errPlain)
			} else if unknown != nil {
				continue
			}
			r = pipeline.Reduction{Name: r.Name, By: inv}
		}
		plan.Reductions, err = append(plan.Reductions, r), errors.Join(err, Admit(r.By))
	}
	return plan, err
}
