package stats_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pcover/pcover/bench/internal/stats"
)

func TestTheSignTestIsTheBinomialTail(t *testing.T) {
	for _, c := range []struct {
		name         string
		wins, losses int
		want         float64
	}{
		{"nothing but ties", 0, 0, 1},
		{"three wins", 3, 0, 2.0 / 8},
		{"six wins", 6, 0, 2.0 / 64},
		{"nine against one", 9, 1, 2 * 11.0 / 1024},
		{"one against nine", 1, 9, 2 * 11.0 / 1024},
		{"level in a large sample", 2000, 2000, 1},
	} {
		if got := stats.SignTest(c.wins, c.losses); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s: got %g, want %g", c.name, got, c.want)
		}
	}
}

// For 8 successes in 10 trials, the tables of Clopper and Pearson have 0.444 and 0.975.
func TestTheIntervalOfZerosAndOnesIsClopperAndPearsons(t *testing.T) {
	shares := []float64{1, 0, 1, 1, 1, 1, 0, 1, 1, 1}
	low, high, _ := stats.Interval(shares)
	if math.Abs(low-0.444) > 0.02 || math.Abs(high-0.975) > 0.01 {
		t.Errorf("got %.3f to %.3f, want 0.444 to 0.975", low, high)
	}
	slices.Reverse(shares)
	if again, _, _ := stats.Interval(shares); again != low {
		t.Errorf("in another order the lower end is %g, want %g", again, low)
	}
	if _, _, enough := stats.Interval(shares[:stats.LeastSample-1]); enough {
		t.Error("five shares got an interval, want none")
	}
}

// An invariant is nearly perfect on nine families in ten, and blind on the rest.
func TestTheIntervalHoldsTheMeanOfSkewedShares(t *testing.T) {
	const trials, trueMean = 200, 0.9 * 0.99
	random := rand.New(rand.NewPCG(3, 4))
	held := 0
	for range trials {
		shares := make([]float64, 8)
		for i := range shares {
			if random.IntN(10) > 0 {
				shares[i] = 0.98 + 0.02*random.Float64()
			}
		}
		if low, high, _ := stats.Interval(shares); low <= trueMean && trueMean <= high {
			held++
		}
	}
	if held < trials*95/100 {
		t.Errorf("the interval held the mean in %d of %d trials, want 95%%", held, trials)
	}
}
