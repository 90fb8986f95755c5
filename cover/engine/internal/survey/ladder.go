package survey

import (
	"math"

	"github.com/pcover/pcover/petri/proof"
)

const (
	// farAway is a count that few bounded places reach. To ask for it is to ask for a
	// cut or a pumping sequence.
	farAway = 1 << 40
	// maxOpen is how many questions may stay open before a pass leaves the rest to a greater effort.
	maxOpen = 3
	// pumpingPasses look for no long run beyond farAway.
	pumpingPasses = 2
)

// A ladder chooses the values k for which to ask "can it reach k?", on the way to a bound.
//
// This is galloping search with iterative deepening. A bound is mostly at one end of the interval that
// is known: it is what a cut allows, or what a run has reached already. So a pass asks for the top, and
// then for one more than was reached. Then it goes down from the top in strides that grow, and bisects
// once a run has been found. From 10 to 1,000, with a bound of 990, it asks for 1000, 11, 996, 980, 988,
// 992, 990 and 991. A question may stay open, as its effort is limited. Higher values are then left
// to the next pass, which has a greater effort.
type ladder struct {
	effort int // counts the passes that have ended
	pass   pass
	// hard is the last value that stayed open although it was only one more than had been reached.
	hard int64
}

type pass struct {
	ceiling     int64 // the highest value that is still worth a question
	stride      int64 // the next value is one less than this below the top
	asked, open int   // its questions so far, and those of them that stayed open
}

// A result is how a question has ended.
type result string

const (
	reached  result = "reached"
	refuted  result = "refuted"
	leftOpen result = "open"
)

func newLadder() *ladder { return &ladder{pass: newPass()} }

func newPass() pass { return pass{ceiling: proof.Omega, stride: 1} }

// probes reports whether the next question is the one for the value just above what has been reached.
func (p *pass) probes() bool { return p.asked == 1 }

// seeksPumping reports whether the next question is the one for a value far away.
func (l *ladder) seeksPumping(high int64) bool { return high == proof.Omega && l.pass.asked == 0 }

// next returns the value to ask for, which is above low and at most high. High is proof.Omega
// if no upper bound is known.
func (l *ladder) next(low, high int64) int64 {
	if l.pass.ceiling <= low || l.pass.open >= maxOpen {
		l.effort++
		l.pass = newPass()
	}
	top := min(high, l.pass.ceiling)
	switch {
	case l.pass.probes():
		return low + 1
	case high != proof.Omega: // It goes down by its stride, but no further than the middle.
		return top - min(l.pass.stride-1, (top-low)/2)
	case l.seeksPumping(high):
		// It stays far above what is reached, so that a cut can refute it.
		return max(farAway, saturatedProduct(low, 1<<20))
	default: // With no upper bound, it doubles what has been reached.
		return min(top, saturatedProduct(low+1, 2))
	}
}

// note takes in the result for a value that next has given for this interval.
func (l *ladder) note(low, high, k int64, r result) {
	p := &l.pass
	// Once pumping has failed a few times, the place may well be bounded above k.
	if r == refuted || r == leftOpen && (!l.seeksPumping(high) || l.effort < pumpingPasses) {
		p.ceiling = k - 1
	}
	if r == leftOpen {
		p.open++
		if k == low+1 {
			l.hard = k
		}
	}
	if descends := high != proof.Omega && !p.probes(); descends {
		p.stride = saturatedProduct(p.stride, 4)
		if r == reached {
			p.stride = math.MaxInt64 // The bound is between this value and the last, so it bisects.
		}
	}
	p.asked++
}

// budget returns the work for a value. It is four times as much in each pass. If the next value is
// hard to reach, a higher one is no easier, and gets less.
func (l *ladder) budget(first, low, high, k int64) int64 {
	work := saturatedProduct(first, 1<<min(2*l.effort, 40))
	if l.hard == low+1 && k > l.hard && high != proof.Omega {
		return work / 8
	}
	return work
}

// saturatedProduct returns a·b, or the largest count. The factor b must be positive.
func saturatedProduct(a, b int64) int64 {
	if a > math.MaxInt64/b {
		return math.MaxInt64
	}
	return a * b
}
