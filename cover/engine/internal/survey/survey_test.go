package survey

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/engine/internal/catalog"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// taskOn returns a task that asks nothing yet. If methods are named, only those take turns.
func taskOn(p *petri.Problem, methods ...string) Task {
	plan, _ := catalog.Choice{Jobs: 1, Survey: true}.Plan()
	for i, technique := range plan.Techniques {
		if len(methods) > 0 && !slices.Contains(methods, technique.Name) {
			plan.Techniques[i].Survey.Share = 0
		}
	}
	return Task{Session: pipeline.NewSession(p), Plan: plan}
}

func everything(p *petri.Problem, methods ...string) Task {
	task := taskOn(p, methods...)
	task.Transitions = true
	for place := range p.Places {
		task.Places = append(task.Places, place)
	}
	return task
}

func TestEachDeclaredMethodHasASearch(t *testing.T) {
	for _, technique := range solver.Techniques() {
		if _, has := searches()[technique.Name]; has != technique.InSurvey() {
			t.Errorf("%s: has a search is %v, want %v", technique.Name, has, technique.InSurvey())
		}
	}
}

// drawTask puts some methods before one that settles everything. On small nets, the first
// methods would otherwise leave nothing to the rest.
func drawTask(t *rapid.T, p *petri.Problem) Task {
	first := rapid.SliceOfN(rapid.SampledFrom([]string{"walk", "supply", "batch", "sums", "reduce", "triples", "integer", "together"}), 0, 3).Draw(t, "first")
	last := rapid.SampledFrom([]string{"closure", "alone"}).Draw(t, "last")
	task := everything(p, append(first, last)...)
	for i, technique := range task.Plan.Techniques {
		task.Plan.Techniques[i].Survey.Delay = 0
		if technique.Name == last {
			task.Plan.Techniques[i].Survey.Delay = 1
		}
	}
	return task
}

func TestAnyMethodsAnalyze(t *testing.T) {
	oracle.Check(t, 700, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		found, err := Analyze(t.Context(), drawTask(t, p))
		a, reason := found.Proof, found.Reason
		if err != nil || reason != "" || len(a.Fire)+len(a.Dead) != len(p.Transitions) {
			t.Fatalf("got %+v, %q and %v; want every question answered", a, reason, err)
		}
		for _, b := range a.Bounds {
			if most := set.Bound(petri.Marking{{Place: b.Place, Tokens: 1}}); b.Lower != most || b.Upper != most {
				t.Fatalf("got %+v, want %d", b, most)
			}
		}
	})
}

// Every proof is checked before Bound returns it. The extra place holds so many tokens that some
// sums are spelled out, some need a counter, and some change their form on the way.
func TestAnyMethodsBoundASum(t *testing.T) {
	counted := 0
	oracle.Check(t, 700, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		weights := rapid.SliceOfN(rapid.Int64Range(0, 2), len(p.Places), len(p.Places)).Draw(t, "weights")
		want, extra := set.Bound(petri.Dense(weights...)), rapid.SampledFrom([]int64{1, 5, 9, 20, 300}).Draw(t, "extra")
		p.Init = append(slices.Clip(p.Init), petri.Entry{Place: len(p.Places), Tokens: extra})
		p.Places = append(slices.Clip(p.Places), "extra")
		task := drawTask(t, p)
		task.Transitions = false
		got, err := Bound(t.Context(), task, petri.Dense(append(weights, 1)...))
		switch {
		case err != nil || got.Reason != "" || (got.Unbounded != nil) != (want == oracle.Omega):
			t.Fatalf("got %+v and %v, want %d more than %d", got, err, extra, want)
		case got.Unbounded != nil:
		case got.Lower.Value != want+extra || got.Upper.Value != want+extra:
			t.Fatalf("got from %d to %d, want %d", got.Lower.Value, got.Upper.Value, want+extra)
		case len(got.Upper.Problem.Places) > len(p.Places):
			counted++
		}
	})
	if least := oracle.Least(10); counted < least {
		t.Errorf("%d sums had a counter, want at least %d", counted, least)
	}
}

func TestTheLadderFollowsItsExample(t *testing.T) {
	var asked []int64
	l := newLadder()
	for low, high := int64(10), int64(1000); low < high; {
		k := l.next(low, high)
		asked = append(asked, k)
		if k <= 990 {
			l.note(low, high, k, reached)
			low = k
		} else {
			l.note(low, high, k, refuted)
			high = k - 1
		}
	}
	if want := []int64{1000, 11, 996, 980, 988, 992, 990, 991}; !slices.Equal(asked, want) {
		t.Errorf("it asked for %v, want %v", asked, want)
	}
}

func TestBoundsCostTheDigitsOfTheCounts(t *testing.T) {
	for _, c := range []struct {
		name, net, place string
		bound            func(n int64) int64
	}{
		{"a remainder", "pl a (%d) tr t a*7 -> b*3 tr u b -> c", "c", func(n int64) int64 { return n / 7 * 3 }},
		{"the last firing leaves four", "pl a (%d) tr t a*5 -> a*4 b", "b", func(n int64) int64 { return n - 4 }},
		{"a long and thin polyhedron", "pl a (%d) tr t a*6 -> b*6 tr u a*10 -> b*10", "b", func(n int64) int64 { return n / 2 * 2 }},
		{"taking turns", "pl a (%d) pl idle (1) tr t a*3 idle -> busy tr u busy -> idle b*2", "b", func(n int64) int64 { return n / 3 * 2 }},
	} {
		for _, n := range []int64{100_001, 1e15 + 1} {
			p := testenv.Net(t, fmt.Sprintf(c.net, n), c.place)
			ctx, _ := schedule.WithBudget(t.Context(), 50e6)
			got, err := Bound(ctx, taskOn(p, "integer"), p.Targets[0])
			if err != nil || got.Reason != "" || got.Lower.Value != c.bound(n) {
				t.Errorf("%s with %d: got %d, %q and %v; want %d", c.name, n, got.Lower.Value, got.Reason, err, c.bound(n))
			}
		}
	}
}

func TestCountsThatDoNotFitLeaveTheRestAnswered(t *testing.T) {
	p := testenv.Net(t, "pl a (4) pl full (9223372036854775807) tr t a -> b*4611686018427387904 c")
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	found, err := Analyze(ctx, everything(p))
	a, reason := found.Proof, found.Reason
	if err != nil || reason != petri.ErrOverflow.Error() {
		t.Fatalf("got %q and %v, want an overflow as the reason", reason, err)
	}
	if k := KnowledgeOf(p, a); k.Lower[3] != 4 || k.Upper[3] != 4 || k.Lower[2] == proof.Omega || k.Lower[1] == proof.Omega {
		t.Errorf("got %+v, want 4 for c, and no unbounded place", a.Bounds)
	}
}

func TestTheEndOfAQuestionsTimeIsNoFailure(t *testing.T) {
	p := testenv.Net(t, "pl a (9) tr t a -> b")
	for name := range searches() {
		task := everything(p, name)
		task.Each = 1
		if found, err := Analyze(t.Context(), task); err != nil || name == "walk" && found.Reason != "timeout" {
			t.Errorf("%s: got %q and %v, want no error", name, found.Reason, err)
		}
	}
}
