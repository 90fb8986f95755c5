package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pcover/pcover/petri"
)

// This file checks the leaves that are siphons and traps. A leaf watches a few places. Seen
// there, a run is one of a small net, whose markings are simply listed. For a siphon in the
// usual sense the list has one marking, as no transition can fire. A trap is the same for the
// run backwards from its end.

// maxStates is the most markings that are listed for one leaf.
const maxStates = 1 << 16

// unlimited is the start of a place of a trap, until a case limits its tokens.
const unlimited = -1

// Question returns the small problem of a siphon or a trap, in the subnet p. If a run of p
// meets the cases and covers m, the target of this problem is coverable.
//
// Its first places are those of the leaf. Then comes one for each case on firings that the leaf
// uses: it holds the firings that are left if the case is "at most", and else those so far.
func (l *Leaf) Question(p *petri.Problem, m petri.Marking, path []Case) (*petri.Problem, error) {
	small := &petri.Problem{}
	var places []int
	for _, e := range l.Places {
		places, small.Places = append(places, e.Place), append(small.Places, p.Places[e.Place])
	}
	for _, t := range p.Transitions {
		t.Pre, t.Post = restrict(t.Pre, places), restrict(t.Post, places)
		if l.Kind == Trap {
			t.Pre, t.Post = t.Post, t.Pre
		}
		small.Transitions = append(small.Transitions, t)
	}
	start, end := make([]int64, len(places)), restrict(m, places)
	switch l.Kind {
	case Siphon:
		for i, place := range places {
			start[i] = p.Init.At(place)
		}
	case Trap:
		start, end = slices.Repeat([]int64{unlimited}, len(places)), restrict(p.Init, places)
	default:
		return nil, fmt.Errorf("a leaf cannot be of the kind %q", l.Kind)
	}
	for i, factor := range l.Factors {
		switch c := path[i]; {
		case factor == 0:
		case !c.isPlainSum() || len(c.Tokens) > 0 && (c.Above || l.Kind == Siphon):
			return nil, fmt.Errorf("a %s cannot use the case of split %d", l.Kind, i+1)
		case len(c.Tokens) > 0:
			for _, term := range c.Tokens {
				if at, watched := slices.BinarySearch(places, term.Index); watched && (start[at] == unlimited || c.Most < start[at]) {
					start[at] = c.Most
				}
			}
		case c.Above:
			start, end = append(start, 0), append(end, petri.Entry{Place: addCounter(small, c), Tokens: c.Most + 1})
		default:
			addCounter(small, c)
			start = append(start, c.Most)
		}
	}
	if i := slices.Index(start, unlimited); i >= 0 {
		return nil, fmt.Errorf("the tokens in %q are not limited", small.Places[i])
	}
	// A transition that adds to no place cannot help to cover anything.
	small.Transitions = slices.DeleteFunc(small.Transitions, func(t petri.Transition) bool { return t.Pre.Covers(t.Post) })
	small.Init, small.Targets = petri.Dense(start...), []petri.Marking{end}
	return small, nil
}

// isPlainSum reports whether the split adds up either firings or tokens, each once, and
// compares them with a count.
func (s *Split) isPlainSum() bool {
	weighted := func(term Term) bool { return term.Factor != 1 }
	return (len(s.Firings) == 0) != (len(s.Tokens) == 0) && s.Most >= 0 && s.Most < Omega-1 &&
		!slices.ContainsFunc(s.Firings, weighted) && !slices.ContainsFunc(s.Tokens, weighted)
}

// addCounter adds the place for a case on firings.
func addCounter(small *petri.Problem, c Case) (place int) {
	place = len(small.Places)
	small.Places = append(small.Places, fmt.Sprint("counter ", place))
	for _, term := range c.Firings {
		arcs := &small.Transitions[term.Index].Pre
		if c.Above {
			arcs = &small.Transitions[term.Index].Post
		}
		*arcs = append(*arcs, petri.Entry{Place: place, Tokens: 1})
	}
	return place
}

// checkUncoverable lists the markings that a small problem reaches. The places from the given
// one on are counters. One that has reached its part of the target stops there.
func checkUncoverable(ctx context.Context, small *petri.Problem, counters int) error {
	target, open := small.Targets[0], []petri.Marking{small.Init}
	seen := map[string]bool{string(appendKey(nil, small.Init)): true}
	for len(open) > 0 && ctx.Err() == nil {
		m := open[len(open)-1]
		open = open[:len(open)-1]
		if m.Covers(target) {
			return errors.New("its places do not rule out a run")
		}
		for i := range small.Transitions {
			if !m.Covers(small.Transitions[i].Pre) {
				continue
			}
			next, fits := fireExactly(m, &small.Transitions[i])
			if !fits {
				return errors.New("one of its places gets more tokens than the limit of 2⁶³ − 1")
			}
			for j, e := range next {
				if enough := target.At(e.Place); e.Place >= counters && enough > 0 {
					next[j].Tokens = min(e.Tokens, enough)
				}
			}
			if key := string(appendKey(nil, next)); !seen[key] {
				seen[key], open = true, append(open, next)
			}
		}
		if len(seen) > maxStates {
			return fmt.Errorf("its places have more markings than the limit of %d", maxStates)
		}
	}
	return context.Cause(ctx)
}

// fireExactly returns the marking after t, which m enables. No count stands for ω here.
func fireExactly(m petri.Marking, t *petri.Transition) (next petri.Marking, fits bool) {
	entries := make([]petri.Entry, 0, len(m)+len(t.Post))
	for _, e := range m {
		entries = append(entries, petri.Entry{Place: e.Place, Tokens: e.Tokens - t.Pre.At(e.Place)})
	}
	next, err := petri.NewMarking(append(entries, t.Post...)...)
	return next, err == nil
}
