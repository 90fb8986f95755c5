package invariant_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

func sharedLock(tb testing.TB, processes int) *petri.Problem {
	tb.Helper()
	net := "pl lock (1)"
	for i := range processes {
		net += fmt.Sprintf(" pl idle%d (1) tr enter%[1]d idle%[1]d lock -> crit%[1]d tr leave%[1]d crit%[1]d -> idle%[1]d lock", i)
	}
	return testenv.Net(tb, net, "crit0, crit70", "crit0, idle70", "lock>=2")
}

// Random nets are too small to have rows of more than one word.
func TestPairsAcrossWords(t *testing.T) {
	p := sharedLock(t, 100)
	pairs, err := invariant.NewPairs(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []bool{false, true, false} {
		if got, _ := pairs.Contains(t.Context(), p.Targets[i]); got != want {
			t.Errorf("%s: %v", p.Describe(p.Targets[i], "="), got)
		}
	}
}

func BenchmarkNewPairs(b *testing.B) {
	for p := sharedLock(b, 2000); b.Loop(); {
		if _, err := invariant.NewPairs(b.Context(), p); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkAdmits(b *testing.B) {
	p := sharedLock(b, 2000)
	pairs, _ := invariant.NewPairs(b.Context(), p)
	for m := p.Init[1:12]; b.Loop(); {
		pairs.Admits(m, m[:2])
	}
}

// impatient is a context that ends whenever it is looked at a second time.
type impatient struct {
	context.Context
	looks int
}

func (c *impatient) Err() error {
	if c.looks++; c.looks > 1 {
		return context.Canceled
	}
	return nil
}

func TestSharedPairsGoOnWhereTheyStopped(t *testing.T) {
	oracle.Check(t, 500, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		whole, _ := invariant.NewPairs(t.Context(), p)
		places := slices.Sorted(slices.Values(rapid.SliceOfNDistinct(rapid.IntRange(0, len(p.Places)-1), 1, -1, rapid.ID).Draw(t, "places")))
		var part *invariant.Pairs
		for shared := invariant.NewSharedPairs(p); part == nil; {
			part, _ = shared.On(&impatient{Context: t.Context()}, places)
		}
		m := oracle.Marking(t, len(places), 1, 3)
		original := slices.Clone(m)
		for i, e := range m {
			original[i].Place = places[e.Place]
		}
		if part.Admits(m, m) != whole.Admits(original, original) {
			t.Fatal(m, places)
		}
	})
}
