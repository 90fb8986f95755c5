package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/pcover/pcover/petri"
)

const lolaPunctuation = ",;:(){}"

func lolaNetKeywords() []string {
	return strings.Fields("PLACE MARKING TRANSITION CONSUME PRODUCE SAFE WEAK STRONG FAIR FORMULA")
}

func lolaFormulaKeywords() []string {
	return append(temporalOperators(),
		strings.Fields("FORMULA AND OR XOR NOT TRUE FALSE FIREABLE DEADLOCK INITIAL MAX -> <-> >= > <= < = != + - *")...)
}

// A lolaScanner splits LoLA's nets and formulas, which differ in their keywords.
type lolaScanner struct {
	rest      string
	line      int
	keywords  []string
	inFormula bool
}

func (s *lolaScanner) startFormula() { s.keywords, s.inFormula = lolaFormulaKeywords(), true }

func (s *lolaScanner) skip(n int) {
	s.line += strings.Count(s.rest[:n], "\n")
	s.rest = s.rest[n:]
}

func (s *lolaScanner) scan() (token, error) {
	for {
		s.skip(len(s.rest) - len(strings.TrimLeftFunc(s.rest, unicode.IsSpace)))
		var end int
		switch {
		case strings.HasPrefix(s.rest, "/*"):
			if end = strings.Index(s.rest[2:], "*/") + 4; end < 4 {
				return token{line: s.line}, errors.New(`a comment that starts with "/*" is not closed`)
			}
		case strings.HasPrefix(s.rest, "{"):
			line, _, _ := strings.Cut(s.rest, "\n")
			if end = strings.LastIndexByte(line, '}') + 1; end == 0 {
				return token{line: s.line}, errors.New(`a comment that starts with "{" is not closed on its line`)
			}
		default:
			return s.word(), nil
		}
		s.skip(end)
	}
}

func (s *lolaScanner) word() token {
	t := token{line: s.line}
	t.text, s.rest = cutWord(s.rest, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(lolaPunctuation, r) })
	switch {
	case t.text == "" && s.rest != "":
		t.text, s.rest = s.rest[:1], s.rest[1:]
	case s.inFormula && (t.text == "<>" || t.text == "#"):
		t.text = "!="
	default:
		t.name = t.text != "" && !slices.Contains(s.keywords, t.text)
	}
	return t
}

type lolaParser struct {
	*cursor
	b *builder
}

func readLoLA(src *source, content string) (*petri.Problem, error) {
	scanner := &lolaScanner{rest: content, line: 1, keywords: lolaNetKeywords()}
	p := lolaParser{newCursor(src, scanner.scan), newBuilder()}
	p.places()
	p.expect("MARKING")
	p.b.init = p.list()
	for p.accept("TRANSITION") {
		p.transition()
	}
	inline := p.is("FORMULA")
	if !inline && !p.atEnd() {
		p.unexpected(`"TRANSITION"`)
	}
	if p.err != nil {
		return nil, p.err
	}
	problem, err := src.finish(p.b)
	switch {
	case err != nil:
		return nil, err
	case !src.wantsTargets():
		return problem, nil
	case inline:
		scanner.startFormula()
		return problem, readLoLAFormula(p.cursor, problem)
	}
	file, content, err := src.companion("lola")
	if file == nil || err != nil {
		return problem, err
	}
	scanner = &lolaScanner{rest: content, line: 1}
	scanner.startFormula()
	return problem, readLoLAFormula(newCursor(file, scanner.scan), problem)
}

func (p lolaParser) places() {
	p.expect("PLACE")
	for p.name || p.is("SAFE") || p.is(";") {
		if p.accept("SAFE") { // A promise that does not block firing.
			if p.name {
				p.count(parseCount)
			}
			p.expect(":")
		}
		for more := !p.is(";"); more; more = p.accept(",") {
			if _, twice := p.b.places[p.text]; twice {
				p.failf("the place %q is declared twice", p.text)
			}
			p.lookUp("a place", p.b.place)
		}
		if p.is(":") {
			p.failf("a place with a sort makes a coloured net: %w", errNotMonotone)
		}
		p.expect(";")
	}
}

// list reads "p: 2, q;".
func (p lolaParser) list() []petri.Entry {
	var entries []petri.Entry
	for more := !p.is(";"); more; more = p.accept(",") {
		e := petri.Entry{Place: p.lookUp("a place", p.declared), Tokens: 1}
		if p.accept(":") {
			e.Tokens = p.count(parseCount)
		}
		entries = append(entries, e)
	}
	p.expect(";")
	return entries
}

func (p lolaParser) declared(name string) (int, error) {
	place, ok := p.b.places[name]
	if !ok {
		return 0, fmt.Errorf("the place %.200q is not declared%s", name, suggest(name, p.b.problem.Places))
	}
	return place, nil
}

func (p lolaParser) transition() {
	if _, twice := p.b.transitions[p.text]; twice {
		p.failf("the transition %q is declared twice", p.text)
	}
	t := p.lookUp("the name of a transition", p.b.transition)
	if p.accept("WEAK", "STRONG") { // Fairness does not change what is reachable.
		p.expect("FAIR")
	}
	p.expect("CONSUME")
	in := p.list()
	p.expect("PRODUCE")
	if out := p.list(); p.err == nil {
		p.b.arcs[t] = arcs{in: in, out: out}
	}
}

// readLoLAFormula sets the targets to the markings that the formula looks for.
func readLoLAFormula(c *cursor, problem *petri.Problem) error {
	p := newPredicateParser(c, &problem.Net)
	p.accept("FORMULA")
	open := 0
	// Parentheses may wrap the operator too, as in "(EF p > 0)". They are
	// counted by a look ahead, since they may as well open a bare predicate.
	pending := []token{p.token}
	for ; p.is("(") && open < maxNesting; open++ {
		p.next()
		pending = append(pending, p.token)
	}
	operator := p.text
	hasOperator := p.accept("EF", "REACHABLE", "AG", "INVARIANT", "IMPOSSIBLE")
	if !hasOperator {
		operator, open = "EF", 0
		c.replay(pending)
	}
	bracketed := p.is("(")
	f := p.predicate()
	// LoLA binds EF tighter than AND, and other tools do not.
	if hasOperator && p.loose && bracketed {
		p.failf("it is unclear how far %s reaches: put all that it applies to in one pair of parentheses", operator)
	} else if hasOperator && p.loose {
		c.src.note("%s: %s is taken to apply to all that follows it", c.src.name, operator)
	}
	for range open {
		p.expect(")")
	}
	p.accept(";")
	if err := p.finish(); err != nil {
		return err
	}
	if operator == "AG" || operator == "INVARIANT" {
		f = negation(f)
	}
	if operator != "EF" && operator != "REACHABLE" {
		c.src.note("%s: the target is what violates the %s formula, so \"uncoverable\" means that it holds", c.src.name, operator)
	}
	return c.src.addFormula(problem, f)
}
