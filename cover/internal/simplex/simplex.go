// Package simplex solves linear programs exactly, for branch and bound.
//
// All variables are at least 0. The first are the unknowns, and each constraint adds one
// more: its slack. A [Dictionary] writes the basic variables in terms of the others, with
// integer factors and one denominator to a row. Its vertex sets those others to 0.
//
// The dual simplex method moves to a feasible vertex with the least sum of the unknowns. If
// there is none, it ends at a row that can only be negative, and that row is a Farkas
// certificate. Rows are shared between dictionaries, so a branch costs only what it changes.
//
// CLP is faster on large programs, but floating point cannot tell 10⁷ + 1/10⁹ from an
// integer, and each of its answers takes a message to another process.
package simplex

import (
	"errors"
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
)

// ErrStopped says that the meter has ended the work.
var ErrStopped = errors.New("the work was stopped")

// What the operations cost, in about nanoseconds.
const (
	lookCost = 8   // to look for a variable in a row
	rowCost  = 150 // to make a row
	termCost = 25  // for each of its terms
	// These multiply the last two for a row whose products pass 64 bits, and whose numbers do.
	wideCost, largeCost = 12, 48
)

// A Dictionary is a system of constraints with one of its bases.
type Dictionary struct {
	rows  []*row // by variable; nil for one that is not basic
	cost  *row   // the sum of the unknowns
	meter *cost.Meter
}

// New returns a system of so many unknowns, with no constraint yet.
func New(unknowns int, meter *cost.Meter) *Dictionary {
	d := &Dictionary{make([]*row, unknowns), &row{den: Of(1)}, meter}
	for v := range unknowns {
		d.cost.terms = append(d.cost.terms, Term{v, Of(1)})
	}
	return d
}

// Clone returns a copy that changes independently.
func (d *Dictionary) Clone() *Dictionary {
	d.meter.Work += cost.Word * int64(len(d.rows))
	return &Dictionary{append(make([]*row, 0, len(d.rows)+1), d.rows...), d.cost, d.meter}
}

// Len returns the number of variables.
func (d *Dictionary) Len() int { return len(d.rows) }

// Require adds the constraint constant + Σ terms ≥ 0, whose left side is the next variable.
// The terms are by increasing variable, and none is 0.
func (d *Dictionary) Require(constant Int, terms []Term) {
	d.rows = append(d.rows, d.express(constant, terms))
}

// express writes a sum without basic variables.
func (d *Dictionary) express(constant Int, terms []Term) *row {
	r := &row{Of(1), constant, terms}
	for _, t := range terms {
		if by := d.rows[t.Variable]; by != nil {
			r = r.substituted(t.Variable, by)
			d.meter.Work += r.price()
		}
	}
	return r
}

func (r *row) price() int64 {
	price := rowCost + termCost*int64(len(r.terms))
	switch {
	case r.den.large != nil:
		return price * largeCost
	case r.den.small >= 1<<31:
		return price * wideCost
	}
	return price
}

// Value returns that of a variable at the vertex.
func (d *Dictionary) Value(variable int) Fraction {
	if r := d.rows[variable]; r != nil {
		return Fraction{r.constant, r.den}
	}
	return Fraction{Int{}, Of(1)}
}

// Evaluate returns the value of a sum at the vertex.
func (d *Dictionary) Evaluate(terms []Term) Fraction {
	sum := Fraction{Int{}, Of(1)}
	for _, t := range terms {
		if r := d.rows[t.Variable]; r != nil {
			common := sum.Den.GCD(r.den)
			own, other := r.den.Div(common), sum.Den.Div(common)
			sum = Fraction{sum.Num.Mul(own).Add(r.constant.Mul(t.Factor).Mul(other)), sum.Den.Mul(own)}
		}
	}
	d.meter.Work += 2 * termCost * int64(len(terms))
	return sum
}

// Row returns the terms of a basic variable, which are over the denominator of its Value.
func (d *Dictionary) Row(variable int) []Term { return d.rows[variable].terms }

// Solve moves to the best feasible vertex. If there is none, it returns positive factors
// for some variables, with which they always add up to a negative number.
func (d *Dictionary) Solve() (farkas []Term, err error) {
	for pivots := 0; ; pivots++ {
		// Short rows keep the dictionary sparse. Bland's rule is slower, but never cycles.
		leaving, bland := -1, pivots > 2*len(d.rows)
		for v, r := range d.rows {
			if r != nil && r.constant.Sign() < 0 && (leaving < 0 || !bland && len(r.terms) < len(d.rows[leaving].terms)) {
				leaving = v
			}
		}
		if leaving < 0 {
			return nil, nil
		}
		// The ratio test: of the variables that would raise the row, the one that does so at the
		// least cost enters. If there is none, the row is negative whatever the variables are.
		r := d.rows[leaving]
		entering, least := -1, Fraction{}
		for _, t := range r.terms {
			if t.Factor.Sign() <= 0 {
				continue
			}
			if ratio := (Fraction{d.cost.factor(t.Variable), t.Factor}); entering < 0 || ratio.Cmp(least) < 0 {
				entering, least = t.Variable, ratio
			}
		}
		if entering < 0 {
			farkas = []Term{{leaving, r.den}}
			for _, t := range r.terms {
				farkas = append(farkas, Term{t.Variable, t.Factor.Neg()})
			}
			return farkas, nil
		}
		if err := d.pivot(leaving, entering); err != nil {
			return nil, err
		}
	}
}

// Maximum returns the largest value of a variable, or limit if that is less. The vertex must be feasible.
func (d *Dictionary) Maximum(variable int, limit Int) (Fraction, error) {
	enough := Fraction{limit, Of(1)}
	if d.Value(variable).Cmp(enough) >= 0 {
		return enough, nil
	}
	d = d.Clone()
	d.cost = d.express(Int{}, []Term{{variable, Of(1)}})
	for {
		value := Fraction{d.cost.constant, d.cost.den}
		if value.Cmp(enough) >= 0 {
			return enough, nil
		}
		// This is the primal simplex method, with Bland's rule.
		i := slices.IndexFunc(d.cost.terms, func(t Term) bool { return t.Factor.Sign() > 0 })
		if i < 0 {
			return value, nil
		}
		entering := d.cost.terms[i].Variable
		// The ratio test: the row that first falls to 0 leaves. If none falls, there is no maximum.
		leaving, least := -1, Fraction{}
		for v, r := range d.rows {
			if r == nil || r.factor(entering).Sign() >= 0 {
				continue
			}
			if ratio := (Fraction{r.constant, r.factor(entering).Neg()}); leaving < 0 || ratio.Cmp(least) < 0 {
				leaving, least = v, ratio
			}
		}
		if leaving < 0 {
			return enough, nil
		}
		if err := d.pivot(leaving, entering); err != nil {
			return Fraction{}, err
		}
	}
}

// pivot exchanges a basic variable for one that is not. It solves the row of the leaving variable
// for the entering one, and substitutes the result in the other rows and in the cost.
func (d *Dictionary) pivot(leaving, entering int) error {
	by := d.rows[leaving].solvedFor(entering, leaving)
	d.rows[leaving] = nil
	work := by.price() + lookCost*int64(len(d.rows))
	replace := func(r *row) *row {
		if _, found := r.find(entering); found {
			r = r.substituted(entering, by)
			work += r.price()
		}
		return r
	}
	for v, r := range d.rows {
		if r != nil {
			d.rows[v] = replace(r)
		}
	}
	d.rows[entering], d.cost = by, replace(d.cost)
	if !d.meter.Spend(work) {
		return ErrStopped
	}
	return nil
}
