package evidence_test

import (
	"errors"
	"testing"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri/proof"
)

func TestAWitnessPumpsNoMoreThanItNeeds(t *testing.T) {
	p := testenv.Net(t, "pl any tr make any -> a*2 tr use a*3 -> b", "b>=3")
	p.Parametric = []int{0}
	w, err := evidence.Witness(p, []proof.Step{{Transition: 0, Times: proof.Pump}, {Transition: 1, Times: 3}}, p.Targets[0])
	if err != nil || w.Steps[0].Times != 5 || w.Initial.At(0) != 5 || proof.Check(t.Context(), p, &proof.Proof{Witness: w}) != nil {
		t.Errorf("%+v, %v", w, err)
	}
}

func TestPlacesThatExcludeEachOtherBecomeOneCut(t *testing.T) {
	p := testenv.Net(t, "pl a (1) tr t a -> b tr u b -> c tr v c -> d tr w d -> a", "b, d")
	pairs, _ := invariant.NewPairs(t.Context(), p)
	c, err := evidence.Certificate(t.Context(), p, []cover.Explainer{pairs}, nil)
	if err != nil || len(c.Basis) != 0 || len(c.Cuts) != 1 || proof.Check(t.Context(), p, &proof.Proof{Certificate: c}) != nil {
		t.Errorf("%+v, %v", c, err)
	}
	if _, err := evidence.Certificate(t.Context(), p, []cover.Explainer{invariant.NewSign(p)}, nil); !errors.Is(err, evidence.ErrUnexplained) {
		t.Errorf("sign analysis explains it: %v", err)
	}
}
