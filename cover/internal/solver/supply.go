package solver

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// deepestSupply keeps the recursion well within Go's stack.
const deepestSupply = 1 << 19

// supply searches forwards by means and ends. To fill a place it picks a transition that
// adds to it, fills that transition's inputs, and fires it as often as is needed. It
// never takes a firing back. As in a depth-first search for a flow, it gives up on a
// place once in each pass, so a pass takes about the size of the net, whatever the counts.
//
// For 1,000 tokens in c, with t: a → b and u: b*2 → c, it asks for 2,000 in b, fires t*2000 and then u*1000.
//
// The first try follows the relaxed distances. Later ones stray from them at random.
type supply struct {
	*worker
	random *rand.Rand
	ways   [][]int // by place: its producers, nearest first; sorted on first use

	tokens []int64
	held   []int64 // by place: tokens that are set aside for something else
	closed []int32 // by place: the pass that has given up on it, or that is filling it
	next   []int32 // by place: the producer to try first
	pass   int32
	steps  []proof.Step

	holds bool    // inputs are set aside while the others are filled
	stray float64 // the chance of taking a random producer in place of the next
	limit int64   // of Work, for this try
}

func newSupply(w *worker) *supply {
	places := len(w.Places)
	w.Work += 2 * cost.Push * int64(places+len(w.Transitions))
	return &supply{
		worker: w, random: rand.New(rand.NewPCG(5, 6)), tokens: slices.Clone(w.init), held: make([]int64, places),
		ways: make([][]int, places), closed: make([]int32, places), next: make([]int32, places),
	}
}

// searchSupply tries the targets in rounds, the nearest first.
func searchSupply(_ context.Context, w *worker) (*cover.Answer, error) {
	s := newSupply(w)
	order := make([]int, len(w.Targets))
	for i := range order {
		order[i] = i
	}
	s.sortBy(order, func(i int) petri.Marking { return w.Targets[i] })
	for try := 0; len(order) > 0 && s.GoOn(); try++ {
		target := order[try%len(order)]
		if steps, found := s.try(w.Targets[target], try/len(order)); found {
			return &cover.Answer{Coverable: true, Target: target, Steps: steps}, nil
		}
	}
	return nil, nil
}

// Supplier returns the technique supply for any number of targets on one net. Each call makes one try.
// Tries with different numbers, from 0, take different ways.
func Supplier(p *petri.Problem, meter *cost.Meter) func(target petri.Marking, try int) (steps []proof.Step, found bool) {
	return newSupply(&worker{net: newNet(p, Config{}), Meter: meter}).try
}

// try makes passes for as long as they fire anything, and then goes back to the start. Its number
// chooses its settings, so that successive tries differ: every other one sets inputs aside, and after the first
// two they stray a little and a lot in turn.
func (s *supply) try(target petri.Marking, number int) (steps []proof.Step, found bool) {
	s.holds = number%2 == 0
	switch {
	case number < 2:
		s.stray = 0
	case number%4 >= 2:
		s.stray = 0.03
	default:
		s.stray = 0.3
	}
	s.limit = s.Work + cost.Try + cost.SupplyPerNode*int64(len(s.Places)+len(s.Transitions))
	defer s.restart()
	goal := &petri.Transition{Pre: target, Post: target} // To enable this once is to cover the target.
	for before := -1; len(s.steps) > before && s.Work < s.limit; {
		s.pass++
		before = len(s.steps)
		if s.enable(goal, 1, 0) > 0 {
			return slices.Clone(s.steps), true
		}
	}
	return nil, false
}

// sortBy puts first the indexes whose markings are nearest to the start.
func (s *supply) sortBy(indexes []int, marking func(int) petri.Marking) {
	slices.SortStableFunc(indexes, func(a, b int) int {
		return cmp.Compare(s.remoteness(marking(a)), s.remoteness(marking(b)))
	})
	s.Work += 2 * cost.Push * int64(len(indexes))
}

// restart resets the places that the steps have touched.
func (s *supply) restart() {
	for _, step := range s.steps {
		t := &s.Transitions[step.Transition]
		for _, side := range []petri.Marking{t.Pre, t.Post} {
			for _, e := range side {
				s.tokens[e.Place], s.next[e.Place] = s.init[e.Place], 0
			}
		}
	}
	s.steps = s.steps[:0]
}

