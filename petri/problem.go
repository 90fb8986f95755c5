package petri

import (
	"errors"
	"fmt"
	"slices"
)

// A Problem asks whether any of the targets can be covered from any of the
// initial markings.
type Problem struct {
	Net
	// Init is m_init, or its least value if some places are parametric.
	Init Marking
	// Parametric lists, in increasing order, the places that may start with
	// any number of tokens from Init upwards.
	Parametric []int
	Targets    []Marking
	// Complements lists, in increasing order, the places that a reader has added to
	// stand for capacities. What is said of all places is not said of these.
	Complements []int
}

// IsParametric reports whether the place may start as high as needed.
func (p *Problem) IsParametric(place int) bool {
	_, found := slices.BinarySearch(p.Parametric, place)
	return found
}

// IsComplement reports whether the place only stands for a capacity.
func (p *Problem) IsComplement(place int) bool {
	_, found := slices.BinarySearch(p.Complements, place)
	return found
}

// StartsAbove reports whether some initial marking covers m.
func (p *Problem) StartsAbove(m Marking) bool {
	for _, e := range m {
		if p.Init.At(e.Place) < e.Tokens && !p.IsParametric(e.Place) {
			return false
		}
	}
	return true
}

// Validate checks what the types of this package promise. The readers return
// only valid problems; it is for those built by hand.
func (p *Problem) Validate() error {
	if p.Labels != nil && len(p.Labels) != len(p.Places) {
		return errors.New("the net has not one label for each place")
	}
	for _, t := range p.Transitions {
		if err := errors.Join(p.ValidateMarking(t.Pre), p.ValidateMarking(t.Post)); err != nil {
			return fmt.Errorf("transition %q: %w", t.Name, err)
		}
	}
	if err := errors.Join(
		unique("place", len(p.Places), func(i int) string { return p.Places[i] }),
		unique("transition", len(p.Transitions), func(i int) string { return p.Transitions[i].Name }),
	); err != nil {
		return err
	}
	for i, place := range p.Parametric {
		if place < 0 || place >= len(p.Places) || i > 0 && place <= p.Parametric[i-1] {
			return errors.New("the parametric places are not an increasing list of the net's places")
		}
	}
	if err := p.ValidateMarking(p.Init); err != nil {
		return fmt.Errorf("initial marking: %w", err)
	}
	for i, target := range p.Targets {
		if err := p.ValidateMarking(target); err != nil {
			return fmt.Errorf("target %d: %w", i+1, err)
		}
	}
	return nil
}

// ValidateMarking checks that m is a well-formed marking of the net.
func (n *Net) ValidateMarking(m Marking) error {
	for i, e := range m {
		switch {
		case e.Place < 0 || e.Place >= len(n.Places):
			return fmt.Errorf("there is no place number %d", e.Place)
		case e.Tokens <= 0:
			return fmt.Errorf("the entry for %q is not positive", n.Places[e.Place])
		case i > 0 && e.Place <= m[i-1].Place:
			return errors.New("the entries are not sorted by place")
		}
	}
	return nil
}

func unique(kind string, n int, nameOf func(int) string) error {
	// Names that count upwards, as t1, t2 and so on do, need no table.
	counting, previous := true, ""
	for i := 0; i < n && counting; i++ {
		name := nameOf(i)
		counting, previous = len(name) > len(previous) || len(name) == len(previous) && name > previous, name
	}
	if counting {
		return nil
	}
	seen := make(map[string]struct{}, n)
	for i := range n {
		name := nameOf(i)
		seen[name] = struct{}{}
		if name == "" {
			return fmt.Errorf("%s number %d has no name", kind, i)
		}
		if len(seen) <= i {
			return fmt.Errorf("two %ss are named %q", kind, name)
		}
	}
	return nil
}
