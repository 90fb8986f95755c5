package present_test

import (
	"io"
	"testing"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// In this net a and b share two tokens, c grows without bound, and nothing marks never.
const small = "pl a (2) pl b pl c pl never tr t a -> b tr pump b -> b c*3 tr dead never -> a"

func asJSON(t *testing.T, v any) string {
	return written(t, func(w io.Writer) error { return present.JSON(w, v) })
}

func TestANetIsMeasured(t *testing.T) {
	p := net(t, small, "a", "b", "c", "a>=2", "b>=2", "c>=2", "c>=3")
	says(t, "info", present.InfoOf("net", p).Text(p),
		"net: 4 places, 3 transitions, 7 targets arcs: 7, of weight up to 3 start: 2 tokens; 0 parametric places empty: 1 place", "target: b>=2 target: and 2 more")
	got := present.Left(engine.Size{Places: 4, Transitions: 3, Targets: 1}, engine.Size{Places: 3, Targets: 1})
	equal(t, "what is left", got, "left: 3 of 4 places (75.0%), 0 of 3 transitions (0%), 1 of 1 target (100%)")
}

func TestADrawingShowsTheRunAndKeepsNamesAsText(t *testing.T) {
	p := net(t, `pl {a"&} (2) tr t {a"&} -> b*3`, "b>=4")
	got := present.DOT(p, &proof.Witness{Steps: []proof.Step{{Times: 2}}, Target: p.Targets[0]})
	equal(t, "the drawing", got, `digraph net {
  rankdir=LR;
  p0 [label="a\"&amp;\n● 2"];
  p1 [label="b\ntarget ≥ 4", peripheries=2, color=firebrick];
  t0 [shape=box, label="t\nstep 1 (×2)", style="filled,bold", fillcolor=lightblue];
  p0 -> t0 [label="", penwidth=2];
  t0 -> p1 [label="3", penwidth=2];
}
`)
}

func TestAnAnalysisGroupsPlacesByTheirBounds(t *testing.T) {
	p := &net(t, small).Problem
	found, err := engine.Analyze(t.Context(), p, engine.AnalyzeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	a := present.AnalysisOf("net", p, found)
	says(t, "text", a.Text(false), "unbounded bounded: no safe: no dead: 1 transition: dead empty: 1 place: never",
		"bound: 2 places with at most 2 tokens: a b bound: 1 place with no bound: c", "!open")
	says(t, "brief text", a.Text(true), "bound: 2 places with at most 2 tokens bound:")
	says(t, "JSON", asJSON(t, a.Fields(false)), `"place": "c", "verdict": "unbounded", "lower": null, "upper": null`, `"quasi_live": false`)
	says(t, "brief JSON", asJSON(t, a.Fields(true)), `"complete": true`, `!"bounds"`)
	equal(t, "unread", present.Unread("net", "timeout").Text(false), "unknown (not complete: timeout)\n")
}

func TestACoverabilitySetIsSorted(t *testing.T) {
	p := &net(t, small).Problem
	set := present.CloverOf("net", p, &proof.Clover{Markings: []petri.Marking{petri.Dense(0, 2, proof.Omega), petri.Dense(2), petri.Dense(1, 1, proof.Omega)}}, "")
	equal(t, "text", set.Text(false), "3 ω-markings, checked\na=2\na=1, b=1, c=ω\nb=2, c=ω\n")
	says(t, "JSON", asJSON(t, set.Fields(false)), `"size": 3`, `{ "b": 2, "c": "omega" }`)
	equal(t, "unknown", present.CloverOf("net", p, nil, "timeout").Text(false), "unknown (timeout)\n")
}

func TestABoundSaysWhichEndsAreKnown(t *testing.T) {
	p := &net(t, small).Problem
	run := engine.Claim{Value: 1, Problem: p, Proof: &proof.Proof{Witness: &proof.Witness{Steps: []proof.Step{{Times: 1}}}}}
	upper := func(value int64) *engine.Claim {
		return &engine.Claim{Value: value, Problem: p, Proof: &proof.Proof{Certificate: &proof.Certificate{}}}
	}
	for name, c := range map[string]struct {
		found engine.Bound
		want  []string
	}{
		"exact":     {engine.Bound{Lower: run, Upper: upper(1)}, []string{"1 lower: a + 2*b >= 1 is coverable", "upper: a + 2*b >= 2 is uncoverable"}},
		"two ends":  {engine.Bound{Lower: run, Upper: upper(5), Reason: "timeout"}, []string{"unknown (timeout): from 1 to 5", ">= 6 is uncoverable"}},
		"no higher": {engine.Bound{Lower: run, Reason: "timeout"}, []string{"unknown (timeout): at least 1", "!upper"}},
	} {
		says(t, name, present.BoundOf(&p.Net, petri.Dense(1, 2), c.found).Text(false), c.want...)
	}
}