// enable fills the inputs of t for so many firings, and returns how many it can make.
func (s *supply) enable(t *petri.Transition, times int64, depth int) int64 {
	s.Work += cost.Lookup * int64(2+len(t.Pre))
	var small [8]int64 // Most transitions have few inputs, and then nothing is allocated.
	heldBefore, first := small[:0], 0
	if s.stray > 0 && len(t.Pre) > 1 {
		first = s.random.IntN(len(t.Pre))
	}
	for i := 0; i < len(t.Pre) && times > 0; i++ {
		e := t.Pre[(first+i)%len(t.Pre)]
		loss := max(0, e.Tokens-t.Post.At(e.Place))
		// The firings use up times·loss tokens. What they only read, or what is set aside, must be left.
		need := saturatedSum(max(e.Tokens-loss, s.held[e.Place]), times, loss)
		s.fill(e.Place, need, depth)
		times = min(times, s.allows(t, e))
		heldBefore = append(heldBefore, s.held[e.Place])
		if s.holds || depth == 0 { // The places of the target are always held.
			s.held[e.Place] = min(need, s.tokens[e.Place])
		}
	}
	// The inputs are released again, for the firings to use.
	for i, held := range heldBefore {
		s.held[t.Pre[(first+i)%len(t.Pre)].Place] = held
	}
	for _, e := range t.Pre { // To fill a later input may have taken from an earlier one.
		times = min(times, s.allows(t, e))
	}
	return times
}

// allows returns how often t can fire as far as one input goes.
func (s *supply) allows(t *petri.Transition, input petri.Entry) int64 {
	has, loss := s.tokens[input.Place], input.Tokens-t.Post.At(input.Place)
	switch {
	case has < input.Tokens:
		return 0
	case loss <= 0:
		return math.MaxInt64
	}
	// Each firing loses some tokens. Those that t only reads, and those that are set aside, must stay.
	return max(0, has-max(input.Tokens-loss, s.held[input.Place])) / loss
}

// saturatedSum returns a + times·b, or the largest count.
func saturatedSum(a, times, b int64) int64 {
	if b > 0 && times > (math.MaxInt64-a)/b {
		return math.MaxInt64
	}
	return a + times*b
}

// fill tries to get so many tokens into a place. It keeps to a producer for as long as that
// brings tokens, and gives up once all have failed in a row.
func (s *supply) fill(place int, need int64, depth int) {
	if s.tokens[place] >= need || s.closed[place] == s.pass || depth > deepestSupply {
		return
	}
	if s.ways[place] == nil {
		s.ways[place] = append([]int{}, s.producers[place]...)
		s.sortBy(s.ways[place], func(t int) petri.Marking { return s.Transitions[t].Pre })
	}
	ways, held := s.ways[place], s.held[place]
	if len(ways) > 1 && s.stray > 0 && s.random.Float64() < s.stray {
		s.next[place] = s.random.Int32N(int32(len(ways)))
	}
	s.closed[place] = s.pass // A cycle of producers ends here.
	for failed := 0; failed < len(ways) && s.tokens[place] < need && s.Work < s.limit; {
		t, had := ways[s.next[place]], s.tokens[place]
		s.held[place] = max(held, had) // Or the tokens could just go round.
		gain := s.Transitions[t].Post.At(place) - s.Transitions[t].Pre.At(place)
		wanted := (need-had-1)/gain + 1 // These firings would bring what is lacking, rounded up.
		s.fire(t, s.enable(&s.Transitions[t], wanted, depth+1))
		if s.tokens[place] > had {
			failed = 0
		} else {
			failed++
			s.next[place] = (s.next[place] + 1) % int32(len(ways))
		}
	}
	s.held[place] = held
	if s.tokens[place] >= need {
		s.closed[place] = 0 // It has not failed, so this pass may fill it again.
	}
}

// fire loses what does not fit in a count, which is safe for a witness.
func (s *supply) fire(t int, times int64) {
	if times == 0 {
		return
	}
	for _, c := range s.Transitions[t].Delta() {
		s.Work += cost.Lookup
		if c.By > 0 {
			s.tokens[c.Place] = saturatedSum(s.tokens[c.Place], times, c.By)
		} else {
			s.tokens[c.Place] += times * c.By
		}
	}
	s.steps = append(s.steps, proof.Step{Transition: t, Times: times})
	s.count.Forward++
}
