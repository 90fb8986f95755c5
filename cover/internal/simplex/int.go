package simplex

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// An Int is an exact integer, and a value. Nearly all fit in a machine word, where
// math/big would spend most of its time on allocation.
type Int struct {
	small int64    // never math.MinInt64
	large *big.Int // nil if the number fits in small
}

// Of returns n, which is not math.MinInt64.
func Of(n int64) Int { return Int{small: n} }

func ofBig(n *big.Int) Int {
	if n.BitLen() < 64 {
		return Int{small: n.Int64()}
	}
	return Int{large: n}
}

func (a Int) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

// Int64 returns the number, if it fits.
func (a Int) Int64() (n int64, fits bool) { return a.small, a.large == nil }

// Float returns the nearest floating-point number.
func (a Int) Float() float64 {
	if a.large != nil {
		f, _ := a.large.Float64()
		return f
	}
	return float64(a.small)
}

// Sign returns -1, 0 or 1.
func (a Int) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

// Cmp returns the sign of a − b.
func (a Int) Cmp(b Int) int {
	if a.large != nil || b.large != nil {
		return a.big().Cmp(b.big())
	}
	return cmp.Compare(a.small, b.small)
}

// Neg returns −a.
func (a Int) Neg() Int {
	if a.large != nil {
		return Int{large: new(big.Int).Neg(a.large)}
	}
	return Int{small: -a.small}
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	sum := a.small + b.small
	// A sum that has wrapped around lies on the wrong side of a.
	fits := (sum > a.small) == (b.small > 0) && sum != math.MinInt64
	if a.large == nil && b.large == nil && fits {
		return Int{small: sum}
	}
	return ofBig(new(big.Int).Add(a.big(), b.big()))
}

// Mul returns a·b.
func (a Int) Mul(b Int) Int {
	if high, low := bits.Mul64(abs(a.small), abs(b.small)); a.large == nil && b.large == nil && high == 0 && low <= math.MaxInt64 {
		return Int{small: a.small * b.small}
	}
	return ofBig(new(big.Int).Mul(a.big(), b.big()))
}

// Div returns a/b rounded down, for b > 0.
func (a Int) Div(b Int) Int {
	switch {
	case a.large != nil || b.large != nil:
		return ofBig(new(big.Int).Div(a.big(), b.big()))
	case a.small%b.small < 0:
		return Int{small: a.small/b.small - 1}
	}
	return Int{small: a.small / b.small}
}

// GCD returns the greatest common divisor, which is not negative.
func (a Int) GCD(b Int) Int {
	if a.large != nil || b.large != nil {
		return ofBig(new(big.Int).GCD(nil, nil, a.big(), b.big()))
	}
	x, y := abs(a.small), abs(b.small)
	for x != 0 {
		x, y = y%x, x
	}
	return Int{small: int64(y)}
}

func abs(n int64) uint64 { return uint64(max(n, -n)) }

// A Fraction is Num/Den, with Den > 0. It need not be in lowest terms.
type Fraction struct{ Num, Den Int }

// Floor rounds down.
func (f Fraction) Floor() Int { return f.Num.Div(f.Den) }

// IsInteger reports whether rounding changes nothing.
func (f Fraction) IsInteger() bool { return f.Floor().Mul(f.Den).Cmp(f.Num) == 0 }

// Float returns about the same number.
func (f Fraction) Float() float64 { return f.Num.Float() / f.Den.Float() }

// Cmp returns the sign of f − g.
func (f Fraction) Cmp(g Fraction) int { return f.Num.Mul(g.Den).Cmp(g.Num.Mul(f.Den)) }
