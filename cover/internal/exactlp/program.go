package exactlp

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/petri"
)

// With these limits and those of petri/format, no sum here leaves 63 bits.
const (
	maxWeight = 1 << 10
	maxTokens = 1 << 16
	// maxCount bounds the firings of a column that are added up in 64 bits.
	maxCount = 1 << 28
	// maxEntries bounds the entries of the matrix.
	maxEntries = 1 << 24
)

// A program is the LP: minimise Σx with Cx ≥ lower and x ≥ 0, on some of the columns.
type program struct {
	*subnet
	solver  *clp.Solver
	lower   []int64
	allowed []bool
}

// newProgram returns nil for a net that CLP is not to be trusted with.
func newProgram(ctx context.Context, s *subnet) (*program, error) {
	a, largest := lp.Matrix(s.columns)
	if largest > maxWeight || len(a.Rows) > maxEntries || len(s.columns) == 0 || !fits(s.fixedPart(s.Init)) {
		return nil, nil
	}
	solver, err := clp.New(ctx, a, slices.Repeat([]float64{1}, len(s.columns)), make([]float64, len(s.Places)))
	if err != nil {
		return nil, err
	}
	return &program{s, solver, make([]int64, len(s.Places)), slices.Repeat([]bool{true}, len(s.columns))}, nil
}

func fits(m petri.Marking) bool {
	return !slices.ContainsFunc(m, func(e petri.Entry) bool { return e.Tokens > maxTokens })
}

// lack returns k·(m − m_init).
func (p *program) lack(m petri.Marking, k int64) []int64 {
	lower := make([]int64, len(p.Places))
	for _, e := range m {
		lower[e.Place] = k * e.Tokens
	}
	for _, e := range p.fixedPart(p.Init) {
		lower[e.Place] -= k * e.Tokens
	}
	return lower
}

// take subtracts so many firings of a column from what is lacking.
func (p *program) take(lower []int64, column int, times int64) {
	for _, c := range p.columns[column] {
		lower[c.Place] -= times * c.By
	}
}

// solve minimises Σx with Cx ≥ lower on the columns of u. It tells CLP only what has changed
// since the last call, and limits the pivots by the size of the LP.
func (p *program) solve(u *support, lower []int64) clp.Solution {
	for j, allowed := range u.columns {
		if p.allowed[j] != allowed {
			p.allowed[j] = allowed
			p.solver.Allow(j, allowed)
		}
	}
	for place, bound := range lower {
		if p.lower[place] != bound {
			p.lower[place] = bound
			p.solver.SetLower(place, float64(bound))
		}
	}
	return p.solver.Solve(1000 + 20*(len(p.Places)+len(p.columns)))
}

// covers reports whether the state inequation surely has a solution λ for m within u. If not,
// it may give a Farkas ray.
//
// With all, λ must fire every column of u, and mark every place that may end marked. An LP cannot
// say λ > 0, so it asks for λ = (1 + x)/scale with x ≥ 0. Then Cλ ≥ m − m_init becomes
// Cx ≥ scale·(m − m_init) − C·1, which moves only the bounds of the rows.
func (p *program) covers(u *support, m petri.Marking, scale int64, all bool) (solved bool, ray []float64) {
	if !fits(m) {
		return false, nil
	}
	lower := p.lack(m, 1)
	if all {
		lower = p.lack(m, scale)
		for place, ends := range u.ends {
			if ends && m.At(place) == 0 {
				lower[place]++
			}
		}
		for j, allowed := range u.columns {
			if allowed {
				p.take(lower, j, 1)
			}
		}
	}
	for place, bound := range lower {
		// CLP gives no ray for a row without entries.
		if bound > 0 && !slices.ContainsFunc(p.producers[place], func(t int) bool { return u.columns[p.column[t]] }) {
			ray = make([]float64, len(lower))
			ray[place] = 1
			return false, ray
		}
	}
	s := p.solve(u, lower)
	return s.Status == clp.Optimal && p.satisfies(u, s.Primal, lower), s.Ray
}

// satisfies rounds x to fractions, and checks Cx ≥ lower exactly.
func (p *program) satisfies(u *support, x []float64, lower []int64) bool {
	// Integer counts are subtracted from whole, which is fast. The others are summed in rest.
	rest := make([]big.Rat, len(lower))
	whole := slices.Clone(lower)
	for j, v := range x {
		if !u.columns[j] || v < 1e-7 {
			continue
		}
		if !(v < 1<<52) { // Or it is not a number.
			return false
		}
		n := math.Floor(v + 1e-6)
		if v-n < 1e-6 && n < maxCount {
			p.take(whole, j, int64(n))
			continue
		}
		count := new(big.Rat).Add(big.NewRat(int64(n), 1), lp.Fraction(max(0, v-n)))
		for _, c := range p.columns[j] {
			rest[c.Place].Add(&rest[c.Place], new(big.Rat).Mul(count, big.NewRat(c.By, 1)))
		}
	}
	for place, bound := range whole {
		sum := &rest[place]
		if sum.Sign() == 0 && bound > 0 {
			return false
		}
		if sum.Sign() != 0 && sum.Cmp(big.NewRat(bound, 1)) < 0 {
			return false
		}
	}
	return true
}
