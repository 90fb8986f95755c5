// Package petri defines Petri nets and the coverability problem, in the
// notation of "Occam's Razor Applied to the Petri Net Coverability Problem"
// (Geffroy, Leroux and Sutre, RP 2016), which these packages call "the paper".
//
// A [Net] has places and transitions. A [Marking] puts tokens in places. A
// [Problem] asks whether some run from an initial marking covers a target.
package petri

import "errors"

// A Net is a set of places and transitions, each known by its index.
type Net struct {
	// Places holds the name of each place. Names are unique.
	Places []string
	// Labels is nil, or holds a display name for each place. Labels may be
	// empty and may repeat.
	Labels      []string
	Transitions []Transition
}

// A Transition t takes Pre and gives Post: in the paper's terms,
// Pre(p) = F(p,t) and Post(p) = F(t,p).
type Transition struct {
	Name      string // unique among the net's transitions
	Label     string // a display name; may be empty and may repeat
	Pre, Post Marking
}

// Fire returns the marking m' such that m –t→ m'.
func (t *Transition) Fire(m Marking) (Marking, error) {
	if !m.Covers(t.Pre) {
		return nil, errors.New("transition " + t.Name + " is not enabled")
	}
	return appendShifted(nil, m, t.Pre, t.Post)
}

// Cpre returns the covering predecessor cpre_t(m): the least marking from which
// firing t covers m. It appends to buf[:0], which may be nil, so that a search
// can look at a predecessor without allocating it.
func (t *Transition) Cpre(buf, m Marking) (Marking, error) {
	return appendShifted(buf[:0], m, t.Post, t.Pre)
}

// A Change is the effect of a transition on one place. By is never 0.
type Change struct {
	Place int
	By    int64
}

// Delta returns the displacement Δ(t) = Post − Pre, sorted by place.
func (t *Transition) Delta() []Change {
	delta := make([]Change, 0, len(t.Pre)+len(t.Post))
	pre := t.Pre
	for _, e := range t.Post {
		for ; len(pre) > 0 && pre[0].Place < e.Place; pre = pre[1:] {
			delta = append(delta, Change{pre[0].Place, -pre[0].Tokens})
		}
		if len(pre) > 0 && pre[0].Place == e.Place {
			e.Tokens -= pre[0].Tokens
			pre = pre[1:]
		}
		if e.Tokens != 0 {
			delta = append(delta, Change{e.Place, e.Tokens})
		}
	}
	for _, e := range pre {
		delta = append(delta, Change{e.Place, -e.Tokens})
	}
	return delta
}

// Producers returns, for each place p, the transitions t with Δ(t)(p) > 0. For
// any other t and a marking m of p alone, cpre_t(m) ≥ m, so a backward search
// needs only these.
func (n *Net) Producers() [][]int {
	producers := n.lists(func(t *Transition) Marking { return t.Post })
	for i := range n.Transitions {
		t := &n.Transitions[i]
		for _, e := range t.Post {
			if e.Tokens > t.Pre.At(e.Place) {
				producers[e.Place] = append(producers[e.Place], i)
			}
		}
	}
	return producers
}

// lists returns an empty list for each place, with room for its arcs. They are
// cut from one allocation.
func (n *Net) lists(arcs func(*Transition) Marking) [][]int {
	sizes, total := make([]int, len(n.Places)), 0
	for i := range n.Transitions {
		for _, e := range arcs(&n.Transitions[i]) {
			sizes[e.Place]++
			total++
		}
	}
	lists, room := make([][]int, len(n.Places)), make([]int, total)
	for place, size := range sizes {
		lists[place], room = room[:0:size], room[size:]
	}
	return lists
}

// Consumers returns, for each place p, the transitions t with F(p,t) > 0.
func (n *Net) Consumers() [][]int {
	consumers := n.lists(func(t *Transition) Marking { return t.Pre })
	for i := range n.Transitions {
		for _, e := range n.Transitions[i].Pre {
			consumers[e.Place] = append(consumers[e.Place], i)
		}
	}
	return consumers
}
