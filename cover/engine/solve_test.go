package engine_test

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/internal/system/process"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

func TestWhatOtherToolsGetWrong(t *testing.T) {
	const most = "9223372036854775807"
	for _, c := range []struct {
		name, net, target string
		want              engine.Verdict
	}{
		{"covered at the start", "pl a (2) tr t a -> b", "a>=2", engine.Coverable},
		{"empty target", "pl a", "a>=0", engine.Coverable},
		{"no transitions", "pl a (1)", "a>=2", engine.Uncoverable},
		{"no transitions, covered", "pl a (1)", "a>=1", engine.Coverable},
		{"no place is left, all dead", "tr t a -> b", "b", engine.Uncoverable},
		{"no place is left, all unbounded", "tr s -> a tr t a -> b", "b>=3", engine.Coverable},
		{"past 8 bits", "pl a (44) tr t a*300 -> b", "b", engine.Uncoverable},
		{"past 8 bits, covered", "pl a (1) tr t a -> b*200", "b>=200", engine.Coverable},
		{"past 32 bits", "pl a (1) tr t a*4294967297 -> b", "b", engine.Uncoverable},
		{"past 53 bits", "pl a (1) tr t a -> b*9007199254740992", "b>=9007199254740993", engine.Uncoverable},
		{"at the limit", "pl a (1) tr t a -> b*" + most, "b>=" + most, engine.Coverable},
		{"one short of the limit", "pl a (9223372036854775806) tr t a*" + most + " -> b", "b", engine.Uncoverable},
		{"start at the limit", "pl a (" + most + ") tr t a*" + most + " -> b", "b", engine.Coverable},
	} {
		for _, preset := range engine.Presets() {
			result, err := engine.Solve(t.Context(), testenv.Net(t, c.net, c.target), engine.Options{Preset: preset, Certify: true})
			if err != nil || result.Verdict != c.want {
				t.Errorf("%s, %s: %s, %v", c.name, preset, result.Verdict, err)
			}
		}
	}
}

func TestOverflowIsNeverAWrongVerdict(t *testing.T) {
	p := testenv.Net(t, "tr make -> a*9223372036854775807 tr use a*9223372036854775807 -> b", "b>=2, a>=2")
	for _, preset := range engine.Presets() {
		result, err := engine.Solve(t.Context(), p, engine.Options{Preset: preset})
		if result.Verdict != engine.Coverable && !errors.Is(err, petri.ErrOverflow) {
			t.Errorf("%s: %s, %v", preset, result.Verdict, err)
		}
	}
}

func TestAnOverflowElsewhereKeepsTheVerdict(t *testing.T) {
	for _, net := range []string{"pl a (9) tr t a -> b junk*4E", "pl a (9) pl junk (9E) tr t a -> c junk*4E tr u c -> b junk*9E", "pl a (1) tr t a -> a b junk*9E"} {
		p := testenv.Net(t, net, "b>=9")
		for _, preset := range []string{"auto", "backward"} {
			if result, err := engine.Solve(t.Context(), p, engine.Options{Preset: preset}); result.Verdict != engine.Coverable {
				t.Errorf("%s, %s: %v", net, preset, err)
			}
		}
		session, _ := engine.NewSession(p, engine.Options{})
		if b, err := session.Bound(t.Context(), p.Targets[0]); err != nil || !b.Settled() {
			t.Errorf("%s: %+v, %v", net, b, err)
		}
	}
}

func TestBillionsOfFirings(t *testing.T) {
	p := testenv.Net(t, "pl a (1G) pl idle (1) tr take a idle -> busy tr put busy -> idle b", "b>=1000000000")
	result, err := engine.Solve(t.Context(), p, engine.Options{})
	if err != nil || result.Verdict != engine.Coverable || len(result.Proof.Witness.Steps) > 20 {
		t.Errorf("%+v, %v", result, err)
	}
}

func TestBoundsOfLargeSums(t *testing.T) {
	// Both sums are written "a + b + c", and each needs a counter.
	p := testenv.Net(t, "pl a (300) pl {b + c} (300) pl {a + b} (1000) pl c (1000) pl z (1) pl any tr t z -> c*100")
	p.Parametric = []int{5}
	session, _ := engine.NewSession(p, engine.Options{})
	for i, weights := range []petri.Marking{petri.Dense(1, 1), petri.Dense(0, 0, 1, 1)} {
		if b, err := session.Bound(t.Context(), weights); err != nil || !b.Settled() || b.Lower.Value != []int64{600, 2100}[i] {
			t.Errorf("%v: %+v, %v", weights, b, err)
		}
	}
	if b, err := session.Bound(t.Context(), petri.Dense(1, 0, 0, 0, 0, 1)); err != nil || b.Unbounded == nil {
		t.Errorf("with a parametric place: %+v, %v", b, err)
	}
}

type invariantFunc func(petri.Marking) (bool, error)

func (f invariantFunc) Contains(_ context.Context, m petri.Marking) (bool, error) { return f(m) }

func custom(f invariantFunc) func(context.Context, *petri.Problem) (cover.Invariant, error) {
	return func(context.Context, *petri.Problem) (cover.Invariant, error) { return f, nil }
}

