package cuts_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func TestArithmeticIsExactAtTheLimit(t *testing.T) {
	counts := rapid.SampledFrom([]int64{0, 1, 2, 3, 1 << 31, 1 << 32, 1 << 62, math.MaxInt64 - 1, math.MaxInt64})
	dot := func(a, b petri.Marking) *big.Int {
		sum := new(big.Int)
		for _, e := range a {
			sum.Add(sum, new(big.Int).Mul(big.NewInt(e.Tokens), big.NewInt(b.At(e.Place))))
		}
		return sum
	}
	oracle.Check(t, 5000, func(t *rapid.T) {
		draw := func() petri.Marking { return petri.Dense(rapid.SliceOfN(counts, 3, 3).Draw(t, "counts")...) }
		cut, tr := proof.Cut{Weights: draw(), Bound: counts.Draw(t, "bound")}, petri.Transition{Pre: draw(), Post: draw()}
		var index cuts.Index
		index.Add(cut)
		if (index.Broken(tr.Pre) != nil) != (dot(cut.Weights, tr.Pre).Cmp(big.NewInt(cut.Bound)) > 0) {
			t.Fatalf("Broken is wrong for %v and %v", cut, tr.Pre)
		}
		if cuts.Increases(cut.Weights, &tr) != (dot(cut.Weights, tr.Post).Cmp(dot(cut.Weights, tr.Pre)) > 0) {
			t.Fatalf("Increases is wrong for %v and %v", cut, tr)
		}
	})
}

func TestFromRationals(t *testing.T) {
	cut, fits := cuts.FromRationals(map[int]*big.Rat{0: big.NewRat(2, 3), 2: big.NewRat(4, 5)}, petri.Dense(1, 7, 2))
	if !fits || !slices.Equal(cut.Weights, petri.Dense(5, 0, 6)) || cut.Bound != 17 {
		t.Errorf("got %v, %v", cut, fits)
	}
}

func BenchmarkBroken(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(tokens int) petri.Marking {
		v := make([]int64, 1000)
		for range tokens {
			v[random.IntN(len(v))]++
		}
		return petri.Dense(v...)
	}
	var index cuts.Index
	for range 200 {
		index.Add(proof.Cut{Weights: draw(100), Bound: 50})
	}
	for m := draw(12); b.Loop(); {
		index.Broken(m)
	}
}
