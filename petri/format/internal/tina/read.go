// Package tina reads and writes Tina's .net format.
package tina

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
)

// targetNote names the note in which the writer keeps the target, for which
// Tina's format has no place.
const targetNote = "pcover_target"

// complementNote starts the name of a note whose text is a place that stands for a capacity.
const complementNote = "pcover_complement"

// IsKeyword reports whether a word starts a declaration for some tool. Tina wants lower
// case, and the library dalzilio/nets takes any.
func IsKeyword(word string) bool {
	return len(word) <= 3 && slices.Contains([]string{"net", "tr", "pl", "pr", "nt", "lb"}, strings.ToLower(word))
}

func endsTinaName(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '\''
}

type lexer struct {
	rest string
	line int
	src  *input.Source
	// opensLine says that the last token stands at the left margin.
	opensLine bool
}

func (s *lexer) scan() (input.Token, error) {
	var space string
	for {
		space, s.rest = input.CutWord(s.rest, func(r rune) bool { return !unicode.IsSpace(r) })
		s.line += strings.Count(space, "\n")
		// Within a word, "#" is an error and not the start of a comment.
		if !strings.HasPrefix(s.rest, "#") || space == "" {
			break
		}
		_, s.rest = input.CutWord(s.rest, func(r rune) bool { return r == '\n' })
	}
	t := input.Token{Line: s.line}
	s.opensLine = strings.HasSuffix(space, "\n")
	if strings.HasPrefix(s.rest, "{") {
		return s.braced(t)
	}
	t.Text, s.rest = input.CutWord(s.rest, endsTinaName)
	t.Name = t.Text != "" && !IsKeyword(t.Text)
	if lower := strings.ToLower(t.Text); !t.Name && lower != t.Text {
		if t.Name = !strings.Contains(space, "\n"); t.Name {
			s.src.NoteOncef(s.line, "%s is taken as a name, though some tools take it as a keyword; write {%[1]s}", t.Text)
		} else {
			s.src.NoteOncef(s.line, "%s starts a line, so it is taken as the keyword %s; for a name, write {%[1]s}", t.Text, lower)
			t.Text = lower
		}
	}
	if t.Text == "" {
		_, size := utf8.DecodeRuneInString(s.rest)
		if strings.HasPrefix(s.rest, "->") {
			size = 2
		}
		t.Text, s.rest = s.rest[:size], s.rest[size:]
	}
	return t, nil
}

