// Package markings makes markings out of other things, and the reverse: targets
// out of weighted sums of places, and keys for maps out of markings.
package markings

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri"
)

// maxSpelledOut is the most markings that stand for one sum. It is part of the
// proof format: a stored proof names a counter exactly when this is passed.
const maxSpelledOut = 256

// AtLeast returns markings of which one is coverable exactly if weights·m ≥ k
// is reachable. It lists the ways to share out k if they are few, and otherwise
// adds a Counter to p.
func AtLeast(p *petri.Problem, weights petri.Marking, k int64) ([]petri.Marking, error) {
	if ways, few := Ways(weights, k); few {
		return ways, nil
	}
	return ByCounter(p, weights, k)
}

// Ways lists the ways to share out k among the places of a sum, unless they are too many.
func Ways(weights petri.Marking, k int64) (ways []petri.Marking, few bool) {
	few = shareOut(weights, k, nil, &ways)
	return ways, few
}

// shareOut appends the ways to complete chosen with places of weights that are
// worth k. It gives up when there are too many.
func shareOut(weights petri.Marking, k int64, chosen petri.Marking, ways *[]petri.Marking) bool {
	if k <= 0 {
		*ways = append(*ways, slices.Clone(chosen))
		return len(*ways) <= maxSpelledOut
	}
	for i, w := range weights {
		enough := (k-1)/w.Tokens + 1
		least := int64(1)
		if i == len(weights)-1 {
			least = enough
		}
		for n := enough; n >= least; n-- {
			left := int64(0)
			if n < enough {
				left = k - n*w.Tokens
			}
			if !shareOut(weights[i+1:], left, append(chosen, petri.Entry{Place: w.Place, Tokens: n}), ways) {
				return false
			}
		}
	}
	return true
}

// WaysWithin is Ways for places that hold at most so many tokens, by place. Those ways can be few
// where all ways are many: six places with at most one token each have one way to hold six.
func WaysWithin(weights petri.Marking, k int64, most []int64) (ways []petri.Marking, few bool) {
	s := boundedSharing{weights: weights, most: most, room: make([]int64, len(weights)+1)}
	for i, w := range slices.Backward(weights) {
		s.room[i] = k
		if most[w.Place] <= (k-s.room[i+1])/w.Tokens {
			s.room[i] = s.room[i+1] + most[w.Place]*w.Tokens
		}
	}
	few = s.complete(make(petri.Marking, 0, len(weights)), 0, k)
	return s.ways, few
}

type boundedSharing struct {
	weights petri.Marking
	most    []int64
	// room[i] is what the summands from i on can be worth, up to k. It keeps the search from dead ends.
	room []int64
	ways []petri.Marking
}

// complete adds the ways to make up what is left, with the summands from the given one on. It
// gives up when there are too many.
func (s *boundedSharing) complete(chosen petri.Marking, from int, left int64) (few bool) {
	for i := from; i < len(s.weights) && s.room[i] >= left; i++ {
		w := s.weights[i]
		enough := (left-1)/w.Tokens + 1
		if enough <= s.most[w.Place] {
			s.ways = append(s.ways, append(slices.Clone(chosen), petri.Entry{Place: w.Place, Tokens: enough}))
		}
		// With fewer tokens here, the later summands must have room for the rest.
		for n := min(enough-1, s.most[w.Place]); n > 0 && s.room[i+1] >= left-n*w.Tokens; n-- {
			if !s.complete(append(chosen, petri.Entry{Place: w.Place, Tokens: n}), i+1, left-n*w.Tokens) {
				return false
			}
		}
		if len(s.ways) > maxSpelledOut {
			return false
		}
	}
	return true
}

// ByCounter is AtLeast with a single marking, for a k that is positive.
func ByCounter(p *petri.Problem, weights petri.Marking, k int64) ([]petri.Marking, error) {
	for _, w := range weights {
		// A place that starts as high as needed can supply the whole sum.
		if len(weights) == 1 || p.IsParametric(w.Place) {
			return []petri.Marking{{{Place: w.Place, Tokens: (k-1)/w.Tokens + 1}}}, nil
		}
	}
	place, err := counter(p, weights)
	return []petri.Marking{{{Place: place, Tokens: k}}}, err
}

// Place returns a place whose bound is that of weights·m. If there is none it adds a counter to p.
func Place(p *petri.Problem, weights petri.Marking) (int, error) {
	for _, w := range weights {
		if len(weights) == 1 && w.Tokens == 1 || p.IsParametric(w.Place) {
			return w.Place, nil
		}
	}
	return counter(p, weights)
}

// counter returns a place that always holds weights·m, and adds it to p if it
// is new. It never blocks a transition, since the sum is never negative.
func counter(p *petri.Problem, weights petri.Marking) (int, error) {
	name := SumName(&p.Net, weights)
	start := value(weights, p.Init)
	changes := make([]int64, len(p.Transitions))
	for i, t := range p.Transitions {
		if weighs := func(e petri.Entry) bool { return weights.At(e.Place) > 0 }; !slices.ContainsFunc(t.Pre, weighs) && !slices.ContainsFunc(t.Post, weighs) {
			continue
		}
		change := value(weights, t.Post)
		change.Sub(change, value(weights, t.Pre))
		if change.BitLen() > 63 {
			return 0, fmt.Errorf("the sum %s: %w", name, petri.ErrOverflow)
		}
		changes[i] = change.Int64()
	}
	if !start.IsInt64() {
		return 0, fmt.Errorf("the sum %s: %w", name, petri.ErrOverflow)
	}
	for ; slices.Contains(p.Places, name); name += "'" {
		if place := slices.Index(p.Places, name); counts(p, place, start.Int64(), changes) {
			return place, nil
		}
	}
	place := len(p.Places)
	with := func(m petri.Marking, tokens int64) petri.Marking {
		if tokens <= 0 {
			return m
		}
		return append(slices.Clip(m), petri.Entry{Place: place, Tokens: tokens})
	}
	// The slices may be shared with a copy of p, so none is changed in place.
	p.Places, p.Init = append(slices.Clip(p.Places), name), with(p.Init, start.Int64())
	if p.Labels != nil {
		p.Labels = append(slices.Clip(p.Labels), "")
	}
	p.Transitions = slices.Clone(p.Transitions)
	for i := range p.Transitions {
		t := &p.Transitions[i]
		t.Pre, t.Post = with(t.Pre, -changes[i]), with(t.Post, changes[i])
	}
	return place, nil
}

// counts reports whether the place has the given start and changes. A name
// alone does not show that, as users choose names.
func counts(p *petri.Problem, place int, start int64, changes []int64) bool {
	for i, t := range p.Transitions {
		if t.Post.At(place)-t.Pre.At(place) != changes[i] {
			return false
		}
	}
	return p.Init.At(place) == start && !p.IsParametric(place)
}

func value(weights, m petri.Marking) *big.Int {
	total := new(big.Int)
	for _, e := range m {
		if w := weights.At(e.Place); w > 0 {
			total.Add(total, new(big.Int).Mul(big.NewInt(w), big.NewInt(e.Tokens)))
		}
	}
	return total
}

// SumName writes a sum as "a + 2*b".
func SumName(net *petri.Net, weights petri.Marking) string {
	terms := make([]string, len(weights))
	for i, w := range weights {
		terms[i] = net.Places[w.Place]
		if w.Tokens != 1 {
			terms[i] = fmt.Sprintf("%d*%s", w.Tokens, terms[i])
		}
	}
	return strings.Join(terms, " + ")
}
