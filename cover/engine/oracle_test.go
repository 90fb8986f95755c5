package engine_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/cover/engine/internal/catalog"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func verdictOf(coverable bool) engine.Verdict {
	if coverable {
		return engine.Coverable
	}
	return engine.Uncoverable
}

func agrees(t *rapid.T, p *petri.Problem, want engine.Verdict, opts engine.Options) engine.Result {
	result, err := engine.Solve(t.Context(), p, opts)
	if err != nil || result.Verdict != want {
		t.Fatalf("%+v gives %s, %v; want %s on %+v", opts, result.Verdict, err, want, p)
	}
	return result
}

func TestPresetsAgreeWithKarpMiller(t *testing.T) {
	verdicts := map[engine.Verdict]int{}
	oracle.Check(t, 2000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		want := verdictOf(set.Covers(p.Targets...))
		verdicts[want]++
		for _, preset := range engine.Presets() {
			// Only what I_C prunes may lack a certificate.
			certain := preset != "qcover" && preset != "qcover-pp"
			result := agrees(t, p, want, engine.Options{Preset: preset, Certify: certain})
			if result.Proof == nil && (certain || want == engine.Coverable) {
				t.Fatalf("%s gives no proof: %s", preset, result.Reason)
			}
		}
	})
	if a, b := verdicts[engine.Coverable], verdicts[engine.Uncoverable]; a > 3*b || b > 3*a {
		t.Errorf("the random nets are lopsided: %v", verdicts)
	}
}

func subset(t *rapid.T, names ...string) []string {
	return append([]string{}, rapid.SliceOfDistinct(rapid.SampledFrom(names), rapid.ID).Draw(t, "names")...)
}

// structuralReductions reads the catalog, so that a new reduction is tested once it is declared.
func structuralReductions() []string {
	var names []string
	for _, reduction := range catalog.Reductions() {
		names = append(names, reduction.Name)
	}
	return names
}

// certifyingInvariants returns those of the catalog that can explain all that they prune.
func certifyingInvariants() []string {
	var names []string
	for _, inv := range (catalog.Registry{}).Invariants() {
		if inv.Certifies {
			names = append(names, inv.Name)
		}
	}
	return names
}

// provesOnTheOriginal does not take the engine's word that it has checked the proof.
func provesOnTheOriginal(t *rapid.T, p *petri.Problem, result engine.Result) {
	if result.Proof == nil {
		t.Fatalf("got no proof (%s), want one on %+v", result.Reason, p)
	}
	if err := proof.Check(t.Context(), p, result.Proof); err != nil || result.Proof.Verdict() != string(result.Verdict) {
		t.Fatalf("got a proof of %s with the fault %v, want a valid one of %s on %+v", result.Proof.Verdict(), err, result.Verdict, p)
	}
}

func TestEveryCompositionAgreesAndProves(t *testing.T) {
	oracle.Check(t, 10_000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		opts := engine.Options{
			Reductions:  subset(t, slices.Concat(structuralReductions(), certifyingInvariants())...),
			Invariants:  subset(t, append(certifyingInvariants(), "drain+pairs")...),
			Order:       rapid.SampledFrom(catalog.Orders()).Draw(t, "order"),
			Unthrottled: rapid.Bool().Draw(t, "unthrottled"),
		}
		if opts.Order == "portfolio" {
			opts.Without = subset(t, engine.Techniques()[1:]...)
		}
		provesOnTheOriginal(t, p, agrees(t, p, verdictOf(set.Covers(p.Targets...)), opts))
	})
}

// Counting a place in other units changes no verdict. This is how weights get
// past 8 and 32 bits, and past what floating point holds.
func TestLargeWeights(t *testing.T) {
	oracle.Check(t, 600, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		want := verdictOf(set.Covers(p.Targets...))
		markings := append([]petri.Marking{p.Init}, p.Targets...)
		for _, tr := range p.Transitions {
			markings = append(markings, tr.Pre, tr.Post)
		}
		units := rapid.SliceOfN(rapid.SampledFrom([]int64{1, 257, 1<<32 + 1, 1<<54 + 1, 1 << 20, 1 << 30}), len(p.Places), len(p.Places)).Draw(t, "units")
		for _, m := range markings {
			for i := range m {
				m[i].Tokens *= units[m[i].Place]
			}
		}
		for _, preset := range []string{"auto", "backward", "icover"} {
			agrees(t, p, want, engine.Options{Preset: preset})
		}
	})
}

func TestReductionsKeepTheVerdict(t *testing.T) {
	oracle.Check(t, 3000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		names := subset(t, slices.Concat(structuralReductions(), certifyingInvariants())...)
		reduced, err := engine.Reduce(t.Context(), p, engine.Options{Reductions: names})
		if err != nil || reduced.Validate() != nil {
			t.Fatal(err, reduced)
		}
		if after, ok := oracle.KarpMiller(reduced, 20_000); ok && after.Covers(reduced.Targets...) != set.Covers(p.Targets...) {
			t.Fatalf("%v turn %+v into %+v", names, p, reduced)
		}
	})
}

func TestShortestIsShortest(t *testing.T) {
	oracle.Check(t, 3000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		if !set.Covers(p.Targets...) {
			return
		}
		result := agrees(t, p, engine.Coverable, engine.Options{Shortest: true})
		if got, want := runs.Length(result.Proof.Witness.Steps).Int64(), oracle.Distance(p); got != int64(want) || !result.Shortest {
			t.Fatalf("%d firings, want %d, on %+v", got, want, p)
		}
	})
}

func TestSessionsAgreeWithKarpMiller(t *testing.T) {
	oracle.Check(t, 1500, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		session, err := engine.NewSession(p, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for range 3 {
			target := oracle.Marking(t, len(p.Places), 1, 4)
			if result, err := session.Solve(t.Context(), []petri.Marking{target}); err != nil || result.Verdict != verdictOf(set.Covers(target)) {
				t.Fatalf("%v is %s, %v, on %+v", target, result.Verdict, err, p)
			}
			bound, err := session.Bound(t.Context(), target)
			want := set.Bound(target)
			if err != nil || !bound.Settled() || (bound.Unbounded != nil) != (want == oracle.Omega) || want != oracle.Omega && bound.Lower.Value != want {
				t.Fatalf("the bound of %v is %+v, %v; want %d on %+v", target, bound, err, want, p)
			}
			for _, claim := range slices.DeleteFunc([]*engine.Claim{&bound.Lower, bound.Upper, bound.Unbounded}, func(c *engine.Claim) bool { return c == nil || c.Proof == nil }) {
				if err := proof.Check(t.Context(), claim.Problem, claim.Proof); err != nil {
					t.Fatal(err)
				}
			}
		}
	})
}
