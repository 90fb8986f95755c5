package engine_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
)

// sparseProblem draws a net in which most places have few neighbours, and many transitions
// have one input or one output. Dense nets would give agglomeration nothing to do.
func sparseProblem(t *rapid.T) (*petri.Problem, oracle.Set) {
	p := &petri.Problem{}
	places := rapid.IntRange(3, 10).Draw(t, "places")
	// rapid prefers small numbers, which would put most arcs on the first places.
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	arcs := func(first, more int) petri.Marking {
		tokens := make([]int64, places)
		tokens[first] = []int64{1, 1, 1, 1, 1, 1, 2, 3}[random.IntN(8)]
		for range more {
			tokens[random.IntN(places)]++
		}
		return petri.Dense(tokens...)
	}
	for i := range places {
		p.Places = append(p.Places, fmt.Sprint("p", i))
		if random.IntN(30) == 0 {
			p.Parametric = append(p.Parametric, i)
		}
	}
	outputs := random.Perm(places)
	for i := range places + random.IntN(4) {
		from, to := i, outputs[i%places]
		if i >= places {
			from = random.IntN(places)
		}
		p.Transitions = append(p.Transitions, petri.Transition{
			Name: fmt.Sprint("t", i), Pre: arcs(from, random.IntN(5)/3), Post: arcs(to, random.IntN(5)/3),
		})
	}
	p.Init = arcs(random.IntN(places), 1+random.IntN(3))
	for range 1 + random.IntN(5)/2 {
		p.Targets = append(p.Targets, arcs(random.IntN(places), 1+random.IntN(2)))
	}
	set, ok := oracle.KarpMiller(p, 2000)
	if !ok {
		t.Skip("too large for the oracle")
	}
	return p, set
}

// For a longer hunt, run it with -rapid.checks=10000.
func TestAgglomerationAgreesWithKarpMillerAndItsProofsLift(t *testing.T) {
	seen := map[string]int{}
	count := func(kind string, holds bool) {
		if holds {
			seen[kind]++
		}
	}
	oracle.Check(t, 2000, func(t *rapid.T) {
		p, set := sparseProblem(t)
		want := verdictOf(set.Covers(p.Targets...))
		opts := engine.Options{Reductions: []string{"agglomeration"}, Jobs: 1}
		reduced, err := engine.Reduce(t.Context(), p, opts)
		if err != nil {
			t.Fatal(err)
		}
		if after, ok := oracle.KarpMiller(reduced, 2000); ok && verdictOf(after.Covers(reduced.Targets...)) != want {
			t.Fatalf("%+v has lost the verdict %s of %+v", reduced, want, p)
		}

		// The invariants vary the kinds of fact, and the other reductions vary the stack.
		opts.Invariants = subset(t, "pairs", "lp")
		if rapid.Bool().Draw(t, "with others") {
			opts.Reductions = append(subset(t, append(structuralReductions(), "pairs")...), "agglomeration")
		}
		result := agrees(t, p, want, opts)
		provesOnTheOriginal(t, p, result)

		fused := len(reduced.Places) < len(p.Places)
		count("net", true)
		count("fused", fused)
		count("fused, with a parametric start", fused && len(p.Parametric) > 0)
		count("fused, with several targets", fused && len(p.Targets) > 1)
		if fused && len(opts.Reductions) == 1 {
			lifted := result.Reduced.Places < len(p.Places)
			count("a witness was lifted", lifted && want == engine.Coverable)
			count("a certificate was lifted", lifted && want == engine.Uncoverable)
			count("a cut was lifted", lifted && want == engine.Uncoverable && len(result.Proof.Certificate.Cuts) > 0)
			count("fell back", !lifted)
		}
	})
	t.Log(seen)
	for kind, percent := range map[string]int{
		"fused": 35, "fused, with a parametric start": 5, "fused, with several targets": 20,
		"a witness was lifted": 5, "a certificate was lifted": 5, "a cut was lifted": 1,
	} {
		if least := seen["net"] * percent / 100; seen[kind] < least {
			t.Errorf("%s: %d nets, want at least %d", kind, seen[kind], least)
		}
	}
	if got, most := seen["fell back"], 2+seen["a certificate was lifted"]/10; got > most {
		t.Errorf("%d certificates did not lift, want at most %d", got, most)
	}
}

// In a session, the facts of earlier answers prune the fused net, and so are lifted with the others.
func TestASessionFusesAnewForEachQuestion(t *testing.T) {
	oracle.Check(t, 500, func(t *rapid.T) {
		p, set := sparseProblem(t)
		session, err := engine.NewSession(p, engine.Options{Jobs: 1, Without: subset(t, "pairs", "lp", "relevance")})
		if err != nil {
			t.Fatal(err)
		}
		for range 4 {
			question := *p
			question.Targets = []petri.Marking{oracle.Marking(t, len(p.Places), 1, 4)}
			result, err := session.Solve(t.Context(), question.Targets)
			if want := verdictOf(set.Covers(question.Targets...)); err != nil || result.Verdict != want {
				t.Fatalf("got %s, %v; want %s on %+v", result.Verdict, err, want, question)
			}
			provesOnTheOriginal(t, &question, result)
		}
	})
}
