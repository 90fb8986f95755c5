package simplex

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/testkit/oracle"
)

func TestIntAgreesWithBig(t *testing.T) {
	edges := rapid.SampledFrom([]int64{0, 1, -1, 2, -2, 1 << 31, -1 << 32, 1 << 62, -1 << 62, math.MaxInt64, -math.MaxInt64})
	number := rapid.OneOf(edges, rapid.Int64Min(-math.MaxInt64))
	oracle.Check(t, 3000, func(t *rapid.T) {
		draw := func() (Int, *big.Int) {
			a, b := number.Draw(t, "a"), rapid.OneOf(rapid.Just[int64](1), number).Draw(t, "b")
			return Of(a).Mul(Of(b)), new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
		}
		a, x := draw()
		b, y := draw()
		same := func(operation string, got Int, want *big.Int) {
			if _, fits := got.Int64(); got.big().Cmp(want) != 0 || fits != (want.BitLen() < 64) || got.Sign() != want.Sign() {
				t.Fatalf("%s of %s and %s is %s, not %s", operation, x, y, got.big(), want)
			}
		}
		same("sum", a.Add(b), new(big.Int).Add(x, y))
		same("product", a.Mul(b), new(big.Int).Mul(x, y))
		same("negation", a.Neg(), new(big.Int).Neg(x))
		same("divisor", a.GCD(b), new(big.Int).GCD(nil, nil, x, y))
		same("order", Of(int64(a.Cmp(b))), big.NewInt(int64(x.Cmp(y))))
		if y.Sign() > 0 {
			same("quotient", a.Div(b), new(big.Int).Div(x, y))
		}
	})
}

func rat(f Fraction) *big.Rat { return new(big.Rat).SetFrac(f.Num.big(), f.Den.big()) }

// Each answer is its own evidence: a vertex meets the constraints, and Farkas factors refute them.
func TestAnswersCheckOut(t *testing.T) {
	seen := map[bool]int{}
	oracle.Check(t, 2000, func(t *rapid.T) {
		n, scale := rapid.IntRange(1, 5).Draw(t, "unknowns"), rapid.SampledFrom([]int64{3, 1 << 40}).Draw(t, "scale")
		d := New(n, cost.NewMeter(t.Context(), cost.Unlimited))
		var rows [][]int64 // by variable: a factor for each unknown, and the constant
		for v := range n {
			rows = append(rows, make([]int64, n+1))
			rows[v][v] = 1
		}
		for range rapid.IntRange(1, 6).Draw(t, "constraints") {
			row := rapid.SliceOfN(rapid.Int64Range(-scale, scale), n+1, n+1).Draw(t, "row")
			var terms []Term
			for v, factor := range row[:n] {
				if factor != 0 {
					terms = append(terms, Term{v, Of(factor)})
				}
			}
			rows, d = append(rows, row), d.Clone()
			d.Require(Of(row[n]), terms)
			farkas, err := d.Solve()
			if seen[farkas == nil]++; err != nil {
				t.Fatal(err)
			}
			if farkas != nil {
				checkFarkas(t, rows, farkas)
				return
			}
			checkVertex(t, rows, d)
			checkMaximum(t, d, rapid.IntRange(0, len(rows)-1).Draw(t, "maximized"))
		}
	})
	if len(seen) < 2 {
		t.Error(seen)
	}
}

func checkFarkas(t *rapid.T, rows [][]int64, farkas []Term) {
	for column := range rows[0] {
		var sum Int
		for _, term := range farkas {
			if term.Factor.Sign() <= 0 {
				t.Fatal("a factor is not positive")
			}
			sum = sum.Add(term.Factor.Mul(Of(rows[term.Variable][column])))
		}
		if constant := column == len(rows[0])-1; constant && sum.Sign() >= 0 || !constant && sum.Sign() != 0 {
			t.Fatalf("column %d adds up to %s", column, sum.big())
		}
	}
}

func checkVertex(t *rapid.T, rows [][]int64, d *Dictionary) {
	for v, row := range rows {
		n := len(row) - 1
		value := big.NewRat(row[n], 1)
		for unknown, factor := range row[:n] {
			value.Add(value, new(big.Rat).Mul(big.NewRat(factor, 1), rat(d.Value(unknown))))
		}
		if value.Sign() < 0 || value.Cmp(rat(d.Value(v))) != 0 {
			t.Fatalf("variable %d is %s, and is said to be %s", v, value, rat(d.Value(v)))
		}
	}
}

// checkMaximum holds the primal method against the dual one.
func checkMaximum(t *rapid.T, d *Dictionary, v int) {
	limit := Of(1000)
	most, err := d.Maximum(v, limit)
	if err != nil {
		t.Fatal(err)
	}
	reaches := func(value Fraction) bool {
		with := d.Clone()
		with.Require(value.Num.Neg(), []Term{{v, value.Den}})
		farkas, _ := with.Solve()
		return farkas == nil
	}
	more := Fraction{most.Num.Mul(limit).Add(Of(1)), most.Den.Mul(limit)}
	if !reaches(most) || most.Floor() != limit && reaches(more) {
		t.Fatalf("%s is not the maximum", rat(most))
	}
}