func (s *lexer) braced(t input.Token) (input.Token, error) {
	var name strings.Builder
	for i := 1; i < len(s.rest); i++ {
		switch c := s.rest[i]; {
		case c == '}':
			s.line += strings.Count(s.rest[:i], "\n")
			t.Text, t.Name, s.rest = name.String(), true, s.rest[i+1:]
			return t, nil
		case c == '\\' && i+1 < len(s.rest) && strings.IndexByte(`{}\`, s.rest[i+1]) >= 0:
			i++
		}
		name.WriteByte(s.rest[i])
	}
	return t, errors.New(`a name that starts with "{" is not closed`)
}

type parser struct {
	*input.Cursor
	lexer  *lexer
	b      *input.Builder
	labels map[int]string // of places
	target string
}

// Read reads a net, and the target that Write keeps in a note.
func Read(src *input.Source, content string) (*petri.Problem, error) {
	// The leading line break lets a comment open the file.
	scanner := &lexer{rest: "\n" + content, src: src}
	p := &parser{Cursor: input.NewCursor(src, scanner.scan), lexer: scanner, b: input.NewBuilder(), labels: map[int]string{}}
	if p.AtEnd() {
		p.Unexpected("a declaration") // An empty file is a failed export, not a net.
	}
	for !p.AtEnd() {
		p.declaration()
	}
	if p.Err != nil {
		return nil, p.Err
	}
	p.b.Problem.Labels = make([]string, len(p.b.Problem.Places))
	for place, label := range p.labels {
		p.b.Problem.Labels[place] = label
	}
	p.b.Problem.Complements = slices.Compact(slices.Sorted(slices.Values(p.b.Problem.Complements)))
	problem, err := formula.FinishNet(src, p.b)
	if err != nil {
		return nil, err
	}
	if p.target != "" {
		err = src.OwnTargets(problem, func() error { return formula.AddTarget(src, problem, p.target) })
	}
	return problem, err
}

func (p *parser) word() string { return p.Word("a name") }

func (p *parser) declaration() {
	switch {
	case p.Accept("net"):
		p.word()
	case p.Accept("tr"):
		p.transition()
	case p.Accept("pl"):
		p.place()
	case p.Accept("nt"):
		if name, _, text := p.word(), p.word(), p.word(); name == targetNote {
			p.target = text
		} else if place, ok := p.b.Places[text]; ok && strings.HasPrefix(name, complementNote) {
			p.b.Problem.Complements = append(p.b.Problem.Complements, place)
		}
	case p.Accept("lb"):
		name, label := p.word(), p.word()
		if t, ok := p.b.Transitions[name]; ok {
			p.b.Problem.Transitions[t].Label = label
		} else if place, ok := p.b.Places[name]; ok {
			p.labels[place] = label
		}
	case p.Is("pr"):
		p.Failf("priorities between transitions: %w", input.ErrNotMonotone)
	default:
		p.Unexpected(`"tr", "pl", "net", "nt" or "lb"`)
	}
}

func (p *parser) transition() {
	name := p.Text
	t := p.LookUp("a transition", p.b.Transition)
	if p.Accept(":") {
		label := p.word()
		if p.Err == nil {
			p.b.Problem.Transitions[t].Label = label
		}
	}
	if p.Is("[") || p.Is("]") {
		p.interval(name)
	}
	p.arcLists(func(isInput bool) { p.arc(p.LookUp("a place", p.b.Place), t, isInput) }, true)
}

func (p *parser) interval(transition string) {
	line, interval := p.Line, ""
	for range len("[0,w[") {
		interval += p.Text
		p.Next()
	}
	if !input.AllowsNoDelay(interval) && p.Err == nil {
		p.Line = line
		p.Failf("the time interval %.60s on transition %q: %w", interval, transition, input.ErrNotMonotone)
	}
}

func (p *parser) place() {
	place := p.LookUp("a place", p.b.Place)
	if p.Accept(":") {
		p.labels[place] = p.word()
	}
	if p.Accept("(") {
		p.b.Init = append(p.b.Init, petri.Entry{Place: place, Tokens: p.Count(parseTinaCount)})
		p.Expect(")")
	}
	p.arcLists(func(isInput bool) { p.arc(place, p.LookUp("a transition", p.b.Transition), isInput) }, false)
}

// arcLists reads "a b -> c", if it is there. The arcs on one side of the arrow
// are inputs of a transition.
func (p *parser) arcLists(arc func(isInput bool), inputsFirst bool) {
	if !p.Name && !p.Is("->") {
		return
	}
	for p.Name {
		arc(inputsFirst)
	}
	p.Expect("->")
	for p.Name {
		if p.lexer.opensLine { // It may be a misspelt keyword.
			p.Src.NoteOncef(p.Line, "%.40q is no keyword, so this line is taken as more arcs of the declaration above", p.Text)
		}
		arc(!inputsFirst)
	}
}

// arc reads what follows a name in a list of arcs.
func (p *parser) arc(place, t int, isInput bool) {
	if p.Err != nil {
		return
	}
	a, e := &p.b.Arcs[t], petri.Entry{Place: place, Tokens: 1}
	list := &a.Out
	if isInput {
		list = &a.In
	}
	refuse := func(kind string) {
		p.Failf("%s between %q and %q: %w", kind, p.b.Problem.Places[place], p.b.Problem.Transitions[t].Name, input.ErrNotMonotone)
	}
	switch {
	case p.Accept("*"):
		e.Tokens = p.Count(parseTinaCount)
	case p.Is("!"):
		refuse("a stopwatch arc")
	case isInput && p.Accept("?"):
		if p.Is("-") {
			refuse("an inhibitor arc")
		}
		list, e.Tokens = &a.Read, p.Count(parseTinaCount)
	}
	*list = append(*list, e)
}

// parseTinaCount reads a number that may end in K, M, G, T, P or E.
func parseTinaCount(s string) (int64, error) {
	power := 0
	if len(s) > 1 {
		power = strings.IndexByte("KMGTPE", s[len(s)-1]) + 1
	}
	n, err := input.ParseCount(s[:len(s)-min(power, 1)])
	for range power {
		if n > math.MaxInt64/1000 {
			return 0, petri.ErrOverflow
		}
		n *= 1000
	}
	return n, err
}
