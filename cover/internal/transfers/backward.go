// Package transfers gives the searches their steps on a net with transfers.
//
// Backwards, a transition has several minimal predecessors: [Net.Cpre] tries each way to
// share the tokens that a marking lacks among the places that they can come from. Forwards,
// [Net.Successors] tries ways in which the tokens can choose. A search remembers only the
// transitions and markings of its run, so [Net.Witness] then works out each token's choice.
package transfers

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

// A Net is a problem, ready to be searched.
type Net struct {
	*transfer.Problem
	// Producers are the transitions that can bring a token to a place.
	Producers *explore.Producers
	// sources holds the result of sourcesOf for each transition.
	sources []map[int][]transfer.Send
}

// New prepares for a search.
func New(p *transfer.Problem) *Net {
	n := &Net{Problem: p, sources: make([]map[int][]transfer.Send, len(p.Transitions))}
	producers := make([][]int, len(p.Places))
	for i := range p.Transitions {
		t, moves := &p.Transitions[i], p.Effect(i).Moves
		n.sources[i] = sourcesOf(moves)
		for _, e := range t.Post {
			if _, moved := n.sources[i][e.Place]; !moved && e.Tokens > t.Pre.At(e.Place) {
				producers[e.Place] = append(producers[e.Place], i)
			}
		}
		for place := range n.sources[i] {
			producers[place] = append(producers[place], i)
		}
	}
	n.Producers = explore.NewProducers(producers, len(p.Transitions))
	return n
}

// sourcesOf inverts the moves of a transition: it lists, by place, where a token that is there
// after the moves can have been before. If a moves to b, the sources of b are b itself and a.
//
// The list of a is empty, since its tokens leave and none arrive. That differs from a place that
// no move touches, which is not in the map, and keeps its tokens.
func sourcesOf(moves []transfer.Move) map[int][]transfer.Send {
	if len(moves) == 0 {
		return nil
	}
	sources := map[int][]transfer.Send{}
	// The places that tokens leave are entered first, so that they get no stay below.
	for _, move := range moves {
		sources[move.From] = nil
	}
	for _, move := range moves {
		for _, to := range move.To {
			for _, e := range to {
				if _, entered := sources[e.Place]; !entered {
					sources[e.Place] = []transfer.Send{stay(e.Place)}
				}
				sources[e.Place] = append(sources[e.Place], transfer.Send{From: move.From, To: to})
			}
		}
	}
	return sources
}

// stay returns the send that leaves a token where it is. With it, the tokens that a place had
// already are one more source, and need no case of their own.
func stay(place int) transfer.Send {
	return transfer.Send{From: place, To: petri.Marking{{Place: place, Tokens: 1}}}
}

