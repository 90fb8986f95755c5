package bound_test

import (
	"testing"

	"github.com/pcover/pcover/cover/engine/internal/bound"
	"github.com/pcover/pcover/cover/engine/internal/catalog"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

func TestBoundsThatNoCutGives(t *testing.T) {
	// Half a firing would put 3 into b. c grows for ever.
	p := testenv.Net(t, "pl a (3) tr t a*2 -> b*2 tr u b -> b c")
	plan, _ := catalog.Choice{}.Plan()
	finder := bound.Finder{Session: pipeline.NewSession(p), Plan: plan}
	if b, err := finder.Find(t.Context(), petri.Dense(0, 1)); err != nil || b.Lower.Value != 2 || b.Upper.Value != 2 {
		t.Errorf("%+v, %v", b, err)
	}
	if b, err := finder.Find(t.Context(), petri.Dense(0, 0, 1)); err != nil || b.Unbounded.Proof.Pumping.Place != 2 {
		t.Errorf("%+v, %v", b, err)
	}
}
