package preprocess

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/petri"
)

// Sign is the paper's pre-processing. It drops the places that stay empty, and
// the transitions and targets that need them.
func (r *Reduction) Sign() bool {
	p, sign := r.Problem, invariant.NewSign(r.Problem)
	possible := func(m petri.Marking) bool {
		return !slices.ContainsFunc(m, func(e petri.Entry) bool { return sign.StaysEmpty(e.Place) })
	}
	return r.keepBecause(sign, selection{
		place:      func(place int) bool { return !sign.StaysEmpty(place) },
		transition: func(t int) bool { return possible(p.Transitions[t].Pre) },
		target:     func(i int) bool { return possible(p.Targets[i]) },
	})
}

// ByInvariant is the paper's general pre-processing, for any downward-closed
// invariant of r.Problem. It drops the transitions whose guard is outside the
// invariant, and if asked the targets that are. The invariant must stay open for
// as long as facts are lifted.
func (r *Reduction) ByInvariant(ctx context.Context, inv cover.Invariant, targetsToo bool) (bool, error) {
	p := r.Problem
	var err error
	possible := func(m petri.Marking) (in bool) {
		if err == nil {
			in, err = cover.Keeps(ctx, inv, m)
		}
		return in || err != nil
	}
	changed := r.keepBecause(inv, selection{
		transition: func(t int) bool { return possible(p.Transitions[t].Pre) },
		target:     func(i int) bool { return !targetsToo || possible(p.Targets[i]) },
	})
	return changed, err
}

// keepBecause takes a step, and remembers the invariant as its reason.
func (r *Reduction) keepBecause(inv cover.Invariant, s selection) bool {
	d := s.of(r.Problem)
	if explainer, ok := inv.(cover.Explainer); ok {
		d.reasons = []cover.Explainer{explainer}
	}
	return r.apply(d)
}
