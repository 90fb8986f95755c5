package engine_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// ladder returns a net on which b can get 50 tokens, and the candidates b=1, b=2 and so on.
func ladder(t *testing.T, n int64) (*transfer.Problem, []engine.Candidate) {
	var workload []engine.Candidate
	for k := range n {
		workload = append(workload, engine.Candidate{Round: 1, Marking: map[string]int64{"b": k + 1}})
	}
	return &transfer.Problem{Problem: *testenv.Net(t, "pl a (50) tr t a -> b")}, workload
}

// atMost prunes the markings with more than so many tokens, and says so.
type atMost int64

func (most atMost) Contains(_ context.Context, m petri.Marking) (bool, error) {
	return m.Total() <= int64(most), nil
}

func (most atMost) Why(m petri.Marking) string { return fmt.Sprintf("%d > %d", m.Total(), most) }

func (most atMost) named(name string) engine.Invariant {
	return engine.Invariant{Name: name, Build: func(context.Context, *petri.Problem) (cover.Invariant, error) { return most, nil }}
}

func TestDepthsCountTheFirstCandidates(t *testing.T) {
	p, workload := ladder(t, 1200)
	c, err := engine.Replay(t.Context(), p, workload, engine.CompareOptions{Invariants: []string{"exact"}, Own: []engine.Invariant{atMost(80).named("mine")}})
	shallow, deep := map[string]int64{"exact": 50, "mine": 20}, map[string]int64{"exact": 950, "mine": 920}
	want := []engine.Depth{
		{Candidates: 100, Pruned: shallow, Judged: 100, Uncoverable: 50, Shared: shallow},
		{Candidates: 1000, Pruned: deep, Judged: 1000, Uncoverable: 950, Shared: deep},
	}
	if err != nil || !reflect.DeepEqual(c.Depths, want) {
		t.Errorf("got %+v and the error %v, want %+v", c.Depths, err, want)
	}
}

// Exact prunes half of the first 100 candidates, and 95% of the first 1,000. So must a uniform
// sample, in the mean over the seeds, and likewise for an invariant that prunes only late ones.
func TestASampleIsUniformAtEachDepth(t *testing.T) {
	const seeds, size = 60, 20
	p, workload := ladder(t, 1000)
	var early, all, late float64
	for seed := range int64(seeds) {
		c, err := engine.Replay(t.Context(), p, workload, engine.CompareOptions{
			Invariants: []string{"mine", "exact"}, Own: []engine.Invariant{atMost(700).named("mine")}, Sample: size, Seed: seed,
		})
		if err != nil || len(c.Depths) != 2 || c.Depths[0].Judged != size || c.Depths[1].Judged != size || c.Invariants[0].Pruned != 300 {
			t.Fatalf("seed %d: got %+v and the error %v, want %d judged at two depths, and 300 pruned by mine", seed, c, err, size)
		}
		exact, last := c.Invariants[1], c.Depths[1]
		if exact.Tested != size || exact.Pruned != last.Uncoverable || exact.Pruned-c.Beyond["exact"]["mine"] != last.Shared["mine"] {
			t.Fatalf("seed %d: got the totals %+v and %v, want those of the last depth, %+v", seed, exact, c.Beyond, last)
		}
		early += float64(c.Depths[0].Uncoverable)
		all += float64(last.Uncoverable)
		late += float64(last.Shared["mine"])
	}
	for name, c := range map[string]struct{ sum, want float64 }{"exact, of 100": {early, 0.5}, "exact, of 1,000": {all, 0.95}, "mine": {late, 0.3}} {
		deviation := math.Sqrt(c.want * (1 - c.want) / (seeds * size))
		if got := c.sum / (seeds * size); math.Abs(got-c.want) > 3*deviation {
			t.Errorf("%s: got the share %.3f, want %.2f ± %.3f", name, got, c.want, 3*deviation)
		}
	}
}

