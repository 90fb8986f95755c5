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
	// Each transition waits at one of its inputs, the one where fewest wait.
	waiting := make([][]petri.Transition, len(p.Places))
	var always []petri.Transition
	for _, t := range p.Transitions {
		adds := func(e petri.Entry) bool { return d.listed[e.Place] && e.Tokens > t.Pre.At(e.Place) }
		if !slices.ContainsFunc(t.Post, adds) || x.breaksFact(countsOf(t.Pre)) {
			continue
		}
		if t.Pre, t.Post = d.project(countsOf(t.Pre)), d.project(countsOf(t.Post)); len(t.Pre) == 0 {
			always = append(always, t)
			continue
		}
		at := slices.MinFunc(t.Pre, func(a, b petri.Entry) int { return len(waiting[a.Place]) - len(waiting[b.Place]) }).Place
		waiting[at] = append(waiting[at], t)
	}
	var next petri.Marking
	stays := func(m petri.Marking, transitions []petri.Transition) error {
		for i := range transitions {
			if t := &transitions[i]; m.Covers(t.Pre) {
				if next = successor(next[:0], m, t); !m.Covers(next) && !d.holds(next) {
					return fmt.Errorf("transition %q leads from {%s} to {%s}, which is below none of its markings",
						t.Name, Describe(&p.Net, m), Describe(&p.Net, next))
				}
			}
		}
		return context.Cause(ctx)
	}
	for _, m := range d.members {
		err := stays(m, always)
		for i := 0; i < len(m) && err == nil; i++ {
			if transitions := waiting[m[i].Place]; len(transitions) > 0 {
				err = stays(m, transitions)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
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
