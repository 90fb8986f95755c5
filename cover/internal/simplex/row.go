package simplex

import "slices"

// A Term is a multiple of a variable.
type Term struct {
	Variable int
	Factor   Int
}

// A row is (constant + Σ terms) / den, with den > 0. Its terms are by increasing variable,
// and none is 0. A row never changes, so dictionaries share it.
type row struct {
	den, constant Int
	terms         []Term
}

func (r *row) find(variable int) (int, bool) {
	low, high := 0, len(r.terms)
	for low < high {
		if middle := (low + high) / 2; r.terms[middle].Variable < variable {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(r.terms) && r.terms[low].Variable == variable
}

func (r *row) factor(variable int) Int {
	if i, found := r.find(variable); found {
		return r.terms[i].Factor
	}
	return Int{}
}

// solvedFor turns the row of a basic variable into that of one of its terms. For example,
// s = (4 − 2x + y)/3 becomes x = (4 + y − 3s)/2. The signs are chosen to keep den positive.
func (r *row) solvedFor(variable, basic int) *row {
	sign := Of(int64(r.factor(variable).Sign()))
	solved := &row{r.factor(variable).Mul(sign), r.constant.Mul(sign.Neg()), make([]Term, 0, len(r.terms))}
	for _, t := range r.terms {
		if t.Variable != variable {
			solved.terms = append(solved.terms, Term{t.Variable, t.Factor.Mul(sign.Neg())})
		}
	}
	i, _ := solved.find(basic)
	solved.terms = slices.Insert(solved.terms, i, Term{basic, r.den.Mul(sign)})
	return solved
}

// substituted returns r with one of its variables replaced by a row.
func (r *row) substituted(variable int, by *row) *row {
	factor := r.factor(variable)
	common := factor.GCD(by.den)
	own, other := by.den.Div(common), factor.Div(common)
	sum := &row{r.den.Mul(own), r.constant.Mul(own).Add(by.constant.Mul(other)), make([]Term, 0, len(r.terms)+len(by.terms)-1)}
	// Both lists of terms are sorted by variable, so they are added by merging.
	rest := by.terms
	for _, t := range r.terms {
		for ; len(rest) > 0 && rest[0].Variable < t.Variable; rest = rest[1:] {
			sum.terms = append(sum.terms, Term{rest[0].Variable, rest[0].Factor.Mul(other)})
		}
		t.Factor = t.Factor.Mul(own)
		if len(rest) > 0 && rest[0].Variable == t.Variable {
			t.Factor, rest = t.Factor.Add(rest[0].Factor.Mul(other)), rest[1:]
		}
		if t.Variable != variable && t.Factor.Sign() != 0 {
			sum.terms = append(sum.terms, t)
		}
	}
	for _, t := range rest {
		sum.terms = append(sum.terms, Term{t.Variable, t.Factor.Mul(other)})
	}
	sum.reduce()
	return sum
}

// reduce divides a new row by the common divisor of its numbers.
func (r *row) reduce() {
	one, common := Of(1), r.den
	for i := 0; i < len(r.terms) && common != one; i++ {
		common = common.GCD(r.terms[i].Factor)
	}
	if common != one {
		common = common.GCD(r.constant)
	}
	if common == one {
		return
	}
	r.den, r.constant = r.den.Div(common), r.constant.Div(common)
	for i := range r.terms {
		r.terms[i].Factor = r.terms[i].Factor.Div(common)
	}
}
