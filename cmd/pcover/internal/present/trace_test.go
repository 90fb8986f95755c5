package present_test

import (
	"fmt"
	"testing"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

func TestATraceIsShownAsTextAndLaTeX(t *testing.T) {
	wide := "pl start (1)"
	for i := range 13 {
		wide += fmt.Sprintf(" tr t%d p%[1]d -> goal", i)
	}
	for name, c := range map[string]struct {
		net, target, preset string
		text, latex         []string
	}{
		"Figure 1": {testenv.PaperNet, "p1,p2,p3", "icover",
			[]string{"| 1 | (2,0,1) | (1,1,1) by t1 | pruned by I_S | (1,1,1) |", "P is empty", "!reductions", "!throttle"},
			[]string{`round & $N$ & predecessor of & $P$ & $B$`, `pruned by $I_S$`}},
		"names stay text": {"pl {a_%} (1) tr {t&} {a_%} -> b", "b", "backward",
			[]string{"(0,1) by t&", "No invariant prunes", "so a target is coverable"}, []string{`by t\&`, `\%`}},
		"refuted before the search": {"pl a (1) tr t never -> b", "b", "icover",
			[]string{"| 0 | none | | none | none |", "what the reductions leave: 1 place", "have refuted every target"}, []string{`$\emptyset$`}},
		"many places, throttled": {wide, "goal", "backward",
			[]string{"| {p12=1} | {goal=1} by t12 | {p12=1}, waits |", "The throttle keeps", "!over the places"}, nil},
	} {
		p := &net(t, c.net, c.target).Problem
		found, err := engine.TraceRounds(t.Context(), p, engine.Options{Preset: c.preset})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		trace := present.Trace{Trace: found, Original: engine.SizeOf(p)}
		says(t, name, written(t, trace.Write), c.text...)
		says(t, name, trace.LaTeX(), c.latex...)
	}
	equal(t, "no round", written(t, present.Trace{Trace: engine.Trace{Reason: "timeout"}}.Write), "The trace has no round: timeout.\n")
}
