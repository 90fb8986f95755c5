package invariant_test

import (
	"fmt"
	"testing"

	"github.com/pcover/pcover/cover/invariant"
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
