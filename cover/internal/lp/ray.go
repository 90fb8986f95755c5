package lp

import (
	"math"
	"math/big"

	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// exactCut rounds a ray to a cut that m breaks, and checks it exactly.
func (prog *Program) exactCut(ray []float64, m petri.Marking) (proof.Cut, bool) {
	largest := 0.0
	for _, v := range ray {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return proof.Cut{}, false
		}
		if math.Abs(v) > math.Abs(largest) {
			largest = v
		}
	}
	// What is noise depends on the net's weights, so two guesses are tried.
	for _, noise := range []float64{1e-9, 1e-14} {
		cut, fits := cuts.FromRationals(prog.round(ray, largest, noise), prog.problem.Init)
		if fits && cuts.Dot(cut.Weights, m) > uint64(cut.Bound) && prog.neverIncreases(cut.Weights) {
			return cut, true
		}
	}
	return proof.Cut{}, false
}

// round returns simple fractions in about the proportions of the ray.
func (prog *Program) round(ray []float64, largest, noise float64) map[int]*big.Rat {
	counts := func(place int) bool { return ray[place]/largest > noise && !prog.problem.IsParametric(place) }
	unit := largest
	for place, v := range ray {
		if counts(place) && v/unit < 1 {
			unit = v
		}
	}
	y := map[int]*big.Rat{}
	for place, v := range ray {
		if counts(place) {
			y[place] = fraction(v / unit)
		}
	}
	return y
}

// fraction returns the first convergent of the continued fraction of x ≥ 1 that
// is within rounding error of it.
func fraction(x float64) *big.Rat {
	num, den, prevNum, prevDen := 1.0, 0.0, 0.0, 1.0
	for rest := x; ; {
		whole := math.Floor(rest + 1e-9)
		num, den, prevNum, prevDen = whole*num+prevNum, whole*den+prevDen, num, den
		if math.Abs(x-num/den) <= 1e-7+1e-13*x || den > 1e7 || rest-whole < 1e-9 {
			return big.NewRat(int64(num), int64(den))
		}
		rest = 1 / (rest - whole)
	}
}

// neverIncreases reports whether yC ≤ 0.
func (prog *Program) neverIncreases(y petri.Marking) bool {
	for _, e := range y {
		prog.Work += 400 + 60*int64(len(prog.producers[e.Place]))
		for _, t := range prog.producers[e.Place] {
			if cuts.Increases(y, &prog.problem.Transitions[t]) {
				return false
			}
		}
	}
	return true
}
