package evidence

import (
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A group is a set of places that hold at most one token between them, such as
// the control states of a process. As a cut it is one fact, where its pairs
// would be quadratically many.
type group struct {
	*collector
	members []int
	has     map[int]bool
	work    int
}

// grouped tries to replace an impossible pair by the cut of a group that holds
// it. Failures may cost only a fixed share of the collector's work.
func (c *collector) grouped(pair petri.Marking) *proof.Cut {
	if c.wasted > 2000+len(c.chosen)/2 {
		return nil
	}
	g := &group{collector: c, has: map[int]bool{}}
	for _, e := range pair {
		g.join(e.Place)
	}
	if !g.close() {
		c.wasted += g.work
		return nil
	}
	cut := &proof.Cut{Bound: 1}
	for _, place := range slices.Sorted(slices.Values(g.members)) {
		cut.Weights = append(cut.Weights, petri.Entry{Place: place, Tokens: 1})
	}
	return cut
}

func (g *group) join(place int) { g.members, g.has[place] = append(g.members, place), true }

// close adds input places until no transition that can fire adds to the sum. It
// never backtracks, so it puts off a choice for as long as anything is forced.
func (g *group) close() bool {
	var choices []int // transitions with several inputs that could join
	for next := 0; next < len(g.members) || len(choices) > 0; {
		var transitions []int
		mustChoose := next == len(g.members)
		if mustChoose {
			transitions, choices = choices[:1], choices[1:]
		} else {
			transitions = g.producers.ByPlace[g.members[next]]
			next++
		}
		for _, t := range transitions {
			switch inputs, balanced := g.candidates(&g.problem.Transitions[t]); {
			case balanced:
			case len(inputs) == 0:
				return false
			case len(inputs) == 1 || mustChoose:
				g.join(inputs[0])
				choices = append(choices, t) // It may still add more than it takes.
			default:
				choices = append(choices, t)
			}
		}
	}
	return g.sum(g.problem.Init) <= 1 && !slices.ContainsFunc(g.members, g.problem.IsParametric)
}

// sum counts the group's tokens in m, exactly if they are few.
func (g *group) sum(m petri.Marking) (tokens int64) {
	for _, e := range m {
		if g.has[e.Place] {
			tokens += min(e.Tokens, 2)
		}
	}
	return tokens
}

// candidates returns the inputs of t that could make up for what it adds to the group. It needs none, and
// is balanced, if it takes as much as it gives, or if it is dead. So is one that takes two, which the group never has.
func (g *group) candidates(t *petri.Transition) (inputs []int, balanced bool) {
	g.work++
	if taken := g.sum(t.Pre); taken >= min(2, g.sum(t.Post)) || g.isKnown(t.Pre) {
		return nil, true
	}
	for _, e := range t.Pre {
		if !g.has[e.Place] && e.Tokens > t.Post.At(e.Place) && g.fits(e.Place) {
			inputs = append(inputs, e.Place)
		}
	}
	return inputs, false
}

// fits tests that a place is never marked beside itself, or beside a few of the members. That is
// only a guide: what counts is that the sum closes.
func (g *group) fits(place int) bool {
	n := len(g.members)
	for _, other := range []int{place, g.members[0], g.members[min(1, n-1)], g.members[n/2], g.members[n-1]} {
		pair, _ := petri.NewMarking(petri.Entry{Place: place, Tokens: 1}, petri.Entry{Place: other, Tokens: 1})
		g.work++
		if !g.isKnown(pair) {
			return false
		}
	}
	return true
}

// isKnown reports whether the facts or a source exclude m.
func (c *collector) isKnown(m petri.Marking) bool {
	_, found := c.Explain(c.ctx, m)
	return found || Explains(c.ctx, c.sources, m)
}
