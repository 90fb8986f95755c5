package lp

import (
	"context"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Refute returns a certificate of cuts alone, if a few pivots for each place find
// one for every target. Otherwise it returns nil.
func Refute(ctx context.Context, p *petri.Problem) *proof.Certificate {
	program, err := New(ctx, p, new(clp.Helper), cost.NewMeter(ctx, cost.Unlimited))
	if err != nil {
		return nil
	}
	defer program.Close()
	var found cuts.Index
	for _, target := range p.Targets {
		if found.Broken(target) != nil {
			continue
		}
		result := program.Solve(target, 100+2*len(p.Places))
		if result.Status != Refuted {
			return nil
		}
		found.Add(result.Cut)
	}
	return &proof.Certificate{Cuts: found.Cuts}
}
