package sums_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/internal/sums"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func TestEachCutHoldsInEveryReachableMarking(t *testing.T) {
	found := 0
	oracle.Check(t, 3000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		finder := sums.New(p, cost.NewMeter(t.Context(), cost.Unlimited))
		for _, most := range []int64{1, 4, 0, 100} { // One search must leave nothing for the next.
			least := oracle.Marking(t, len(p.Places), 1, 2)
			cut, ok := finder.Find(least, most, 100_000)
			if !ok {
				continue
			}
			found++
			p.Targets = nil
			err := proof.Check(t.Context(), p, &proof.Proof{Certificate: &proof.Certificate{Cuts: []proof.Cut{cut}}})
			if err != nil || !cut.Weights.Covers(least) || cut.Bound > most || set.Bound(cut.Weights) > cut.Bound {
				t.Fatalf("%+v for %v: %v, on %+v", cut, least, err, p)
			}
		}
	})
	if found == 0 {
		t.Error("no cut was found")
	}
}

func TestAWrongChoiceIsTakenBack(t *testing.T) {
	p := testenv.Net(t, "pl in1 pl idle1 (1) pl in2 pl idle2 (1) pl lock (1) tr a idle1 lock -> in1 tr b idle2 lock -> in2 tr c in1 -> idle1 lock tr d in2 -> idle2 lock")
	if cut, _ := sums.New(p, cost.NewMeter(t.Context(), cost.Unlimited)).Find(petri.Dense(1, 0, 1), 1, 100_000); p.Describe(cut.Weights, "*") != "in1*1, in2*1, lock*1" {
		t.Error(cut)
	}
}