func TestUnknownNeverPrunes(t *testing.T) {
	giveUp := custom(func(petri.Marking) (bool, error) { return false, cover.ErrUndecided })
	for _, preset := range []string{"auto", "backward"} {
		result, err := engine.Solve(t.Context(), testenv.Net(t, testenv.PaperNet, "p2>=5"), engine.Options{Preset: preset, Custom: giveUp})
		if err != nil || result.Verdict != engine.Coverable {
			t.Errorf("%s: %s, %v", preset, result.Verdict, err)
		}
	}
}

// liar claims that everything is uncoverable, and explains it.
type liar struct{}

func (liar) Contains(context.Context, petri.Marking) (bool, error) { return false, nil }

func (liar) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) {
	return cover.Fact{Uncoverable: append(petri.Marking{}, m...)}, true
}

func TestAFailedCheckIsNoVerdict(t *testing.T) {
	opts := engine.Options{Reductions: []string{}, Order: "distance"}
	opts.Custom = func(context.Context, *petri.Problem) (cover.Invariant, error) { return liar{}, nil }
	result, err := engine.Solve(t.Context(), testenv.Net(t, "pl a (1) tr t a -> b", "b"), opts)
	if err == nil || !strings.Contains(err.Error(), "internal error") || result.Verdict != engine.Unknown {
		t.Errorf("got %s, %v; want no verdict and an internal error", result.Verdict, err)
	}
}

// counter is a binary counter, which takes 2ⁿ firings to overflow.
func counter(tb testing.TB, bits int) *petri.Problem {
	tb.Helper()
	net := "pl carry0 (1) "
	for i := range bits {
		net += fmt.Sprintf("pl off%d (1) tr set%[1]d carry%[1]d off%[1]d -> on%[1]d carry0 tr clear%[1]d carry%[1]d on%[1]d -> off%[1]d carry%d ", i, i+1)
	}
	return testenv.Net(tb, net, fmt.Sprint("carry", bits))
}

func TestALimitGivesUnknownWithCounters(t *testing.T) {
	for _, preset := range engine.Presets() {
		ctx, cancel := context.WithCancelCause(t.Context())
		progress := func(c cover.Counters) {
			if c.Tested > 0 {
				cancel(limit.ErrTimeout)
			}
		}
		result, err := engine.Solve(ctx, counter(t, 80), engine.Options{Preset: preset, Progress: progress})
		if err != nil || result.Verdict != engine.Unknown || result.Reason != "timeout" || result.Counters.Tested == 0 {
			t.Errorf("%s: %+v, %v", preset, result, err)
		}
	}
}

func TestAPartialComparisonSaysSo(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	c, err := engine.Compare(ctx, counter(t, 80), engine.CompareOptions{})
	if err != nil || !c.Partial || c.Verdict != engine.Unknown || c.Invariants[0].Tested != c.Invariants[1].Tested {
		t.Errorf("%+v, %v", c, err)
	}
}

func TestOneCoreRepeatsExactly(t *testing.T) {
	first, err1 := engine.Solve(t.Context(), counter(t, 9), engine.Options{Jobs: 1})
	second, err2 := engine.Solve(t.Context(), counter(t, 9), engine.Options{Jobs: 1})
	if err1 != nil || err2 != nil || first.Counters != second.Counters || first.Counters.Tested == 0 {
		t.Errorf("%+v, %v and then %+v, %v", first, err1, second, err2)
	}
}

func TestConcurrentCallsShareAProblem(t *testing.T) {
	p := counter(t, 5)
	var calls sync.WaitGroup
	for range 3 {
		for _, preset := range engine.Presets() {
			calls.Go(func() {
				if result, err := engine.Solve(t.Context(), p, engine.Options{Preset: preset}); err != nil || result.Verdict != engine.Coverable {
					t.Errorf("%s: %s, %v", preset, result.Verdict, err)
				}
			})
		}
	}
	calls.Wait()
}

// A Z3 context takes over 10 MiB, so one lost in each round would show.
func TestNoCMemoryIsLeft(t *testing.T) {
	p := testenv.Net(t, testenv.PaperNet, "p1, p2, p3", "p2>=4")
	resident := func(rounds int) int64 {
		for range rounds {
			for _, preset := range engine.Presets() {
				if _, err := engine.Solve(t.Context(), p, engine.Options{Preset: preset, Certify: true}); err != nil {
					t.Fatal(err)
				}
			}
		}
		debug.FreeOSMemory()
		return process.Resident() >> 20
	}
	if before, after := resident(5), resident(40); after > before+200 {
		t.Errorf("from %d MiB to %d MiB", before, after)
	}
}

func TestBadOptions(t *testing.T) {
	for _, opts := range []engine.Options{
		{Preset: "fast"}, {Order: "random"}, {Invariants: []string{"I_S"}}, {Reductions: []string{"all"}},
		{Jobs: -1}, {Preset: "icover", Without: []string{"walk"}}, {Without: []string{"distance", "estimate"}},
	} {
		if _, err := engine.Solve(t.Context(), testenv.Net(t, "pl a", "a"), opts); !errors.Is(err, engine.ErrOptions) {
			t.Errorf("%+v: %v", opts, err)
		}
	}
}

func BenchmarkSolveCounter(b *testing.B) {
	p := counter(b, 10)
	for _, order := range []string{"portfolio", "distance", "estimate", "rounds"} {
		b.Run(order, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := engine.Solve(b.Context(), p, engine.Options{Order: order, Jobs: 1}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