// Predecessors is a cover.Predecessors. Unlike the other methods, it is not safe for concurrent use.
func (n *Net) Predecessors(ctx context.Context, m petri.Marking, visit func(int, petri.Marking)) error {
	for _, t := range n.Producers.Of(m) {
		err := n.Cpre(ctx, t, m, nil, func(pre petri.Marking, _ []transfer.Send) bool {
			visit(t, pre)
			return true
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Cpre lists the covering predecessors of m under t. It gives visit each minimal marking from
// which t covers m, and perhaps some above those, with where the tokens go. It stops when visit
// returns false. If within is not nil, it may leave out the markings that within does not cover.
func (n *Net) Cpre(ctx context.Context, t int, m, within petri.Marking, visit func(petri.Marking, []transfer.Send) bool) error {
	tr, effect := &n.Transitions[t], n.Effect(t)
	if effect.IsPlain() {
		pre, err := tr.Cpre(nil, m)
		if err == nil {
			visit(pre, nil)
		}
		return err
	}
	lacking, err := n.afterMoves(t, m)
	if err != nil {
		return err
	}
	s := sharing{ctx: ctx, sources: n.sources[t], within: within, entries: slices.Clone(tr.Pre), visit: visit}
	s.bring(lacking, 0)
	return cmp.Or(s.err, context.Cause(ctx))
}

// CoversAtOnce reports whether t covers m from the given marking, if each lack is met from the first
// places that have tokens. That is one try, where Cpre would list as many ways as the counts are large.
func (n *Net) CoversAtOnce(from petri.Marking, t int, m petri.Marking) (pre petri.Marking, found bool) {
	tr := &n.Transitions[t]
	lacking, err := n.afterMoves(t, m)
	if err != nil {
		return nil, false
	}
	keep := func(first petri.Marking, _ []transfer.Send) bool {
		pre, found = first, from.Covers(first)
		return false
	}
	s := sharing{ctx: context.Background(), sources: n.sources[t], within: from, entries: slices.Clone(tr.Pre), visit: keep, greedy: true}
	s.bring(lacking, 0)
	return pre, found
}

// afterMoves returns the least marking that the moves of t must leave, for t to cover m. The
// rest of the firing takes the debt and adds the outputs, as an ordinary transition would.
func (n *Net) afterMoves(t int, m petri.Marking) (petri.Marking, error) {
	rest := petri.Transition{Pre: n.Effect(t).Debt, Post: n.Transitions[t].Post}
	return rest.Cpre(nil, m)
}

// A sharing is a backtracking search for the ways to share out what is lacking among its sources.
// If a moves to b, and b lacks 2 tokens, a predecessor has 2 in b, or 1 in each, or 2 in a.
type sharing struct {
	ctx     context.Context
	sources map[int][]transfer.Send
	within  petri.Marking
	greedy  bool          // It tries only the first way.
	entries []petri.Entry // of the predecessor so far
	sends   []transfer.Send
	visit   func(petri.Marking, []transfer.Send) bool
	err     error
}

// bring meets the first lack from its sources, from the given one on, and then the other lacks.
// When nothing is lacking, it visits the predecessor. It reports whether the search is to go on.
func (s *sharing) bring(lacking petri.Marking, source int) bool {
	if len(lacking) == 0 {
		var pre petri.Marking
		pre, s.err = petri.NewMarking(s.entries...)
		return s.err == nil && s.ctx.Err() == nil && s.visit(pre, s.sends)
	}
	entries, sends := len(s.entries), len(s.sends)
	defer func() { s.entries, s.sends = s.entries[:entries], s.sends[:sends] }()
	need := lacking[0]
	sources, moved := s.sources[need.Place]
	if !moved {
		s.entries = append(s.entries, need)
		return s.bring(lacking[1:], 0)
	}
	if source == len(sources) {
		return true // The transition empties the place.
	}
	send := sources[source]
	// So many tokens of this source meet the lack alone. The division rounds up.
	enough := (need.Tokens-1)/send.To.At(need.Place) + 1
	fewest := int64(0)
	if source == len(sources)-1 {
		fewest = enough // No later source can bring the rest.
	}
	for tokens := min(enough, s.room(send.From)); tokens >= fewest; tokens-- {
		send.Tokens = tokens
		s.entries = append(s.entries[:entries], petri.Entry{Place: send.From, Tokens: tokens})
		s.sends = append(s.sends[:sends], send)
		next := source + 1
		if tokens == enough {
			next = 0 // The next lack begins with its first source.
		}
		if s.ctx.Err() != nil || !s.bring(less(lacking, send), next) || s.greedy {
			return false
		}
	}
	return true
}

// room returns how many more tokens the predecessor may have in a place.
func (s *sharing) room(place int) int64 {
	if s.within == nil {
		return math.MaxInt64
	}
	room := s.within.At(place)
	for _, e := range s.entries {
		if e.Place == place {
			room -= min(room, e.Tokens)
		}
	}
	return room
}

// less returns what is still lacking after a send.
func less(lacking petri.Marking, send transfer.Send) (left petri.Marking) {
	for _, e := range lacking {
		each := send.To.At(e.Place)
		// This tests send.Tokens·each < e.Tokens without a product that could overflow.
		if each == 0 || send.Tokens <= (e.Tokens-1)/each {
			left = append(left, petri.Entry{Place: e.Place, Tokens: e.Tokens - send.Tokens*each})
		}
	}
	return left
}

// hasChoice reports whether a move of the step offers its tokens more than one destination.
func (n *Net) hasChoice(step proof.Step) bool {
	return slices.ContainsFunc(n.Effect(step.Transition).Moves, func(move transfer.Move) bool { return len(move.To) > 1 })
}

// Witness gives numbers to an answer: the start, and the choice of every token. The markings
// of its Path may hold proof.Omega. It goes backwards to see what is needed, and then forwards.
func (n *Net) Witness(ctx context.Context, a cover.Answer, target petri.Marking) (*proof.Witness, error) {
	need, sends := target, make([][]transfer.Send, len(a.Steps))
	for i, step := range slices.Backward(a.Steps) {
		err := n.Cpre(ctx, step.Transition, need, a.Path[i], func(pre petri.Marking, chosen []transfer.Send) bool {
			if !a.Path[i].Covers(pre) {
				return true
			}
			need, sends[i] = slices.Clone(pre), slices.Clone(chosen)
			return false
		})
		if err != nil {
			return nil, err
		}
	}
	w := &proof.Witness{Steps: a.Steps, Target: target}
	for _, place := range n.Parametric {
		if tokens := max(need.At(place), n.Init.At(place)); tokens > 0 {
			w.Initial = append(w.Initial, petri.Entry{Place: place, Tokens: tokens})
		}
	}
	// Without a choice nothing is to be worked out, and the counts on the way need not fit.
	if !slices.ContainsFunc(a.Steps, n.hasChoice) {
		return w, nil
	}
	// The backward pass has placed only the tokens that are needed. A replay places the others.
	m, err := runs.End(&n.Problem.Problem, &proof.Witness{Initial: w.Initial})
	for i := 0; i < len(a.Steps) && err == nil; i++ {
		m, sends[i], err = n.Fire(m, a.Steps[i].Transition, sends[i])
		for _, send := range sends[i] {
			w.Choices = append(w.Choices, proof.Choice{Step: i + 1, Send: send})
		}
	}
	return w, err
}
