package input

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/petri"
)

// A Builder collects a net whose arcs come in any order.
type Builder struct {
	Problem     petri.Problem
	Places      map[string]int
	Transitions map[string]int
	Init        []petri.Entry
	Arcs        []Arcs // by transition
}

// Arcs are those of one transition. Parallel ones add up.
type Arcs struct {
	In, Out []petri.Entry
	Read    []petri.Entry // needed but not taken
}

// NewBuilder starts an empty net.
func NewBuilder() *Builder {
	return &Builder{Places: map[string]int{}, Transitions: map[string]int{}}
}

// Place returns the index of a place, which it adds if it is new.
func (b *Builder) Place(name string) (int, error) {
	i, known := b.Places[name]
	if !known {
		i = len(b.Problem.Places)
		if err := sizes.Admit("place", name, i, sizes.MaxPlaces); err != nil {
			return 0, err
		}
		b.Places[name] = i
		b.Problem.Places = append(b.Problem.Places, name)
	}
	return i, nil
}

// Transition returns the index of a transition, which it adds if it is new.
func (b *Builder) Transition(name string) (int, error) {
	i, known := b.Transitions[name]
	if !known {
		i = len(b.Arcs)
		if err := sizes.Admit("transition", name, i, sizes.MaxTransitions); err != nil {
			return 0, err
		}
		b.Transitions[name] = i
		b.Problem.Transitions = append(b.Problem.Transitions, petri.Transition{Name: name})
		b.Arcs = append(b.Arcs, Arcs{})
	}
	return i, nil
}

// NewPlace is Place for a declaration, which must be the only one.
func (b *Builder) NewPlace(name string) (int, error) {
	if _, twice := b.Places[name]; twice {
		return 0, fmt.Errorf("the place %q is declared twice", name)
	}
	return b.Place(name)
}

// NewTransition is the same for Transition.
func (b *Builder) NewTransition(name string) (int, error) {
	if _, twice := b.Transitions[name]; twice {
		return 0, fmt.Errorf("the transition %q is declared twice", name)
	}
	return b.Transition(name)
}

// Declared is Place for one that must be known.
func (b *Builder) Declared(name string) (int, error) {
	place, known := b.Places[name]
	if !known {
		return 0, fmt.Errorf("the place %.200q is not declared%s", name, Suggest(name, b.Problem.Places))
	}
	return place, nil
}

// Finish adds up parallel arcs and returns the problem.
func (b *Builder) Finish() (*petri.Problem, error) {
	p := &b.Problem
	var err error
	if p.Init, err = petri.NewMarking(b.Init...); err != nil {
		return nil, fmt.Errorf("the initial marking: %w", err)
	}
	for i, a := range b.Arcs {
		if err := a.Fill(&p.Transitions[i]); err != nil {
			return nil, fmt.Errorf("transition %q: %w", p.Transitions[i].Name, err)
		}
	}
	return p, nil
}

// Fill gives t these arcs.
func (a Arcs) Fill(t *petri.Transition) error {
	taken, err := petri.NewMarking(a.In...)
	if err != nil {
		return err
	}
	if len(a.Read) == 0 {
		t.Pre = taken
		t.Post, err = petri.NewMarking(a.Out...)
		return err
	}
	// What is read beyond what is taken is taken and given back.
	extra := map[int]int64{}
	for _, e := range a.Read {
		extra[e.Place] = max(extra[e.Place], e.Tokens-taken.At(e.Place))
	}
	for place, tokens := range extra {
		e := petri.Entry{Place: place, Tokens: tokens}
		taken, a.Out = append(taken, e), append(a.Out, e)
	}
	if t.Pre, err = petri.NewMarking(taken...); err != nil {
		return err
	}
	t.Post, err = petri.NewMarking(a.Out...)
	return err
}

// ParseCount reads an unsigned decimal number.
func ParseCount(s string) (int64, error) {
	if !IsNumber(s) {
		return 0, fmt.Errorf("%.40q is not a natural number", s)
	}
	n, err := strconv.ParseInt(s, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the number %.40s is above the limit of %d", s, int64(math.MaxInt64))
	}
	return n, nil
}

// IsNumber reports whether s is decimal digits.
func IsNumber(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return s != ""
}

// ErrNotMonotone ends the message for each construct that lets more tokens
// prevent a step, which the backward algorithm cannot allow.
var ErrNotMonotone = errors.New("pcover decides coverability only for Petri nets, with or without transfers and resets")

// Letters are those of ASCII.
const Letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
