package pipeline_test

import (
	"testing"
	"time"

	"github.com/pcover/pcover/cover/engine/internal/catalog"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri/proof"
)

func TestACertificateThatDoesNotLiftIsFoundOnTheNetBefore(t *testing.T) {
	const cycle = "pl a (1) tr t a -> p tr u p -> b tr v b -> a"
	for _, c := range []struct {
		name, net, target, technique string
		wantFused                    bool
	}{
		{"markings lift", cycle, "a, b", "distance", true},
		{"a cut lifts", cycle, "a, b", "sums", true},
		{"a cover does not", cycle, "a, b", "closure", false},
		{"a tree does not", "pl a (100000) tr t a*7 -> p tr u p -> b*3 tr v b*3 -> a*7", "b>=42856", "integer", false},
		{"one marking would become too many", "pl a (8) pl go (1) tr t a go -> p go tr u p -> q tr v q -> b", "b>=9", "distance", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := testenv.Net(t, c.net, c.target)
			plan, _ := catalog.Choice{Reductions: []string{"agglomeration"}, Invariants: []string{}, Jobs: 1}.Plan()
			plan.Techniques, plan.Budget = nil, time.Minute
			for _, technique := range solver.Techniques() {
				if technique.Name == c.technique {
					plan.Techniques = append(plan.Techniques, technique)
				}
			}
			outcome, err := pipeline.Solve(t.Context(), p, plan)
			if err != nil || outcome.Coverable || outcome.Proof == nil {
				t.Fatalf("got %+v, %v; want a certificate", outcome, err)
			}
			if err := proof.Check(t.Context(), p, outcome.Proof); err != nil {
				t.Errorf("got the fault %v, want a valid certificate", err)
			}
			if got := len(outcome.Reduced.Places) < len(p.Places); got != c.wantFused {
				t.Errorf("the answer is from the fused net: %t, want %t", got, c.wantFused)
			}
		})
	}
}
