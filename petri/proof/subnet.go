package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pcover/pcover/petri"
)

// A Subnet is a part of the net, with markings that it cannot cover. The whole net cannot
// cover them either, if no transition that is left out can help.
type Subnet struct {
	// Places and Transitions are increasing. No place is parametric.
	Places, Transitions []int
	// Refutations know a place or a transition by its position in those lists.
	Refutations []Refutation
}

// Of returns the subnet as a problem of its own, without targets.
func (s *Subnet) Of(p *petri.Problem) *petri.Problem {
	part := &petri.Problem{Init: restrict(p.Init, s.Places)}
	for _, place := range s.Places {
		part.Places = append(part.Places, p.Places[place])
	}
	for _, i := range s.Transitions {
		t := &p.Transitions[i]
		part.Transitions = append(part.Transitions, petri.Transition{Name: t.Name, Pre: restrict(t.Pre, s.Places), Post: restrict(t.Post, s.Places)})
	}
	return part
}

// Refuted returns the markings of the refutations, as markings of the whole net.
func (s *Subnet) Refuted() []petri.Marking {
	markings := make([]petri.Marking, len(s.Refutations))
	for i, r := range s.Refutations {
		for _, e := range r.Marking {
			markings[i] = append(markings[i], petri.Entry{Place: s.Places[e.Place], Tokens: e.Tokens})
		}
	}
	return markings
}

// Missing returns the transitions that add to a place of the subnet, and whose arcs there are
// not those of one of its transitions. A certificate must show that they are dead.
func (s *Subnet) Missing(p *petri.Problem) (missing []int) {
	arcs := func(pre, post petri.Marking) [2]string {
		return [2]string{string(appendKey(nil, pre)), string(appendKey(nil, post))}
	}
	present := map[[2]string]bool{}
	for _, t := range s.Of(p).Transitions {
		present[arcs(t.Pre, t.Post)] = true
	}
	for i, t := range p.Transitions {
		if pre, post := restrict(t.Pre, s.Places), restrict(t.Post, s.Places); !pre.Covers(post) && !present[arcs(pre, post)] {
			missing = append(missing, i)
		}
	}
	return missing
}

// restrict returns the part of m on some places, each known by its position among them.
func restrict(m petri.Marking, places []int) (part petri.Marking) {
	for _, e := range m {
		if i, found := slices.BinarySearch(places, e.Place); found {
			part = append(part, petri.Entry{Place: i, Tokens: e.Tokens})
		}
	}
	return part
}

// increasing reports whether the indexes increase, and are all below n.
func increasing(indexes []int, n int) bool {
	last := -1
	for _, i := range indexes {
		if i <= last {
			return false
		}
		last = i
	}
	return last < n
}

// checkSubnetStart confirms that s is well formed, and refutes no initial marking.
func checkSubnetStart(p *petri.Problem, s *Subnet) error {
	if !increasing(s.Places, len(p.Places)) || !increasing(s.Transitions, len(p.Transitions)) {
		return errors.New("its places or transitions are not an increasing list of the net's")
	}
	if i := slices.IndexFunc(s.Places, p.IsParametric); i >= 0 {
		return fmt.Errorf("it has %q, which may start at any value", p.Places[s.Places[i]])
	}
	part := s.Of(p)
	for i, r := range s.Refutations {
		if err := part.ValidateMarking(r.Marking); err != nil {
			return fmt.Errorf("marking %d is malformed: %w", i+1, err)
		}
		if part.Init.Covers(r.Marking) {
			return fmt.Errorf("the initial marking covers the excluded marking {%s}", part.Describe(r.Marking, "="))
		}
	}
	return nil
}

// checkSubnet confirms that no run covers a marking of s, as long as it stays among the
// markings that x does not exclude.
func checkSubnet(ctx context.Context, p *petri.Problem, s *Subnet, x *exclusion) error {
	for _, i := range s.Missing(p) {
		if t := &p.Transitions[i]; !x.excludes(countsOf(t.Pre)) {
			return fmt.Errorf("it lacks transition %q, whose guard is not excluded", t.Name)
		}
	}
	q := newEquation(s.Of(p))
	for _, r := range s.Refutations {
		if err := q.check(ctx, &r); err != nil {
			return fmt.Errorf("the tree for {%s}: %w", q.Describe(r.Marking, ">="), err)
		}
	}
	return context.Cause(ctx)
}
