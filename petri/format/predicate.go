package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri"
)

// A predicateParser reads a condition on markings in LoLA's grammar. Targets on
// the command line use it too, through another scanner.
type predicateParser struct {
	*cursor
	net         *petri.Net
	places      *directory
	transitions *directory // made on first use
	depth       int
	// loose says that a binary connective stood outside all parentheses.
	loose bool
	// bareNames lets "p" stand for "p >= 1".
	bareNames bool
}

// An expression is a formula or a term: after "(", either may follow.
type expression struct {
	formula *formula
	term    term
	text    string // of a term, for messages
}

func newPredicateParser(c *cursor, net *petri.Net) *predicateParser {
	return &predicateParser{cursor: c, net: net, places: placeDirectory(net)}
}

func (p *predicateParser) predicate() *formula { return p.asFormula(p.implication()) }

// at returns a function that places an error at the construct just read.
func (p *predicateParser) at(line int, construct string) func(error) error {
	return func(err error) error { return p.src.errorf(line, "%.200q: %w", construct, err) }
}

func (p *predicateParser) asFormula(e expression) *formula {
	switch {
	case e.formula != nil:
		return e.formula
	case p.bareNames && e.term[constantKey] == nil:
		return &formula{op: ">", term: e.term, where: p.at(p.line, e.text)}
	}
	p.unexpected(`a comparison such as ">= 1"`)
	return truth(false)
}

func (p *predicateParser) asTerm(e expression) term {
	if e.term == nil {
		p.failf("a condition stands where a number or a place belongs")
		return term{}
	}
	return e.term
}

// nested runs parse one level down.
func (p *predicateParser) nested(parse func() expression) expression {
	if p.depth++; p.depth > maxNesting {
		p.failf("the formula is nested deeper than the limit of %d", maxNesting)
	}
	defer func() { p.depth-- }()
	if p.err != nil {
		return expression{formula: truth(false)}
	}
	return parse()
}

func (p *predicateParser) implication() expression {
	left := p.chain("OR", func() expression { return p.chain("AND", p.unary) })
	if p.is("XOR") || p.is("<->") {
		p.failf("%q: %w", p.text, errNotUpwardClosed)
	}
	if !p.accept("->") {
		return left
	}
	p.loose = p.loose || p.depth == 0
	premise := negation(p.asFormula(left))
	return expression{formula: &formula{op: "or", operands: []*formula{premise, p.asFormula(p.nested(p.implication))}}}
}

func (p *predicateParser) chain(connective string, operand func() expression) expression {
	first := operand()
	if !p.is(connective) {
		return first
	}
	p.loose = p.loose || p.depth == 0
	f := &formula{op: strings.ToLower(connective), operands: []*formula{p.asFormula(first)}}
	for p.accept(connective) {
		f.operands = append(f.operands, p.asFormula(operand()))
	}
	return expression{formula: f}
}

func (p *predicateParser) unary() expression {
	if p.accept("NOT") {
		return expression{formula: negation(p.asFormula(p.nested(p.unary)))}
	}
	line, left := p.line, p.sum()
	op := p.text
	if !p.accept(">=", ">", "<=", "<", "=", "!=") {
		return left
	}
	right := p.sum()
	difference := p.asTerm(left).add(p.asTerm(right), -1)
	return expression{formula: &formula{op: op, term: difference, where: p.at(line, left.text+" "+op+" "+right.text)}}
}

func (p *predicateParser) sum() expression {
	e := p.product()
	for op := p.text; p.accept("+", "-"); op = p.text {
		factor := int64(1)
		if op == "-" {
			factor = -1
		}
		next := p.product()
		e = expression{term: p.asTerm(e).add(p.asTerm(next), factor), text: e.text}
		if len(e.text) < 200 {
			e.text += " " + op + " " + next.text
		}
	}
	return e
}

func (p *predicateParser) product() expression {
	text := p.text
	if !p.name || p.quoted || !isNumber(text) {
		return p.primary()
	}
	if _, clash := p.places.byName[text]; clash && !p.bareNames {
		p.failf("%q is both a number and a place; give the target with --target, and the place in quotes", text)
	}
	n := p.count(parseCount)
	if !p.accept("*") {
		return expression{term: constant(n), text: text}
	}
	scaled := p.nested(p.product)
	return expression{term: term{}.add(p.asTerm(scaled), n), text: text + " * " + scaled.text}
}

func (p *predicateParser) primary() expression {
	line, text := p.line, p.text
	switch {
	case p.name:
		return expression{term: variable(p.lookUp("a place", p.findPlace)), text: text}
	case p.accept("("):
		e := p.nested(p.implication)
		p.expect(")")
		e.text = "(" + e.text + ")"
		return e
	case p.accept("TRUE", "FALSE"):
		return expression{formula: truth(text == "TRUE")}
	case p.accept("FIREABLE"):
		return expression{formula: p.fireable(line)}
	case p.accept("DEADLOCK", "INITIAL"):
		return expression{formula: &formula{op: "refused", refusal: errNotUpwardClosed, where: p.at(line, text)}}
	case p.is("MAX"):
		p.failf("MAX asks for a bound: use \"pcover bound\"")
	case slices.Contains(temporalOperators(), text):
		p.failf("the temporal operator %s: only an outermost EF or AG is a coverability question", text)
	default:
		p.unexpected("a place, a number or \"(\"")
	}
	return expression{formula: truth(false)}
}

func (p *predicateParser) findPlace(name string) (int, error) {
	place, err := p.places.find(name)
	if err != nil && !p.bareNames && strings.ContainsAny(name, "<>=+*") {
		err = errors.New(err.Error() + " (in LoLA, an operator needs spaces around it)")
	}
	return place, err
}

func (p *predicateParser) fireable(line int) *formula {
	if p.transitions == nil {
		p.transitions = transitionDirectory(p.net)
	}
	p.expect("(")
	name := p.text
	t := p.lookUp("a transition", p.transitions.find)
	if p.expect(")"); p.err != nil {
		return truth(false)
	}
	return covering(p.net.Transitions[t].Pre, p.at(line, fmt.Sprintf("fireable(%s)", name)))
}

func temporalOperators() []string {
	return strings.Fields("EF AG AF EG EX AX AGEF EFAG REACHABLE INVARIANT IMPOSSIBLE " +
		"ALLPATH EXPATH ALWAYS EVENTUALLY NEXTSTATE UNTIL RELEASE")
}
