package bulk

import (
	"math"
	"math/rand/v2"
)

// ManyRounds end the firing of a Solution that finds no loop to repeat.
const ManyRounds = 3000

// A Solution is one of the state inequation, as floating point gives it.
type Solution []Column

// A Column holds transitions with the same effect, which fire so many times between them.
type Column struct {
	Transitions []int
	Times       float64
}

// noise is what floating point may add to a count.
const noise = 1e-6

// SolutionOf returns the columns that fire.
func SolutionOf(times []float64, transitions [][]int) Solution {
	var s Solution
	for i := range times {
		if times[i] > noise {
			s = append(s, Column{transitions[i], times[i]})
		}
	}
	return s
}

// A Style is a way to fire a solution. No one of them avoids every deadlock.
type Style int

// The styles.
const (
	Eager  Style = iota // each transition as often as it can
	Fair                // each in proportion to its count
	Half                // eager, on half the counts
	Gentle              // fair, on half the counts

	Styles = 4 // how many there are
)

// Quotas rounds the solution to whole firings, and puts them in a random order.
func (s Solution) Quotas(style Style, random *rand.Rand) []Quota {
	largest := 0.0
	for _, column := range s {
		largest = max(largest, column.Times)
	}
	var quotas []Quota
	for _, i := range random.Perm(len(s)) {
		times := math.Ceil(s[i].Times - noise)
		if style == Half || style == Gentle {
			times = math.Floor(s[i].Times/2 + random.Float64()) // It is rounded up or down at random.
		}
		perRound := int64(math.MaxInt64)
		if style == Fair || style == Gentle {
			// The most frequent fires four times in a round, and the others in proportion.
			perRound = int64(math.Ceil(4 * s[i].Times / largest))
		}
		quotas = append(quotas, Quota{Transitions: s[i].Transitions, Times: int64(min(times, 1<<60)), PerRound: perRound})
	}
	return quotas
}
