package survey

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

// Ten more places of one token each make the ways to reach a sum too many, unless their bounds are used.
func TestAnyMethodsBoundSumsOfManyPlaces(t *testing.T) {
	const extra = 10
	oracle.Check(t, 300, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		var sums []petri.Marking
		var want []int64
		for range 2 {
			weights := rapid.SliceOfN(rapid.Int64Range(0, 2), len(p.Places), len(p.Places)).Draw(t, "weights")
			want = append(want, set.Bound(petri.Dense(weights...)))
			sums = append(sums, petri.Dense(append(weights, slices.Repeat([]int64{1}, extra)...)...))
		}
		for i := range extra {
			p.Init = append(slices.Clip(p.Init), petri.Entry{Place: len(p.Places), Tokens: 1})
			p.Places = append(slices.Clip(p.Places), fmt.Sprint("extra", i))
		}
		task := drawTask(t, p)
		task.Places, task.Transitions = nil, false
		found, err := Bounds(t.Context(), task, sums, func(int, Interval) {})
		if err != nil {
			t.Fatal(err)
		}
		for i, got := range found {
			exact := got.HasUpper && got.Lower == want[i]+extra && got.Upper == got.Lower
			if got.Unbounded != (want[i] == oracle.Omega) || !got.Unbounded && !exact {
				t.Fatalf("got %+v for %v, want %d more than %d", got, sums[i], extra, want[i])
			}
		}
	})
}

func TestTheLPSeatsEveryOtherPhilosopher(t *testing.T) {
	const philosophers = 200
	net := ""
	for i := range philosophers {
		net += fmt.Sprintf("pl eats%[1]d pl fork%[1]d (1) ", i)
	}
	var eating petri.Marking
	for i := range philosophers {
		net += fmt.Sprintf("tr start%[1]d fork%[1]d fork%[2]d -> eats%[1]d ", i, (i+1)%philosophers)
		eating = append(eating, petri.Entry{Place: 2 * i, Tokens: 1})
	}
	p := testenv.Net(t, net)
	ctx, _ := schedule.WithBudget(t.Context(), 200e6)
	got, err := Bound(ctx, taskOn(p, "batch"), eating)
	if err != nil || got.Reason != "" || got.Lower.Value != philosophers/2 {
		t.Errorf("got %d, %q and %v; want %d", got.Lower.Value, got.Reason, err, philosophers/2)
	}
}
