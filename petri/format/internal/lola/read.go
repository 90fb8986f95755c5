// Package lola reads and writes LoLA's nets and formulas.
package lola

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
)

const punctuation = ",;:(){}"

func netKeywords() []string {
	return strings.Fields("PLACE MARKING TRANSITION CONSUME PRODUCE SAFE WEAK STRONG FAIR FORMULA")
}

func formulaKeywords() []string {
	return append(formula.TemporalOperators(),
		strings.Fields("FORMULA AND OR XOR NOT TRUE FALSE FIREABLE DEADLOCK INITIAL MAX -> <-> >= > <= < = != + - *")...)
}

// A lexer splits LoLA's nets and formulas, which differ in their keywords.
type lexer struct {
	rest      string
	line      int
	keywords  []string
	inFormula bool
}

func (s *lexer) startFormula() { s.keywords, s.inFormula = formulaKeywords(), true }

func (s *lexer) skip(n int) {
	s.line += strings.Count(s.rest[:n], "\n")
	s.rest = s.rest[n:]
}

func (s *lexer) scan() (input.Token, error) {
	for {
		s.skip(len(s.rest) - len(strings.TrimLeftFunc(s.rest, unicode.IsSpace)))
		var end int
		switch {
		case strings.HasPrefix(s.rest, "/*"):
			if end = strings.Index(s.rest[2:], "*/") + 4; end < 4 {
				return input.Token{Line: s.line}, errors.New(`a comment that starts with "/*" is not closed`)
			}
		case strings.HasPrefix(s.rest, "{"):
			line, _, _ := strings.Cut(s.rest, "\n")
			if end = strings.LastIndexByte(line, '}') + 1; end == 0 {
				return input.Token{Line: s.line}, errors.New(`a comment that starts with "{" is not closed on its line`)
			}
		default:
			return s.word(), nil
		}
		s.skip(end)
	}
}

func (s *lexer) word() input.Token {
	t := input.Token{Line: s.line}
	t.Text, s.rest = input.CutWord(s.rest, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(punctuation, r) })
	switch {
	case t.Text == "" && s.rest != "":
		t.Text, s.rest = s.rest[:1], s.rest[1:]
	case s.inFormula && (t.Text == "<>" || t.Text == "#"):
		t.Text = "!="
	default:
		t.Name = t.Text != "" && !slices.Contains(s.keywords, t.Text)
	}
	return t
}

type parser struct {
	*input.Cursor
	b *input.Builder
}

// Read reads a net, and the formula in it or beside it.
func Read(src *input.Source, content string) (*petri.Problem, error) {
	scanner := &lexer{rest: content, line: 1, keywords: netKeywords()}
	p := parser{input.NewCursor(src, scanner.scan), input.NewBuilder()}
	p.places()
	p.Expect("MARKING")
	p.b.Init = p.list()
	for p.Accept("TRANSITION") {
		p.transition()
	}
	inline := p.Is("FORMULA")
	if !inline && !p.AtEnd() {
		p.Unexpected(`"TRANSITION"`)
	}
	if p.Err != nil {
		return nil, p.Err
	}
	problem, err := formula.FinishNet(src, p.b)
	switch {
	case err != nil:
		return nil, err
	case !src.WantsTargets():
		return problem, nil
	case inline:
		scanner.startFormula()
		return problem, readFormula(p.Cursor, problem)
	}
	file, content, err := src.Companion("lola")
	if file == nil || err != nil {
		return problem, err
	}
	scanner = &lexer{rest: content, line: 1}
	scanner.startFormula()
	return problem, readFormula(input.NewCursor(file, scanner.scan), problem)
}

func (p parser) places() {
	p.Expect("PLACE")
	for p.Name || p.Is("SAFE") || p.Is(";") {
		if p.Accept("SAFE") { // A promise that does not block firing.
			if p.Name {
				p.Count(input.ParseCount)
			}
			p.Expect(":")
		}
		for more := !p.Is(";"); more; more = p.Accept(",") {
			if _, twice := p.b.Places[p.Text]; twice {
				p.Failf("the place %q is declared twice", p.Text)
			}
			p.LookUp("a place", p.b.Place)
		}
		if p.Is(":") {
			p.Failf("a place with a sort makes a coloured net: %w", input.ErrNotMonotone)
		}
		p.Expect(";")
	}
}

// list reads "p: 2, q;".
func (p parser) list() []petri.Entry {
	var entries []petri.Entry
	for more := !p.Is(";"); more; more = p.Accept(",") {
		e := petri.Entry{Place: p.LookUp("a place", p.declared), Tokens: 1}
		if p.Accept(":") {
			e.Tokens = p.Count(input.ParseCount)
		}
		entries = append(entries, e)
	}
	p.Expect(";")
	return entries
}

func (p parser) declared(name string) (int, error) {
	place, ok := p.b.Places[name]
	if !ok {
		return 0, fmt.Errorf("the place %.200q is not declared%s", name, input.Suggest(name, p.b.Problem.Places))
	}
	return place, nil
}

func (p parser) transition() {
	if _, twice := p.b.Transitions[p.Text]; twice {
		p.Failf("the transition %q is declared twice", p.Text)
	}
	t := p.LookUp("the name of a transition", p.b.Transition)
	if p.Accept("WEAK", "STRONG") { // Fairness does not change what is reachable.
		p.Expect("FAIR")
	}
	p.Expect("CONSUME")
	in := p.list()
	p.Expect("PRODUCE")
	if out := p.list(); p.Err == nil {
		p.b.Arcs[t] = input.Arcs{In: in, Out: out}
	}
}

// readFormula sets the targets to the markings that the formula looks for.
func readFormula(c *input.Cursor, problem *petri.Problem) error {
	p := formula.NewParser(c, &problem.Net)
	p.Accept("FORMULA")
	open := 0
	// Parentheses may wrap the operator too, as in "(EF p > 0)". They are
	// counted by a look ahead, since they may as well open a bare predicate.
	pending := []input.Token{p.Token}
	for ; p.Is("(") && open < input.MaxNesting; open++ {
		p.Next()
		pending = append(pending, p.Token)
	}
	operator := p.Text
	hasOperator := p.Accept("EF", "REACHABLE", "AG", "INVARIANT", "IMPOSSIBLE")
	if !hasOperator {
		operator, open = "EF", 0
		c.Replay(pending)
	}
	bracketed := p.Is("(")
	f := p.Predicate()
	// LoLA binds EF tighter than AND, and other tools do not.
	if hasOperator && p.Loose && bracketed {
		p.Failf("it is unclear how far %s reaches: put all that it applies to in one pair of parentheses", operator)
	} else if hasOperator && p.Loose {
		c.Src.Note("%s: %s is taken to apply to all that follows it", c.Src.Name, operator)
	}
	for range open {
		p.Expect(")")
	}
	p.Accept(";")
	if err := p.Finish(); err != nil {
		return err
	}
	if operator == "AG" || operator == "INVARIANT" {
		f = formula.Negation(f)
	}
	if operator != "EF" && operator != "REACHABLE" {
		c.Src.Note("%s: the target is what violates the %s formula, so \"uncoverable\" means that it holds", c.Src.Name, operator)
	}
	return formula.AddFormula(c.Src, problem, f)
}
