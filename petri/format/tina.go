package format

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pcover/pcover/petri"
)

// tinaTargetNote names the note in which the writer keeps the target, for which
// Tina's format has no place.
const tinaTargetNote = "pcover_target"

func isTinaKeyword(word string) bool {
	return slices.Contains([]string{"net", "tr", "pl", "pr", "nt", "lb"}, word)
}

func endsTinaName(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '\''
}

type tinaScanner struct {
	rest string
	line int
}

func (s *tinaScanner) scan() (token, error) {
	for {
		var space string
		space, s.rest = cutWord(s.rest, func(r rune) bool { return !unicode.IsSpace(r) })
		s.line += strings.Count(space, "\n")
		// Within a word, "#" is an error and not the start of a comment.
		if !strings.HasPrefix(s.rest, "#") || space == "" {
			break
		}
		_, s.rest = cutWord(s.rest, func(r rune) bool { return r == '\n' })
	}
	t := token{line: s.line}
	if strings.HasPrefix(s.rest, "{") {
		return s.braced(t)
	}
	t.text, s.rest = cutWord(s.rest, endsTinaName)
	t.name = t.text != "" && !isTinaKeyword(t.text)
	if t.text == "" {
		_, size := utf8.DecodeRuneInString(s.rest)
		if strings.HasPrefix(s.rest, "->") {
			size = 2
		}
		t.text, s.rest = s.rest[:size], s.rest[size:]
	}
	return t, nil
}

func (s *tinaScanner) braced(t token) (token, error) {
	var name strings.Builder
	for i := 1; i < len(s.rest); i++ {
		switch c := s.rest[i]; {
		case c == '}':
			s.line += strings.Count(s.rest[:i], "\n")
			t.text, t.name, s.rest = name.String(), true, s.rest[i+1:]
			return t, nil
		case c == '\\' && i+1 < len(s.rest) && strings.IndexByte(`{}\`, s.rest[i+1]) >= 0:
			i++
		}
		name.WriteByte(s.rest[i])
	}
	return t, errors.New(`a name that starts with "{" is not closed`)
}

type tinaParser struct {
	*cursor
	b      *builder
	labels map[int]string // of places
	target string
}

func readTina(src *source, content string) (*petri.Problem, error) {
	// The leading line break lets a comment open the file.
	scanner := &tinaScanner{rest: "\n" + content}
	p := &tinaParser{cursor: newCursor(src, scanner.scan), b: newBuilder(), labels: map[int]string{}}
	if p.atEnd() {
		p.unexpected("a declaration") // An empty file is a failed export, not a net.
	}
	for !p.atEnd() {
		p.declaration()
	}
	if p.err != nil {
		return nil, p.err
	}
	p.b.problem.Labels = make([]string, len(p.b.problem.Places))
	for place, label := range p.labels {
		p.b.problem.Labels[place] = label
	}
	problem, err := src.finish(p.b)
	if err != nil {
		return nil, err
	}
	if p.target != "" && src.wantsTargets() {
		return problem, src.addTarget(problem, p.target)
	}
	return problem, nil
}

func (p *tinaParser) word() string {
	text := p.text
	p.lookUp("a name", func(string) (int, error) { return 0, nil })
	return text
}

func (p *tinaParser) declaration() {
	switch {
	case p.accept("net"):
		p.word()
	case p.accept("tr"):
		p.transition()
	case p.accept("pl"):
		p.place()
	case p.accept("nt"):
		if name, _, text := p.word(), p.word(), p.word(); name == tinaTargetNote {
			p.target = text
		}
	case p.accept("lb"):
		name, label := p.word(), p.word()
		if t, ok := p.b.transitions[name]; ok {
			p.b.problem.Transitions[t].Label = label
		} else if place, ok := p.b.places[name]; ok {
			p.labels[place] = label
		}
	case p.is("pr"):
		p.failf("priorities between transitions: %w", errNotMonotone)
	default:
		p.unexpected(`"tr", "pl", "net", "nt" or "lb"`)
	}
}

func (p *tinaParser) transition() {
	name := p.text
	t := p.lookUp("a transition", p.b.transition)
	if p.accept(":") {
		if label := p.word(); p.err == nil {
			p.b.problem.Transitions[t].Label = label
		}
	}
	if p.is("[") || p.is("]") {
		p.interval(name)
	}
	p.arcLists(func(input bool) { p.arc(p.lookUp("a place", p.b.place), t, input) }, true)
}

func (p *tinaParser) interval(transition string) {
	line, interval := p.line, ""
	for range len("[0,w[") {
		interval += p.text
		p.next()
	}
	if interval != "[0,w[" && p.err == nil {
		p.line = line
		p.failf("the time interval %.60s on transition %q: %w", interval, transition, errNotMonotone)
	}
}

func (p *tinaParser) place() {
	place := p.lookUp("a place", p.b.place)
	if p.accept(":") {
		p.labels[place] = p.word()
	}
	if p.accept("(") {
		p.b.init = append(p.b.init, petri.Entry{Place: place, Tokens: p.count(parseTinaCount)})
		p.expect(")")
	}
	p.arcLists(func(input bool) { p.arc(place, p.lookUp("a transition", p.b.transition), input) }, false)
}

// arcLists reads "a b -> c", if it is there. The arcs on one side of the arrow
// are inputs of a transition.
func (p *tinaParser) arcLists(arc func(input bool), inputsFirst bool) {
	if !p.name && !p.is("->") {
		return
	}
	for p.name {
		arc(inputsFirst)
	}
	p.expect("->")
	for p.name {
		arc(!inputsFirst)
	}
}

// arc reads what follows a name in a list of arcs.
func (p *tinaParser) arc(place, t int, input bool) {
	if p.err != nil {
		return
	}
	a, e := &p.b.arcs[t], petri.Entry{Place: place, Tokens: 1}
	list := &a.out
	if input {
		list = &a.in
	}
	refuse := func(kind string) {
		p.failf("%s between %q and %q: %w", kind, p.b.problem.Places[place], p.b.problem.Transitions[t].Name, errNotMonotone)
	}
	switch {
	case p.accept("*"):
		e.Tokens = p.count(parseTinaCount)
	case p.is("!"):
		refuse("a stopwatch arc")
	case input && p.accept("?"):
		if p.is("-") {
			refuse("an inhibitor arc")
		}
		list, e.Tokens = &a.read, p.count(parseTinaCount)
	}
	*list = append(*list, e)
}

// parseTinaCount reads a number that may end in K, M, G, T, P or E.
func parseTinaCount(s string) (int64, error) {
	power := 0
	if len(s) > 1 {
		power = strings.IndexByte("KMGTPE", s[len(s)-1]) + 1
	}
	n, err := parseCount(s[:len(s)-min(power, 1)])
	for range power {
		if n > math.MaxInt64/1000 {
			return 0, petri.ErrOverflow
		}
		n *= 1000
	}
	return n, err
}
