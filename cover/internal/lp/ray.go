package lp

import (
	"iter"
	"math"
	"math/big"

	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// exactCut rounds a ray to a cut that m breaks, and checks it exactly.
func (prog *Program) exactCut(ray []float64, m petri.Marking) (proof.Cut, bool) {
	for cut := range Roundings(prog.problem, ray) {
		if cuts.Dot(cut.Weights, m) > uint64(cut.Bound) && prog.neverIncreases(cut.Weights) {
			return cut, true
		}
	}
	return proof.Cut{}, false
}

// Roundings yields inequalities y·m ≤ y·m_init with y in about the proportions of
// a ray. They are guesses, which the caller must check.
func Roundings(p *petri.Problem, ray []float64) iter.Seq[proof.Cut] {
	return func(yield func(proof.Cut) bool) {
		largest := 0.0 // It keeps its sign, so that dividing by it turns the ray the right way.
		for _, v := range ray {
			if math.IsNaN(v) || math.IsInf(v, 0) {
				return
			}
			if math.Abs(v) > math.Abs(largest) {
				largest = v
			}
		}
		// What is noise depends on the net's weights, so two guesses are tried.
		for _, noise := range []float64{1e-9, 1e-14} {
			if cut, fits := cuts.FromRationals(round(p, ray, largest, noise), p.Init); fits && !yield(cut) {
				return
			}
		}
	}
}

// round returns simple fractions in about the proportions of the ray. It drops the parametric
// places and what is noise beside the largest entry, and divides by the smallest entry that is
// left. So (0.2, 0.3, 1e-17) gives the first two places the weights 1 and 3/2.
func round(p *petri.Problem, ray []float64, largest, noise float64) map[int]*big.Rat {
	counts := func(place int) bool { return ray[place]/largest > noise && !p.IsParametric(place) }
	unit := largest
	for place, v := range ray {
		if counts(place) && v/unit < 1 {
			unit = v
		}
	}
	y := map[int]*big.Rat{}
	for place, v := range ray {
		if counts(place) {
			y[place] = Fraction(v / unit)
		}
	}
	return y
}

// Fraction returns the first convergent of the continued fraction of x ≥ 0 that
// is within rounding error of it. For 0.33333334 that is 1/3.
func Fraction(x float64) *big.Rat {
	num, den, prevNum, prevDen := 1.0, 0.0, 0.0, 1.0
	for rest := x; ; {
		whole := math.Floor(rest + 1e-9)
		// Each convergent is the last one times the next whole part, plus the one before.
		num, prevNum = whole*num+prevNum, num
		den, prevDen = whole*den+prevDen, den
		if math.Abs(x-num/den) <= 1e-7+1e-13*x || den > 1e7 || rest-whole < 1e-9 {
			return big.NewRat(int64(num), int64(den))
		}
		rest = 1 / (rest - whole)
	}
}

// neverIncreases reports whether no transition raises the weighted sum y·m, which is yC ≤ 0.
func (prog *Program) neverIncreases(y petri.Marking) bool {
	for _, e := range y {
		prog.meter.Work += 400 + 60*int64(len(prog.producers[e.Place]))
		for _, t := range prog.producers[e.Place] {
			if cuts.Increases(y, &prog.problem.Transitions[t]) {
				return false
			}
		}
	}
	return true
}
