package preprocess_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/preprocess"
)

func ExampleReduction_Agglomerate() {
	p := net("pl idle (2) pl lock (1) tr ask idle -> wait tr enter wait lock -> crit", "crit")
	r := preprocess.Start(p)
	r.Agglomerate()
	fmt.Println(describe(r.Problem))
	run, _ := r.LiftRun([]proof.Step{{Transition: 0, Times: 1}}, 0)
	fmt.Println(runs.Text(run, func(t int) string { return p.Transitions[t].Name }))
	// Output:
	// lock wait*2 | enter: lock wait -> crit
	// ask*2 enter
}

func words(p *petri.Problem, m petri.Marking) string {
	var all []string
	for _, e := range m {
		all = append(all, strings.TrimSuffix(fmt.Sprintf("%s*%d", p.Places[e.Place], e.Tokens), "*1"))
	}
	return strings.Join(all, " ")
}

// describe writes the start, and then each transition.
func describe(p *petri.Problem) string {
	text := words(p, p.Init)
	for _, t := range p.Transitions {
		text += fmt.Sprintf(" | %s: %s -> %s", t.Name, words(p, t.Pre), words(p, t.Post))
	}
	return strings.TrimSpace(text)
}

func TestWhatAgglomerationFuses(t *testing.T) {
	const nothing = ""
	for _, c := range []struct{ name, net, target, want string }{
		{"a consumer fires early", "tr h a -> p b tr f p -> c", "a, b, c", "| h..f: a -> b c"},
		{"a producer waits", "tr h a -> p tr f p b -> c", "a, b, c", "| h..f: a b -> c"},
		{"each consumer is a choice", "tr h a -> p tr f p -> b tr g p -> c", "a, b, c", "| h..f: a -> b | h..g: a -> c"},
		{"one consumer takes several tokens", "tr h a -> p*3 tr f p -> b*2", "a, b", "| h..f: a -> b*6"},
		{"one producer gives several tokens", "tr h a*2 -> p tr f p*3 -> b", "a, b", "| h..f: a*6 -> b"},
		{"the start moves on", "pl p (2) tr f p -> a b", "a, b", "a*2 b*2"},
		{"a loop that gains nothing goes", "tr h a -> p tr f p -> a tr g p -> b", "a, b", "| h..g: a -> b"},
		{"the order is kept", "tr h a -> p tr t a -> c tr f p -> b", "a, b, c", "| h..f: a -> b | t: a -> c"},
		{"a name is taken", "tr h a -> p tr f p -> b tr {h..f} b -> a", "a, b", "| h..f.0: a -> b | h..f: b -> a"},

		{"a place of a target stays", "tr h a -> p tr f p -> b", "a, p, b", nothing},
		{"neither side is simple", "tr h a -> p b tr f p c -> d", "a, b, c, d", nothing},
		{"tokens could go different ways", "tr h a -> p*2 tr f p -> b tr g p -> c", "a, b, c", nothing},
		{"tokens could come different ways", "tr h a -> p tr g b -> p tr f p*2 -> c", "a, b, c", nothing},
		{"a token at the start has a choice", "pl p (1) tr f p -> a tr g p -> b", "a, b", nothing},
		{"a token at the start has no producer", "pl p (1) tr h a -> p tr f p b -> c", "a, b, c", nothing},
		{"a transition reads the place", "tr h a -> p tr f p -> p b", "a, b", nothing},
		{"there would be more transitions", "tr h a -> p tr i b -> p tr f p -> c tr g p -> d tr j p -> e", "a, b, c, d, e", nothing},
		{"there would be more arcs", "tr h a b c d -> p tr f p -> x tr g p -> y", "a, b, c, d, x, y", nothing},
		{"a weight is too large", "tr h a -> p*4000000000 tr f p -> b*4000000000", "a, b", nothing},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := preprocess.Start(net(c.net, c.target))
			got := nothing
			if r.Agglomerate() {
				got = describe(r.Problem)
			}
			if got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

// facts explains by the first of its facts that excludes a marking.
type facts []cover.Fact

func (all facts) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) {
	for _, f := range all {
		if f.Cut == nil && m.Covers(f.Uncoverable) || f.Cut != nil && cuts.Dot(f.Cut.Weights, m) > uint64(f.Cut.Bound) {
			return f, true
		}
	}
	return cover.Fact{}, false
}

func TestHowFactsLiftThroughAFusion(t *testing.T) {
	// The places are p, a, b and c. Without p, they are a, b and c.
	const choice = "pl p tr h a -> p tr f p -> b tr g p -> c"
	const merge = "pl p tr h a -> p tr g b -> p tr f p c -> c*2"
	twoA, twoB := cover.Fact{Uncoverable: petri.Dense(2)}, cover.Fact{Uncoverable: petri.Dense(0, 2)}
	ab := cover.Fact{Uncoverable: petri.Dense(1, 1)}
	cut := cover.Fact{Cut: &proof.Cut{Weights: petri.Dense(3, 2, 1), Bound: 3}}
	for _, c := range []struct {
		name, net string
		facts     facts
		m         petri.Marking
		want      string
	}{
		{"some choice is uncoverable", choice, facts{twoB}, petri.Dense(1, 0, 1, 5), "p b"},
		{"no choice is", choice, facts{twoB}, petri.Dense(1, 1), "no fact"},
		{"only the tokens that are needed stay", choice, facts{twoB}, petri.Dense(3), "p*2"},
		{"every origin is uncoverable", merge, facts{twoA, ab}, petri.Dense(1, 1), "p a"},
		{"one origin is not", merge, facts{twoA}, petri.Dense(1, 1), "no fact"},
		{"each token has an origin of its own", merge, facts{twoA, twoB}, petri.Dense(2), "no fact"},
		{"a cut weighs the heaviest choice", choice, facts{cut}, petri.Dense(2), "p*2 a*3 b*2 c <= 3"},
		{"a cut weighs the lightest origin", merge, facts{cut}, petri.Dense(2), "p*2 a*3 b*2 c <= 3"},
		{"too many choices give no fact", merge, facts{{Uncoverable: petri.Dense(500)}, {Uncoverable: petri.Dense(0, 500)}}, petri.Dense(1000), "no fact"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := net(c.net, "a, b, c")
			r := preprocess.Start(p)
			r.Agglomerate()
			fact, found := r.LiftFacts(c.facts)[0].Explain(t.Context(), c.m)
			got := words(p, fact.Uncoverable)
			if !found {
				got = "no fact"
			} else if fact.Cut != nil {
				got = fmt.Sprintf("%s <= %d", words(p, fact.Cut.Weights), fact.Cut.Bound)
			}
			if got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

// shapes would each take quadratic work, but for one of the limits. %[1]d is i, and %[2]d is i + 1.
func shapes() map[string]string {
	return map[string]string{
		"a chain":                "tr t%[1]d p%[1]d -> p%[2]d ",
		"a chain with outputs":   "tr t%[1]d p%[1]d -> p%[2]d out%[1]d tr u%[1]d out%[1]d p0 -> p0*2 ",
		"a chain with exits":     "tr t%[1]d p%[1]d -> p%[2]d tr u%[1]d p%[1]d -> p0*2 ",
		"a chain with entries":   "tr t%[1]d p%[1]d -> p%[2]d tr u%[1]d p0*2 -> p%[2]d ",
		"a chain that doubles":   "tr t%[1]d p%[1]d -> a%[1]d b%[1]d tr u%[1]d a%[1]d -> p%[2]d tr v%[1]d b%[1]d -> p%[2]d ",
		"loops around one place": "tr t%[1]d hub p0 -> a%[1]d tr u%[1]d a%[1]d -> hub p0*2 ",
	}
}

func repeated(rule string, n int) *petri.Problem {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, rule, i, i+1)
	}
	return net(text.String(), "p0")
}

// allocated counts work without a clock, since each fusion allocates its arcs, and each cut its weights.
func allocated(work func()) (bytes uint64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestASmallCutOfALargeNetLiftsInLittleWork(t *testing.T) {
	p := repeated("pl a%[1]d (1) tr t%[1]d a%[1]d -> b%[1]d p0 tr u%[1]d b%[1]d -> a%[1]d ", 5000)
	r := preprocess.Start(p)
	r.Agglomerate()
	lifted := r.LiftFacts(facts{{Cut: &proof.Cut{Weights: petri.Dense(1), Bound: 1}}})[0]
	var fact cover.Fact
	explain := func() { fact, _ = lifted.Explain(t.Context(), petri.Dense(2)) }
	explain() // The first one builds an index.
	// The runtime allocates a little too, which many calls average out.
	bytes := allocated(func() {
		for range 200 {
			explain()
		}
	})
	if got := bytes / 200; got > 5000 || fact.Cut == nil || words(p, fact.Cut.Weights) != "a0 b0" {
		t.Errorf("got %+v in %d bytes, want the cut a0 + b0 in less than a byte for each removed place", fact, got)
	}
}

func TestAgglomerationTakesLinearWork(t *testing.T) {
	for name, rule := range shapes() {
		var bytes [2]uint64
		for i, n := range []int{1000, 8000} {
			r := preprocess.Start(repeated(rule, n))
			fused := false
			bytes[i] = allocated(func() { fused = r.Agglomerate() })
			if !fused {
				t.Errorf("%s: nothing was fused, want something", name)
			}
		}
		if got := float64(bytes[1]) / float64(bytes[0]); got > 12 {
			t.Errorf("%s: 8 times the net takes %.1f times the bytes, want at most 12", name, got)
		}
	}
}

func BenchmarkAgglomerate(b *testing.B) {
	for name, rule := range shapes() {
		p := repeated(rule, 20_000)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				preprocess.Start(p).Agglomerate()
			}
		})
	}
}