func TestASearchAndItsReplayDrawTheSameSample(t *testing.T) {
	p := testenv.Net(t, "pl a (150) tr t a -> b", "b>=200")
	opts := engine.CompareOptions{Invariants: []string{"sign", "exact"}, Sample: 5, Seed: 7}
	var stored, replayed, other []engine.Candidate
	searched, err1 := engine.Compare(t.Context(), p, collect(opts, &stored))
	_, err2 := engine.Replay(t.Context(), &transfer.Problem{Problem: *p}, stored, collect(opts, &replayed))
	opts.Seed++
	_, err3 := engine.Compare(t.Context(), p, collect(opts, &other))
	if err := errors.Join(err1, err2, err3); err != nil {
		t.Fatal(err)
	}
	unasked := slices.DeleteFunc(slices.Clone(stored), func(c engine.Candidate) bool { return len(c.Contains) == 2 })
	if searched.Reference != "sign" || len(stored) != 201 || len(unasked) < 150 {
		t.Errorf("%s steered, and exact was spared %d of %d; want sign, and at least 150 of 201", searched.Reference, len(unasked), len(stored))
	}
	if same, sameForOther := reflect.DeepEqual(stored, replayed), reflect.DeepEqual(stored, other); !same || sameForOther {
		t.Errorf("the replay is the same: %v, and so is another seed: %v; want true and false", same, sameForOther)
	}
}

func TestASampleIsRefusedWhereExactMustSeeAll(t *testing.T) {
	for name, opts := range map[string]engine.CompareOptions{
		"exact alone":  {Invariants: []string{"exact"}, Sample: 5},
		"exact steers": {Invariants: []string{"sign"}, Reference: "exact", Sample: 5},
		"published":    {Invariants: []string{"exact", "is"}, Published: true, Sample: 5},
		"negative":     {Sample: -1},
	} {
		if err := opts.Validate(); !errors.Is(err, engine.ErrOptions) {
			t.Errorf("%s: got the error %v, want ErrOptions", name, err)
		}
	}
}

func TestAReplayThatIsCutShortKeepsItsLastPass(t *testing.T) {
	p, workload := ladder(t, 3000)
	for stopAt, want := range map[int64]int64{50: 0, 500: 100, 2500: 1000} {
		ctx, cancel := context.WithCancel(t.Context())
		stopper := own("stopper", func(m petri.Marking) (bool, error) {
			if m.Total() == stopAt {
				cancel()
			}
			return true, nil
		})
		c, err := engine.Replay(ctx, p, workload, engine.CompareOptions{Invariants: []string{"sign"}, Own: []engine.Invariant{stopper}})
		cancel()
		for _, inv := range c.Invariants {
			if err != nil || !c.Partial || inv.Tested != want || (inv.Seconds > 0) != (want > 0) {
				t.Errorf("stopped at %d: got %+v and the error %v, want a partial replay of %d, with its cost", stopAt, inv, err, want)
			}
		}
	}
}

func TestTheSmallestDifferencesComeWithTheirComments(t *testing.T) {
	p, workload := ladder(t, 100)
	slices.Reverse(workload)
	c, err := engine.Replay(t.Context(), p, workload, engine.CompareOptions{
		Invariants: []string{"sign+tight", "loose"}, Smallest: 2, Differences: 1,
		Own: []engine.Invariant{atMost(60).named("tight"), atMost(90).named("loose")},
	})
	want := map[string]map[string][]engine.Example{"sign+tight": {"loose": {
		{Marking: map[string]int64{"b": 61}, Why: "61 > 60"}, {Marking: map[string]int64{"b": 62}, Why: "62 > 60"},
	}}}
	if err != nil || !reflect.DeepEqual(c.Smallest, want) {
		t.Fatalf("got %+v and the error %v, want %+v", c.Smallest, err, want)
	}
	if got, want := c.Differences[0].Why, map[string]string{"sign+tight": "90 > 60"}; !reflect.DeepEqual(got, want) {
		t.Errorf("the first difference has the comments %v, want %v", got, want)
	}
}

// A search that is bounded must not first take time for all of its targets.
func BenchmarkAFewOfManyTargets(b *testing.B) {
	p := testenv.Net(b, "pl c (49999) tr t c -> a tr u c -> b")
	for i := range int64(49_999) {
		p.Targets = append(p.Targets, petri.Dense(0, i+1, 49_999-i))
	}
	for b.Loop() {
		if _, err := engine.Compare(b.Context(), p, engine.CompareOptions{Invariants: []string{"sign"}, MaxCandidates: 100}); err != nil {
			b.Fatal(err)
		}
	}
}
