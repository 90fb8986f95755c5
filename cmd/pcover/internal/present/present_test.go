package present_test

import (
	"testing"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri/proof"
)

func TestAWitnessIsExplainedInTheNetsNames(t *testing.T) {
	p := testenv.Net(t, "pl a (5) tr {t\n1} a -> b*2 tr u b -> c", "c>=3")
	loop := proof.Step{Times: 3, Body: []proof.Step{{Transition: 0, Times: 1}, {Transition: 1, Times: 1}}}
	got := present.Explain(p, &proof.Proof{Witness: &proof.Witness{Steps: []proof.Step{loop}, Target: p.Targets[0]}})
	if want := "Start with a=5.\n   1. (\"t\\n1\" u)*3: a 5 -> 2, b 0 -> 3, c 0 -> 3\nThat covers the target c>=3.\n"; got != want {
		t.Error(got)
	}
}
