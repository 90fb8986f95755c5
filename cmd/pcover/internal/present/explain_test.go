package present_test

import (
	"strings"
	"testing"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
	"github.com/pcover/pcover/petri/proof"
)

func TestAWitnessIsExplainedInTheNetsNames(t *testing.T) {
	p := net(t, "pl a (5) tr {t\n1} a -> b*2 tr u b -> c", "c>=3")
	loop := proof.Step{Times: 3, Body: []proof.Step{{Transition: 0, Times: 1}, {Transition: 1, Times: 1}}}
	got := present.ExplainTransfers(p, &proof.Proof{Witness: &proof.Witness{Steps: []proof.Step{loop}, Target: p.Targets[0]}})
	equal(t, "a loop", got, "Start with a=5.\n   1. (\"t\\n1\" u)*3: a 5 -> 2, b 0 -> 3, c 0 -> 3\nThat covers the target c>=3.\n")
}

func TestEachKindOfFactHasItsWords(t *testing.T) {
	p := net(t, "pl a (1) pl b pl c")
	facts := &proof.Proof{Certificate: &proof.Certificate{
		Covers: []proof.Cover{{Places: []int{0, 1}, Markings: []petri.Marking{petri.Dense(1, proof.Omega)}}},
		Cuts:   []proof.Cut{{Weights: petri.Dense(1, 2), Bound: 7}},
		Basis:  []petri.Marking{petri.Dense(0, 0, 1), petri.Dense(3), petri.Dense(1, 1), petri.Dense(2, 1)},
	}}
	says(t, "the facts", present.Explain(&p.Problem, facts),
		"on `a, b`, every marking is below one of `a=1, b=ω`", "`a + 2*b <= 7`", "`c` is never marked", "`a` never holds more than 2 tokens",
		"`a` and `b` are never marked together", "no marking has `a>=2, b>=1`")
	equal(t, "the summary", present.Summary(facts), "a certificate of 4 markings and 1 cut, with a cover of 1 ω-marking")
}

func TestATreeIsExplainedCaseByCase(t *testing.T) {
	for name, c := range map[string]struct {
		net, target, invariant string
		want                   []string
	}{
		"rounding": {"pl a (3) tr t a*2 -> b*2", "b>=3", "is-int", []string{"no marking has `b>=3`", "(1) if `#t", " <= ", " > ", "`a` ends too low", "`b` ends too low"}},
		"a siphon": {"pl p1 (1) tr t1 p1 -> p2 tr t2 p2 -> p3*2 tr t3 p3 -> p2*2", "p1,p2,p3", "ic", []string{"the siphon `p2, p3` is needed, but starts empty"}},
	} {
		p := net(t, c.net, c.target)
		why, reason, err := engine.WhyOutside(t.Context(), p, c.invariant, p.Targets[0], nil)
		if why == nil {
			t.Fatalf("%s: got no certificate, but %q and the error %v", name, reason, err)
		}
		says(t, name, present.Explain(&p.Problem, why), c.want...)
	}
}

func TestATransferIsExplainedAndDrawn(t *testing.T) {
	const spec = "vars a b rules a >= 1 -> b' = b + a, a' = 0; init a = 3, b = 0 target b >= 3"
	p, err := format.ReadTransfers(t.Context(), strings.NewReader(spec), "net", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	witness := &proof.Witness{Steps: []proof.Step{{Times: 1}}, Target: p.Targets[0]}
	says(t, "the witness", present.ExplainTransfers(p, &proof.Proof{Witness: witness}), "1. t1: a 3 -> 0, b 0 -> 3")
	says(t, "the drawing", present.DOT(p, nil), `p0 -> t0 [label="all", style=dashed];`, `t0 -> p1 [label="each of a", style=dashed];`)
	says(t, "the measures", present.InfoOf("net", p).Text(p), "moves: 1 transition with transfers")
}
