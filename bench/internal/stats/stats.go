// Package stats has the statistics of a report. Each value stands for one family of nets, since the
// nets of a family are alike, and so are no independent evidence.
package stats

import (
	"math"
	"math/rand/v2"
	"slices"
)

// LeastSample is the fewest values that get an interval. It is also the fewest with which a sign
// test can reach 5%, since all of five values fall on one side in 1 of 16 trials.
const LeastSample = 6

// Mean needs at least one value.
func Mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

// Median needs at least one value. Of an even number it is the mean of the middle two.
func Median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	n := len(sorted)
	return (sorted[(n-1)/2] + sorted[n/2]) / 2
}

// Interval returns a 95% confidence interval for the mean of shares, which lie from 0 to 1.
//
// The usual bootstrap fails on such data. If an invariant is blind on one family in ten, a sample
// of eight often has no such family, and then resampling can never show one. So this is Gaffke's
// interval: a Bayesian bootstrap, in which the sample gains a 0 for the lower end, and a 1 for the
// upper. On shares that are all 0 or 1 it is the interval of Clopper and Pearson.
//
// The same shares give the same interval, in any order.
func Interval(shares []float64) (low, high float64, enough bool) {
	const draws = 2000
	if len(shares) < LeastSample {
		return 0, 0, false
	}
	shares = slices.Sorted(slices.Values(shares))
	random := rand.New(rand.NewPCG(1, 2))
	withZero, withOne := make([]float64, draws), make([]float64, draws)
	for k := range draws {
		// Exponential weights, divided by their sum, are uniform among all ways to weigh the values.
		extra := random.ExpFloat64()
		weights, sum := extra, 0.0
		for _, share := range shares {
			weight := random.ExpFloat64()
			weights += weight
			sum += weight * share
		}
		withZero[k] = sum / weights
		withOne[k] = (sum + extra) / weights
	}
	slices.Sort(withZero)
	slices.Sort(withOne)
	const tail = draws / 40
	return withZero[tail], withOne[draws-1-tail], true
}

// SignTest returns the chance of so lopsided a split of wins and losses, either way, if each were as
// likely as the other. It is the exact two-sided sign test; leave ties out.
func SignTest(wins, losses int) float64 {
	n := wins + losses
	tail := 0.0
	for k := 0; k <= min(wins, losses); k++ {
		// This is (n choose k) / 2^n, by logarithms, since both overflow.
		tail += math.Exp(logFactorial(n) - logFactorial(k) - logFactorial(n-k) - float64(n)*math.Ln2)
	}
	return min(2*tail, 1)
}

func logFactorial(n int) float64 {
	value, _ := math.Lgamma(float64(n + 1))
	return value
}

// Significant reports whether the wins outnumber the losses by more than chance explains. Among so many
// tests, none of which has a true difference, it says so of any in at most 5% of trials (Bonferroni).
func Significant(wins, losses, tests int) bool {
	return wins > losses && SignTest(wins, losses)*float64(tests) <= 0.05
}
