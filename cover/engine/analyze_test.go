package engine_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
	"github.com/pcover/pcover/petri/proof"
)

func TestAnalysisEqualsTheOracle(t *testing.T) {
	oracle.Check(t, 1000, func(rt *rapid.T) {
		p, set := oracle.Problem(rt)
		found, err := engine.Analyze(t.Context(), p, engine.AnalyzeOptions{})
		if err != nil || found.Reason != "" || len(found.Proof.Bounds) != len(p.Places) {
			rt.Fatalf("%+v, %v", found, err)
		}
		want := map[engine.Property]bool{engine.Bounded: true, engine.Safe: true, engine.QuasiLive: true}
		stable := make([]bool, len(p.Places))
		for _, b := range found.Proof.Bounds {
			most := set.Bound(petri.Marking{{Place: b.Place, Tokens: 1}})
			if b.Lower != most || b.Upper != most {
				rt.Fatalf("%+v, want %d", b, most)
			}
			want[engine.Bounded], want[engine.Safe] = want[engine.Bounded] && most != oracle.Omega, want[engine.Safe] && most <= 1
			stable[b.Place] = !p.IsParametric(b.Place)
		}
		for i, tr := range p.Transitions {
			fires := set.Covers(tr.Pre)
			if slices.Contains(found.Proof.Fire, i) != fires || slices.Contains(found.Proof.Dead, i) == fires {
				rt.Fatalf("%s: %+v", tr.Name, found.Proof)
			}
			want[engine.QuasiLive] = want[engine.QuasiLive] && fires
			for _, c := range tr.Delta() {
				stable[c.Place] = stable[c.Place] && !fires
			}
		}
		want[engine.Stable] = slices.Contains(stable, true)
		for property, wanted := range want {
			narrow, err := engine.Analyze(t.Context(), p, engine.AnalyzeOptions{Only: property})
			if err != nil {
				rt.Fatal(err)
			}
			for _, a := range []*proof.Analysis{found.Proof, narrow.Proof} {
				if holds, known := property.Of(p, a); !known || holds != wanted {
					rt.Fatalf("%s: %t, %t, from %+v", property, holds, known, a)
				}
			}
		}
	})
}

func TestAnAnalysisCutShortClaimsNothingFalse(t *testing.T) {
	oracle.Check(t, 100, func(rt *rapid.T) {
		p, set := oracle.Problem(rt)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		found, err := engine.Analyze(ctx, p, engine.AnalyzeOptions{})
		if err != nil {
			rt.Fatal(err)
		}
		for _, b := range found.Proof.Bounds {
			if most := set.Bound(petri.Marking{{Place: b.Place, Tokens: 1}}); b.Lower > most || b.Upper < most || b.Lower < b.Upper && found.Reason == "" {
				rt.Fatalf("%+v, %q", b, found.Reason)
			}
		}
	})
}

func ExampleAnalyze() {
	ctx := context.Background()
	p, _ := format.ReadFile(ctx, "../../docs/examples/mutex.spec", format.Options{})
	found, _ := engine.Analyze(ctx, p, engine.AnalyzeOptions{})
	fmt.Println(engine.Safe.Of(p, found.Proof))
	// Output: true true
}

func ExampleClover() {
	ctx := context.Background()
	p, _ := format.ReadFile(ctx, "../../docs/examples/mutex.spec", format.Options{})
	found, _ := engine.Clover(ctx, p)
	fmt.Println(len(found.Markings), proof.Describe(&p.Net, found.Markings[0]))
	// Output: 3 idle1=1, idle2=1, lock=1
}
