package integer

import (
	"math"
	"math/bits"
	"slices"

	"github.com/pcover/pcover/petri/proof"
)

const (
	// maxNesting leaves some of proof.MaxDepth to those who wrap a run.
	maxNesting = 24
	// firstTries, and firstMoves for each transition, limit the firing at the least effort.
	firstTries = 2
	firstMoves = 12
)

// fireFromBothEnds returns a run with the counts of x, or nil.
//
// Along the straight line from its start to its end no place is ever negative. A run can stay
// near that line, but needs some spare tokens to do so. So both sides first make the moves that
// fill their emptiest places, and a random one if there is none, until the line can be followed.
func (s *search) fireFromBothEnds(x point) []proof.Step {
	for range s.effort.times(firstTries) {
		f := s.newFiring(x)
		if f == nil || !s.GoOn() {
			break
		}
		if run := f.try(); run != nil {
			return run
		}
	}
	return nil
}

func (f *firing) try() []proof.Step {
	plenty := float64(f.heaviest) * float64(int(2)<<f.random.IntN(8))
	noise := f.random.Float64() / 4 // the share of moves that are random anyway
	sides := [2]*side{&f.front, &f.back}
	for move := 0; move < f.effort.grows(firstMoves)*(len(f.left)+2) && f.GoOn(); move++ {
		at := sides[move%2]
		r := f.rate(at, plenty)
		t, times := f.bestMove(at, r)
		if times == 0 || move%8 == 0 {
			if middle, ok := f.alongLine(); ok {
				return f.run(middle)
			}
		}
		if times == 0 && !r.lacks(at.tokens) {
			plenty *= 1.25
			continue
		}
		if times == 0 || f.random.Float64() < noise {
			t, times = f.randomMove(at)
		}
		if times == 0 {
			return nil
		}
		if f.fire(at, t, times); f.done() {
			return f.run(nil)
		}
	}
	return nil
}

// A rating says how many tokens each place should have at one side.
type rating struct {
	demand []float64 // what the firings that are left could take, and need beyond that
	plenty float64
}

func (f *firing) rate(at *side, plenty float64) rating {
	r, beyond := rating{make([]float64, len(at.tokens)), plenty}, make([]int64, len(at.tokens))
	for t, arcs := range f.arcs {
		for i := 0; i < len(arcs) && f.left[t] > 0; i++ {
			takes, gives := arcs[i].weights(at.direction)
			r.demand[arcs[i].place] += float64(f.left[t] * max(0, takes-gives))
			beyond[arcs[i].place] = max(beyond[arcs[i].place], min(takes, gives))
		}
	}
	for place, tokens := range beyond {
		r.demand[place] += float64(tokens)
	}
	return r
}

func (r rating) lacks(tokens []int64) bool {
	for place, demand := range r.demand {
		if float64(tokens[place]) < min(demand, r.plenty) {
			return true
		}
	}
	return false
}

// filled returns the share that a place has of the tokens that it should have.
func (r rating) filled(tokens int64, demand float64) float64 {
	return min(1, (float64(tokens)+1)/(min(demand, r.plenty)+1))
}

// bestMove returns the move that raises the product of those shares most, give or take some
// chance. It leaves half of a transition's firings to the other side.
func (f *firing) bestMove(at *side, r rating) (transition int, times int64) {
	best, rated := 0.0, int64(0)
	for t, arcs := range f.arcs {
		most, chance, last := min(f.most(at, t), (f.left[t]+1)/2), 0.25+f.random.Float64(), 1.001
		for n := min(1, most); n > 0; n = min(2*n, most) {
			gain := 1.0
			for _, a := range arcs {
				takes, gives := a.weights(at.direction)
				tokens, demand := at.tokens[a.place], r.demand[a.place]
				gain *= r.filled(tokens+n*(gives-takes), demand-float64(n*max(0, takes-gives))) / r.filled(tokens, demand)
			}
			rated += int64(len(arcs))
			if gain <= last {
				break
			}
			last = gain
			if chance*math.Log(gain) > best {
				best, transition, times = chance*math.Log(gain), t, n
			}
		}
	}
	f.Spend(stateCost + scoreCost*(rated+int64(len(f.arcs))))
	return transition, times
}

// randomMove fires some enabled transition once, as often as it can, or anything between.
func (f *firing) randomMove(at *side) (transition int, times int64) {
	for _, t := range f.random.Perm(len(f.left)) {
		if most := min(f.most(at, t), (f.left[t]+1)/2); most > 0 {
			return t, [3]int64{1, most, 1 + f.random.Int64N(most)}[f.random.IntN(3)]
		}
	}
	return 0, 0
}

// alongLine returns steps that fire all that is left, in about constant proportions. It writes
// the counts in a base b. Their leading digits make a sequence; that is repeated b times, and
// followed by the next digits; and so on. The smaller the base, the fewer spare tokens it needs.
func (f *firing) alongLine() (steps []proof.Step, ok bool) {
	length := bits.Len64(uint64(slices.Max(f.left)))
	for _, digits := range []int{1, 3, 8, maxNesting} {
		if steps, ok = f.byDigits(length, (length+digits-1)/digits); ok || digits >= length {
			break
		}
	}
	return steps, ok
}

// byDigits is alongLine for counts of so many bits, in digits of the given width.
func (f *firing) byDigits(length, width int) (steps []proof.Step, ok bool) {
	sum, base := newSummary(len(f.front.tokens)), int64(1)<<width
	for shift := (length - 1) / width * width; shift >= 0; shift -= width {
		f.Spend(stateCost + 4*arcCost*int64(len(f.arcs)))
		if len(steps) > 0 {
			steps = []proof.Step{{Body: steps, Times: base}}
			for place, effect := range sum.effect {
				sum.need[place], sum.effect[place] = sum.need[place]+(base-1)*max(0, -effect), base*effect
			}
		}
		for t, arcs := range f.arcs {
			if times := f.left[t] >> shift & (base - 1); times > 0 {
				steps = append(steps, proof.Step{Transition: f.transitions[t], Times: times})
				sum.extend(arcs, times)
			}
		}
		if sum.most(f.front.tokens, 1) == 0 {
			return nil, false
		}
	}
	return steps, true
}
