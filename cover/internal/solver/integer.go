package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/integer"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
)

// searchIntegers is branch and bound on the state equation, with backward steps before it. See
// package integer.
func searchIntegers(ctx context.Context, w *worker) (*cover.Answer, error) {
	answer, err := integer.New(w.Problem, integer.AllRules, w.Meter).Solve(ctx, &w.count)
	if errors.Is(err, integer.ErrStopped) {
		return nil, nil
	}
	return answer, err
}

// integerPace fits the pace of integer to a problem. The others go first, as their proofs are
// shorter, unless the counts are too large for them. Then it takes about half of the work. Its exact
// simplex is slow on a large net, so there it gets a tenth of its share.
func integerPace(p *petri.Problem, usual schedule.Pace) schedule.Pace {
	size := cost.Size(p)
	hasManyTokens := func(m petri.Marking) bool { return m.Total() >= cost.ManyTokens }
	switch {
	case size > cost.SmallNet:
		return schedule.Pace{Share: usual.Share / 2, Delay: usual.Delay + cost.YouthPerNode*size, Ages: true}
	case slices.ContainsFunc(p.Targets, hasManyTokens):
		return schedule.Pace{Share: usual.Share * cost.ManyTokensShare}
	default:
		return schedule.Pace{Share: usual.Share, Delay: usual.Delay + cost.YouthPerNode*size}
	}
}
