package integer

import (
	"math"

	"github.com/pcover/pcover/petri/proof"
)

// This file turns an integer solution into a run, by bidirectional greedy search with restarts.
//
// No place is negative on the straight line from the start of a solution to its end. A run can
// stay near that line (line.go), but needs some spare tokens in each place to do so. So the run
// first grows at both ends, by the moves that fill the emptiest places there. Say that t and u pass
// tokens back and forth a million times through a place that starts and ends empty. The front
// fires t a few times, the back undoes u a few times, and the rest follows the line.

const (
	// firstTries, and firstMoves for each transition, limit the firing at the least effort.
	firstTries = 2
	firstMoves = 12
	// linePeriod is after how many moves the line is tried, if the moves have not run out before.
	linePeriod = 8
	// leastGain is the factor by which a move must raise the rating to count as progress.
	leastGain = 1.001
)

// A move fires one transition so many times in a row. With 0 times there is no move.
type move struct {
	transition int
	times      int64
}

// fireFromBothEnds returns a run with the counts of x, or nil.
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

// try moves at the two ends in turn, until the rest can follow the line. It returns the run, or nil if it
// is stuck or out of moves. Each try draws its own settings, so that the restarts differ.
func (f *firing) try() []proof.Step {
	// A place has plenty with 2 to 256 times the heaviest arc.
	plenty := float64(f.heaviest) * float64(int(2)<<f.random.IntN(8))
	noise := f.random.Float64() / 4 // the share of moves that are random anyway
	sides := [2]*side{&f.front, &f.back}
	turns := f.effort.grows(firstMoves) * (len(f.left) + 2)
	for turn := 0; turn < turns && f.GoOn(); turn++ {
		at := sides[turn%2]
		r := rating{demand: f.demand(at), plenty: plenty}
		m := f.bestMove(at, r)
		if m.times == 0 || turn%linePeriod == 0 {
			if middle, ok := f.alongLine(); ok {
				return f.run(middle)
			}
		}
		if m.times == 0 && !r.findsLack(at.tokens) {
			plenty *= 1.25 // Each place has what was thought enough, and the line needs more.
			continue
		}
		if m.times == 0 || f.random.Float64() < noise {
			m = f.randomMove(at)
		}
		if m.times == 0 {
			return nil
		}
		f.fire(at, m)
		if f.done() {
			return f.run(nil) // The two sides have met, so there is no middle.
		}
	}
	return nil
}

// A rating says how many tokens each place should have at one side: its demand, but no more than plenty.
type rating struct {
	demand []float64 // by place
	plenty float64
}

// demand returns, by place, the tokens with which the firings that are left could be made in any order
// as far as that place goes: all that they use up, and the most that one of them only reads.
func (f *firing) demand(at *side) []float64 {
	demand := make([]float64, len(at.tokens))
	read := make([]int64, len(at.tokens)) // the most that a firing needs and gives back
	for t, arcs := range f.arcs {
		if f.left[t] == 0 {
			continue
		}
		for _, a := range arcs {
			takes, gives := a.weights(at.direction)
			demand[a.place] += float64(f.left[t] * max(0, takes-gives))
			read[a.place] = max(read[a.place], min(takes, gives))
		}
	}
	for place, tokens := range read {
		demand[place] += float64(tokens)
	}
	return demand
}

// findsLack reports whether some place has fewer tokens than it should.
func (r rating) findsLack(tokens []int64) bool {
	for place, demand := range r.demand {
		if float64(tokens[place]) < min(demand, r.plenty) {
			return true
		}
	}
	return false
}

// share returns how much a place has of the tokens that it should have. It is never 0.
func (r rating) share(tokens int64, demand float64) float64 {
	return min(1, (float64(tokens)+1)/(min(demand, r.plenty)+1))
}

// gain returns the factor by which a move raises the product of the shares of all places. In a
// product, a token counts for more in an empty place than in a full one.
func (f *firing) gain(at *side, r rating, m move) float64 {
	gain := 1.0
	for _, a := range f.arcs[m.transition] {
		takes, gives := a.weights(at.direction)
		tokens, demand := at.tokens[a.place], r.demand[a.place]
		tokensAfter := tokens + m.times*(gives-takes)
		demandAfter := demand - float64(m.times*max(0, takes-gives))
		gain *= r.share(tokensAfter, demandAfter) / r.share(tokens, demand)
	}
	return gain
}

// bestMove returns the move with the highest gain, give or take some chance. For each
// transition it doubles the firings for as long as the gain rises.
func (f *firing) bestMove(at *side, r rating) move {
	var best move
	bestScore, rated := 0.0, 0
	for t, arcs := range f.arcs {
		most := f.longestMove(at, t)
		chance := 0.25 + f.random.Float64()
		lastGain := leastGain
		for times := min(1, most); times > 0; times = min(2*times, most) {
			gain := f.gain(at, r, move{t, times})
			rated += len(arcs)
			if gain <= lastGain {
				break
			}
			lastGain = gain
			if score := chance * math.Log(gain); score > bestScore {
				best, bestScore = move{t, times}, score
			}
		}
	}
	f.Spend(stateCost + scoreCost*int64(rated+len(f.arcs)))
	return best
}

// randomMove fires some enabled transition once, as often as it may, or anything between.
func (f *firing) randomMove(at *side) move {
	for _, t := range f.random.Perm(len(f.left)) {
		if most := f.longestMove(at, t); most > 0 {
			choices := []int64{1, most, 1 + f.random.Int64N(most)}
			return move{t, choices[f.random.IntN(len(choices))]}
		}
	}
	return move{}
}

// longestMove returns how often a transition may fire in a row at one side. It leaves half of
// the firings to the other side, which may need them to get under way.
func (f *firing) longestMove(at *side, t int) int64 {
	times := (f.left[t] + 1) / 2
	for _, a := range f.arcs[t] {
		takes, gives := a.weights(at.direction)
		if at.tokens[a.place] < takes {
			return 0
		}
		if takes > gives {
			times = min(times, (at.tokens[a.place]-takes)/(takes-gives)+1)
		}
	}
	return times
}
