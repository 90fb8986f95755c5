package integer

import (
	"math/bits"
	"slices"

	"github.com/pcover/pcover/petri/proof"
)

// This file interleaves firings in about constant proportions, by Horner's rule.
//
// Write the counts in a base b. Their leading digits make a sequence. That is repeated b times
// and followed by the next digits, and so on. In base 10, t 23 times and u 41 times is
// (t² u⁴)¹⁰ t³ u¹. The smaller the base, the nearer the run stays to a straight line, and
// the fewer spare tokens it needs. But its loops are then nested deeper.

// maxNesting leaves some of proof.MaxDepth to those who wrap a run.
const maxNesting = 24

// alongLine returns steps that fire all that is left, if it finds any. It tries the bases from
// the largest down, as the flattest run is the easiest to read.
func (f *firing) alongLine() (steps []proof.Step, ok bool) {
	length := bits.Len64(uint64(slices.Max(f.left)))
	for _, digits := range []int{1, 3, 8, maxNesting} {
		width := (length + digits - 1) / digits // the bits of one digit, rounded up
		if steps, ok := f.byDigits(length, width); ok {
			return steps, true
		}
		if width == 1 {
			break // No base is smaller than 2.
		}
	}
	return nil, false
}

// byDigits is alongLine for counts of so many bits, in digits of the given width. For each digit, from the
// leading one on, it repeats the steps so far base times, and appends that digit of each count.
func (f *firing) byDigits(length, width int) (steps []proof.Step, ok bool) {
	sum := newSummary(len(f.front.tokens))
	base := int64(1) << width
	leading := (length - 1) / width * width
	for shift := leading; shift >= 0; shift -= width {
		f.Spend(stateCost + 4*arcCost*int64(len(f.arcs)))
		if len(steps) > 0 {
			steps = []proof.Step{{Body: steps, Times: base}}
			sum.repeat(base)
		}
		for t, arcs := range f.arcs {
			if digit := (f.left[t] >> shift) % base; digit > 0 {
				steps = append(steps, proof.Step{Transition: f.transitions[t], Times: digit})
				sum.extend(arcs, digit)
			}
		}
		if !sum.canFire(f.front.tokens) {
			return nil, false
		}
	}
	return steps, true
}

// A summary is what a sequence needs of each place, and what it adds there.
type summary struct{ need, effect []int64 }

func newSummary(places int) summary { return summary{make([]int64, places), make([]int64, places)} }

// extend appends firings of one transition. Where it drains a place, the last one needs most.
func (s summary) extend(arcs []arc, times int64) {
	for _, a := range arcs {
		need := a.pre + (times-1)*max(0, a.pre-a.post)
		s.need[a.place] = max(s.need[a.place], need-s.effect[a.place])
		s.effect[a.place] += times * (a.post - a.pre)
	}
}

// repeat makes it the summary of so many repetitions.
func (s summary) repeat(times int64) {
	for place, effect := range s.effect {
		s.need[place] += (times - 1) * max(0, -effect)
		s.effect[place] *= times
	}
}

func (s summary) canFire(tokens []int64) bool {
	for place, need := range s.need {
		if tokens[place] < need {
			return false
		}
	}
	return true
}
