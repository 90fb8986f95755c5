package suite

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

// A sketch is a net written in short: "a b*2" is a token in a and two in b, and
// places are declared by being named.
type sketch struct {
	about   string
	problem petri.Problem
	places  map[string]int
	init    []petri.Entry
	err     error
}

func newSketch(about string) *sketch { return &sketch{about: about, places: map[string]int{}} }

func (s *sketch) marking(text string) petri.Marking {
	var entries []petri.Entry
	for word := range strings.FieldsSeq(text) {
		name, times, weighted := strings.Cut(word, "*")
		if _, known := s.places[name]; !known {
			s.places[name], s.problem.Places = len(s.places), append(s.problem.Places, name)
		}
		e := petri.Entry{Place: s.places[name], Tokens: 1}
		if weighted {
			var err error
			e.Tokens, err = strconv.ParseInt(times, 10, 64)
			s.err = errors.Join(s.err, err)
		}
		entries = append(entries, e)
	}
	m, err := petri.NewMarking(entries...)
	s.err = errors.Join(s.err, err)
	return m
}

func (s *sketch) startf(marking string, args ...any) {
	s.init = append(s.init, s.marking(fmt.Sprintf(marking, args...))...)
}

// unlimited lets each of the places start with any number of tokens.
func (s *sketch) unlimited(places string) {
	for _, e := range s.marking(places) {
		s.problem.Parametric = append(s.problem.Parametric, e.Place)
	}
}

// rulef adds transitions written as "name: inputs -> outputs", joined by ";".
func (s *sketch) rulef(rules string, args ...any) {
	for rule := range strings.SplitSeq(fmt.Sprintf(rules, args...), ";") {
		name, arcs, _ := strings.Cut(rule, ":")
		pre, post, _ := strings.Cut(arcs, "->")
		s.problem.Transitions = append(s.problem.Transitions, petri.Transition{Name: strings.TrimSpace(name), Pre: s.marking(pre), Post: s.marking(post)})
	}
}

func (s *sketch) targetf(marking string, args ...any) *sketch {
	s.problem.Targets = append(s.problem.Targets, s.marking(fmt.Sprintf(marking, args...)))
	return s
}

func (s *sketch) spec() ([]byte, error) {
	var err error
	s.problem.Init, err = petri.NewMarking(s.init...)
	slices.Sort(s.problem.Parametric)
	if err = errors.Join(s.err, err, s.problem.Validate()); err != nil {
		return nil, err
	}
	encoding, err := format.Encode(&s.problem, "spec")
	if err != nil {
		return nil, err
	}
	return append([]byte("# "+s.about+"\n\n"), encoding.Net...), nil
}
