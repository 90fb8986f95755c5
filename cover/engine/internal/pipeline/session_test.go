package pipeline_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/catalog"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

// In the portfolio, the other searches win on small nets.
func TestACoverLiftsThroughTheReductions(t *testing.T) {
	covers := 0
	oracle.Check(t, 3000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		without := rapid.SliceOfDistinct(rapid.SampledFrom(catalog.Presets()[0].Reductions), rapid.ID).Draw(t, "without")
		plan, _ := catalog.Choice{Jobs: 1, Without: without}.Plan()
		plan.Techniques, plan.Budget = slices.DeleteFunc(plan.Techniques, func(t solver.Technique) bool { return !t.Closes }), time.Minute
		session := pipeline.NewSession(p)
		for _, targets := range [][]petri.Marking{p.Targets, {oracle.Marking(t, len(p.Places), 1, 5)}} {
			outcome, err := session.Solve(t.Context(), targets, plan, nil)
			if err != nil || outcome.Proof == nil || outcome.Coverable != set.Covers(targets...) {
				t.Fatalf("got %+v, %v; want a proof that coverable is %t, on %+v", outcome, err, set.Covers(targets...), p)
			}
			if !outcome.Coverable {
				covers += len(outcome.Proof.Certificate.Covers)
			}
		}
	})
	if least := oracle.Least(200); covers < least {
		t.Errorf("got %d covers, want at least %d", covers, least)
	}
}

func TestASessionGoesOnWithWhatALimitCutShort(t *testing.T) {
	starts, calls := 0, 0
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	info := pipeline.Invariant{Name: "slow", Share: func(*petri.Problem) func(context.Context, []int) (cover.Invariant, error) {
		starts++
		return func(ctx context.Context, _ []int) (cover.Invariant, error) {
			calls++
			cancel()
			return cover.Intersection{}, context.Cause(ctx)
		}
	}}
	p := testenv.Net(t, "pl a (1) tr t a -> b", "b")
	session := pipeline.NewSession(p)
	for i, ctx := range []context.Context{ctx, t.Context()} {
		if outcome, err := session.Solve(ctx, p.Targets, pipeline.Plan{Invariants: []pipeline.Invariant{info}}, nil); err != nil || outcome.Decided != (i == 1) {
			t.Fatalf("%+v, %v", outcome, err)
		}
	}
	if starts != 1 || calls != 2 {
		t.Error(starts, calls)
	}
}
