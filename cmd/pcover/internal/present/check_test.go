package present_test

import (
	"io"
	"testing"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func TestAnAnswerSaysWhatItRestsOn(t *testing.T) {
	p := net(t, "pl a (2) tr t a -> b", "b>=2")
	witness := &proof.Proof{Witness: &proof.Witness{Steps: []proof.Step{{Times: 2}}, Target: p.Targets[0]}}
	certificate := &proof.Proof{Certificate: &proof.Certificate{Basis: []petri.Marking{petri.Dense(3)}}}
	var plugins present.Plugins
	plugins.Add("mine", "abc", nil)
	for name, c := range map[string]struct {
		result  engine.Result
		plugins present.Plugins
		first   string
		want    []string
	}{
		"a witness": {engine.Result{Verdict: engine.Coverable, Proof: witness, Shortest: true}, plugins,
			"coverable\n", []string{"target: b>=2 run: t*2 proof: a witness of 2 firings, checked", "no witness is shorter", "!trust"}},
		"a certificate": {engine.Result{Verdict: engine.Uncoverable, Proof: certificate}, plugins,
			"uncoverable\n", []string{"proof: a certificate of 1 marking and 0 cuts, checked", "rests on no plugin"}},
		"no proof asked for": {engine.Result{Verdict: engine.Uncoverable}, present.Plugins{},
			"uncoverable\n", []string{"proof: none; --proof asks", "!checked", "!trust"}},
		"a plugin's word": {engine.Result{Verdict: engine.Uncoverable, RestsOn: "mine"}, plugins,
			"uncoverable\n", []string{"proof: none trust: the verdict rests on mine, which pcover has not checked"}},
		"a limit": {engine.Result{Verdict: engine.Unknown, Reason: "timeout", Reduced: &engine.Size{Places: 1}}, plugins,
			"unknown (timeout)\n", []string{"reduced: 1 place, 0 transitions, 0 targets", "!proof:"}},
	} {
		answer := present.Check{Result: c.result, Plugins: c.plugins}
		equal(t, name, answer.Text(p, true), c.first)
		says(t, name, answer.Text(p, false), c.want...)
	}
}

func TestTheJSONOfAnAnswerHasItsWitnessAndPlugins(t *testing.T) {
	p := net(t, "pl a (2) tr t a -> b", "b")
	witness := &proof.Proof{Witness: &proof.Witness{Steps: []proof.Step{{Times: 1}}, Target: p.Targets[0]}}
	answer := present.Check{Result: engine.Result{Verdict: engine.Coverable, Proof: witness}}
	whole := written(t, func(w io.Writer) error { return answer.WriteJSON(w, p, false) })
	says(t, "whole", whole, `"version": 1`, `"proof_checked": true`, `"witness": {`, "!plugin")

	answer.Add("plain", "abc", nil)
	answer.Add("tuned", "def", []string{"<k>"})
	brief := written(t, func(w io.Writer) error { return answer.WriteJSON(w, p, true) })
	says(t, "brief", brief, `"plugins": { "plain": "abc", "tuned": "def" }, "plugin_args": { "tuned": [ "<k>" ] }`, `!"witness"`)
}
