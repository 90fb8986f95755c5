package format

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/pcover/pcover/petri"
)

// Limits on what is read. The limit on bytes is text.MaxSize.
const (
	maxPlaces      = 2_000_000
	maxTransitions = 4_000_000
	maxTargets     = 1_000_000
	maxNameLength  = 4096
	maxCounters    = 100 // Each costs a pass over the net.
	maxNesting     = 200
)

// A builder collects a net whose arcs come in any order.
type builder struct {
	problem     petri.Problem
	places      map[string]int
	transitions map[string]int
	init        []petri.Entry
	arcs        []arcs // by transition
}

type arcs struct {
	in, out []petri.Entry
	read    []petri.Entry // needed but not taken
}

func newBuilder() *builder {
	return &builder{places: map[string]int{}, transitions: map[string]int{}}
}

// place returns the index of a place, which it adds if it is new.
func (b *builder) place(name string) (int, error) {
	i, known := b.places[name]
	if !known {
		i = len(b.problem.Places)
		if err := admit("place", name, i, maxPlaces); err != nil {
			return 0, err
		}
		b.places[name] = i
		b.problem.Places = append(b.problem.Places, name)
	}
	return i, nil
}

// transition returns the index of a transition, which it adds if it is new.
func (b *builder) transition(name string) (int, error) {
	i, known := b.transitions[name]
	if !known {
		i = len(b.arcs)
		if err := admit("transition", name, i, maxTransitions); err != nil {
			return 0, err
		}
		b.transitions[name] = i
		b.problem.Transitions = append(b.problem.Transitions, petri.Transition{Name: name})
		b.arcs = append(b.arcs, arcs{})
	}
	return i, nil
}

func admit(kind, name string, count, limit int) error {
	switch {
	case name == "":
		return fmt.Errorf("a %s has no name", kind)
	case len(name) > maxNameLength:
		return fmt.Errorf("the name of a %s is longer than the limit of %d bytes", kind, maxNameLength)
	case count >= limit:
		return fmt.Errorf("the net has more than the limit of %d %ss", limit, kind)
	}
	return nil
}

// finish adds up parallel arcs and returns the problem.
func (b *builder) finish() (*petri.Problem, error) {
	p := &b.problem
	var err error
	if p.Init, err = petri.NewMarking(b.init...); err != nil {
		return nil, fmt.Errorf("the initial marking: %w", err)
	}
	for i, a := range b.arcs {
		if err := a.fill(&p.Transitions[i]); err != nil {
			return nil, fmt.Errorf("transition %q: %w", p.Transitions[i].Name, err)
		}
	}
	return p, nil
}

func (a arcs) fill(t *petri.Transition) error {
	taken, err := petri.NewMarking(a.in...)
	if err != nil {
		return err
	}
	// What is read beyond what is taken is taken and given back.
	extra := map[int]int64{}
	for _, e := range a.read {
		extra[e.Place] = max(extra[e.Place], e.Tokens-taken.At(e.Place))
	}
	for place, tokens := range extra {
		e := petri.Entry{Place: place, Tokens: tokens}
		taken, a.out = append(taken, e), append(a.out, e)
	}
	if t.Pre, err = petri.NewMarking(taken...); err != nil {
		return err
	}
	t.Post, err = petri.NewMarking(a.out...)
	return err
}

// parseCount reads an unsigned decimal number.
func parseCount(s string) (int64, error) {
	if !isNumber(s) {
		return 0, fmt.Errorf("%.40q is not a natural number", s)
	}
	n, err := strconv.ParseInt(s, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the number %.40s is above the limit of %d", s, int64(math.MaxInt64))
	}
	return n, nil
}

func isNumber(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// errNotMonotone ends the message for each construct that lets more tokens
// prevent a step, which the backward algorithm cannot allow.
var errNotMonotone = errors.New("pcover decides coverability for plain Petri nets only")
