package markings_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
)

func TestAMarkingWithinTheBoundsCoversAWayJustIfItReachesTheSum(t *testing.T) {
	oracle.Check(t, 1000, func(t *rapid.T) {
		const places = 4
		weights := petri.Dense(rapid.SliceOfN(rapid.Int64Range(0, 3), places, places).Draw(t, "weights")...)
		most := rapid.SliceOfN(rapid.Int64Range(0, 3), places, places).Draw(t, "most")
		k := rapid.Int64Range(1, 14).Draw(t, "k")
		ways, few := markings.WaysWithin(weights, k, most)
		if !few {
			t.Fatal("the ways are too many, want at most 4⁴")
		}
		for code := range int64(1 << (2 * places)) {
			m := petri.Dense(code&3, code>>2&3, code>>4&3, code>>6&3)
			if !markings.Covers(most, m) {
				continue
			}
			if got, want := slices.ContainsFunc(ways, m.Covers), cuts.Dot(weights, m) >= uint64(k); got != want {
				t.Fatalf("%v covers a way is %v, want %v; the ways are %v", m, got, want, ways)
			}
		}
	})
}
