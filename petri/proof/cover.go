package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pcover/pcover/petri"
)

// A Cover says that on Places, each reachable marking is below one of Markings. Those
// mark no other place, and may hold Omega.
type Cover struct {
	Places   []int // increasing
	Markings []petri.Marking
}

// checkCoverStart confirms that c is well formed and holds every initial marking.
func checkCoverStart(p *petri.Problem, c Cover) error {
	if !increasing(c.Places, len(p.Places)) {
		return errors.New("its places are not an increasing list of the net's places")
	}
	var start petri.Marking
	for _, place := range c.Places {
		if p.IsParametric(place) {
			start = append(start, petri.Entry{Place: place, Tokens: Omega})
		} else if tokens := p.Init.At(place); tokens > 0 {
			start = append(start, petri.Entry{Place: place, Tokens: tokens})
		}
	}
	for i, m := range c.Markings {
		if err := p.ValidateMarking(m); err != nil {
			return fmt.Errorf("marking %d is malformed: %w", i+1, err)
		}
		for _, e := range m {
			if _, listed := slices.BinarySearch(c.Places, e.Place); !listed {
				return fmt.Errorf("marking %d has %q, which is not among its places", i+1, p.Places[e.Place])
			}
		}
	}
	if !slices.ContainsFunc(c.Markings, func(m petri.Marking) bool { return m.Covers(start) }) {
		return errors.New("an initial marking is below none of its markings")
	}
	return nil
}

// checkClosed confirms that no firing leaves d, but for those that a marking or cut of x rules out.
func checkClosed(ctx context.Context, p *petri.Problem, d *downset, x *exclusion) error {
	var transitions []petri.Transition
	for _, t := range p.Transitions {
		adds := func(e petri.Entry) bool { return d.listed[e.Place] && e.Tokens > t.Pre.At(e.Place) }
		if slices.ContainsFunc(t.Post, adds) && !x.breaksFact(countsOf(t.Pre)) {
			t.Pre, t.Post = d.project(countsOf(t.Pre)), d.project(countsOf(t.Post))
			transitions = append(transitions, t)
		}
	}
	guards := newGuardIndex(len(p.Places), transitions, d.members)
	var next petri.Marking
	for _, m := range d.members {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for _, t := range guards.enabledBy(m) {
			next = successor(next[:0], m, t)
			if !m.Covers(next) && !d.holds(next) {
				return fmt.Errorf("transition %q leads from {%s} to {%s}, which is below none of its markings",
					t.Name, Describe(&p.Net, m), Describe(&p.Net, next))
			}
		}
	}
	return nil
}

// A guardIndex finds the transitions that a marking enables. Each waits at one of its input
// places, and is looked at only if that is marked.
type guardIndex struct {
	waiting [][]*petri.Transition // by place
	always  []*petri.Transition   // those with no input
	tokens  []int64               // by place; zero between calls
	found   []*petri.Transition
}

// newGuardIndex lets a transition wait at the place that the fewest of the markings mark.
func newGuardIndex(places int, transitions []petri.Transition, markings []petri.Marking) *guardIndex {
	marked := make([]int, places)
	for _, m := range markings {
		for _, e := range m {
			marked[e.Place]++
		}
	}
	g := &guardIndex{waiting: make([][]*petri.Transition, places), tokens: make([]int64, places)}
	for i := range transitions {
		t := &transitions[i]
		if len(t.Pre) == 0 {
			g.always = append(g.always, t)
			continue
		}
		rarest := slices.MinFunc(t.Pre, func(a, b petri.Entry) int { return marked[a.Place] - marked[b.Place] })
		g.waiting[rarest.Place] = append(g.waiting[rarest.Place], t)
	}
	return g
}

// enabledBy returns a slice that is valid until the next call.
func (g *guardIndex) enabledBy(m petri.Marking) []*petri.Transition {
	for _, e := range m {
		g.tokens[e.Place] = e.Tokens
	}
	lacks := func(e petri.Entry) bool { return g.tokens[e.Place] < e.Tokens }
	g.found = append(g.found[:0], g.always...)
	for _, e := range m {
		for _, t := range g.waiting[e.Place] {
			if !slices.ContainsFunc(t.Pre, lacks) {
				g.found = append(g.found, t)
			}
		}
	}
	for _, e := range m {
		g.tokens[e.Place] = 0
	}
	return g.found
}

// successor appends the marking after t, which m enables. A count that does not fit
// becomes Omega, which asks more of a cover and not less.
func successor(dst, m petri.Marking, t *petri.Transition) petri.Marking {
	pre, post := t.Pre, t.Post
	for _, e := range m {
		for ; len(post) > 0 && post[0].Place < e.Place; post = post[1:] {
			dst = append(dst, post[0])
		}
		if len(pre) > 0 && pre[0].Place == e.Place {
			if e.Tokens != Omega {
				e.Tokens -= pre[0].Tokens
			}
			pre = pre[1:]
		}
		if len(post) > 0 && post[0].Place == e.Place {
			e.Tokens += min(post[0].Tokens, Omega-e.Tokens)
			post = post[1:]
		}
		if e.Tokens > 0 {
			dst = append(dst, e)
		}
	}
	return append(dst, post...)
}

// Describe writes a marking that may hold Omega, as in "a=1, b=ω".
func Describe(net *petri.Net, m petri.Marking) string {
	var text []byte
	for i, e := range m {
		if i > 0 {
			text = append(text, ", "...)
		}
		if e.Tokens == Omega {
			text = fmt.Appendf(text, "%s=ω", net.Places[e.Place])
		} else {
			text = fmt.Appendf(text, "%s=%d", net.Places[e.Place], e.Tokens)
		}
	}
	return string(text)
}
