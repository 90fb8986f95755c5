package formula

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/transfer"
)

// A Parser reads a condition on markings in LoLA's grammar. Targets on
// the command line use it too, through another scanner.
type Parser struct {
	*input.Cursor
	net         *petri.Net
	places      *input.Directory
	transitions *input.Directory // made on first use
	// effects are those of the net's transitions, if it has any.
	effects map[int]transfer.Effect
	depth   int
	// bareNames lets "p" stand for "p >= 1".
	bareNames bool
}

// An expression is a formula or a term: after "(", either may follow.
type expression struct {
	formula *Formula
	term    Term
	text    string // of a term, for messages
}

// NewParser reads conditions on the net from a cursor.
func NewParser(c *input.Cursor, net *petri.Net) *Parser {
	return &Parser{Cursor: c, net: net, places: input.PlaceDirectory(net).Noting(c.Src)}
}

// Predicate reads a whole condition.
func (p *Parser) Predicate() *Formula { return p.asFormula(p.implication()) }

// at returns a function that places an error at the construct just read.
func (p *Parser) at(line int, construct string) func(error) error {
	return func(err error) error { return p.Src.Errorf(line, "%.200q: %w", construct, err) }
}

func (p *Parser) asFormula(e expression) *Formula {
	switch {
	case e.formula != nil:
		return e.formula
	case p.bareNames && e.term[constantKey] == nil:
		return &Formula{Op: ">", Term: e.term, Where: p.at(p.Line, e.text)}
	}
	p.Unexpected(`a comparison such as ">= 1"`)
	return Truth(false)
}

func (p *Parser) asTerm(e expression) Term {
	if e.term == nil {
		p.Failf("a condition stands where a number or a place belongs")
		return Term{}
	}
	return e.term
}

func (p *Parser) checkDepth(depth int) {
	if depth > sizes.MaxNesting {
		p.Failf("the formula is nested deeper than the limit of %d", sizes.MaxNesting)
	}
}

// nested runs parse one level down.
func (p *Parser) nested(parse func() expression) expression {
	p.depth++
	p.checkDepth(p.depth)
	defer func() { p.depth-- }()
	if p.Err != nil {
		return expression{formula: Truth(false)}
	}
	return parse()
}

// implication is the loosest level. The order is that of LoLA's ParserFormula.yy:
// "<->", "->", OR and XOR, AND, the prefixes, and relations. All group to the left.
func (p *Parser) implication() expression {
	disjunction := func() expression { return p.chain("OR", func() expression { return p.chain("AND", p.unary) }) }
	e := disjunction()
	for links := 0; p.Accept("->"); links++ {
		p.checkDepth(p.depth + links)
		e = expression{formula: &Formula{Op: "or", Operands: []*Formula{Negation(p.asFormula(e)), p.asFormula(disjunction())}}}
	}
	if p.Is("XOR") || p.Is("<->") {
		p.Failf("%q: %w", p.Text, ErrNotUpwardClosed)
	} else if !p.Name && IsTemporal(p.Text) {
		p.Failf("the temporal operator %s: %w", p.Text, errTemporal)
	}
	return e
}

func (p *Parser) chain(connective string, operand func() expression) expression {
	first := operand()
	if !p.Is(connective) {
		return first
	}
	f := &Formula{Op: strings.ToLower(connective), Operands: []*Formula{p.asFormula(first)}}
	for p.Accept(connective) {
		f.Operands = append(f.Operands, p.asFormula(operand()))
	}
	return expression{formula: f}
}

func (p *Parser) unary() expression {
	if p.Accept("NOT") {
		return expression{formula: Negation(p.asFormula(p.nested(p.unary)))}
	}
	if !p.Name && IsTemporal(p.Text) {
		return expression{formula: p.temporal()}
	}
	line, left := p.Line, p.sum()
	op := p.Text
	if !p.Accept(">=", ">", "<=", "<", "=", "!=") {
		return left
	}
	right := p.sum()
	difference := p.asTerm(left).Add(p.asTerm(right), -1)
	return expression{formula: &Formula{Op: op, Term: difference, Where: p.at(line, left.text+" "+op+" "+right.text)}}
}

func (p *Parser) sum() expression {
	e := p.product()
	for op := p.Text; p.Accept("+", "-"); op = p.Text {
		factor := int64(1)
		if op == "-" {
			factor = -1
		}
		next := p.product()
		e = expression{term: p.asTerm(e).Add(p.asTerm(next), factor), text: e.text}
		if len(e.text) < 200 {
			e.text += " " + op + " " + next.text
		}
	}
	return e
}

func (p *Parser) product() expression {
	text := p.Text
	digits, negative := strings.CutPrefix(text, "-")
	if !p.Name || p.Quoted || !input.IsNumber(digits) || negative && p.bareNames {
		return p.primary()
	}
	if _, clash := p.places.ByName[text]; clash && !p.bareNames {
		p.Failf("%q is both a number and a place; give the target with --target, and the place in quotes", text)
	}
	n := p.Count(func(string) (int64, error) { return input.ParseCount(digits) })
	if negative {
		n = -n
	}
	if !p.Accept("*") {
		return expression{term: Constant(n), text: text}
	}
	scaled := p.nested(p.product)
	return expression{term: Term{}.Add(p.asTerm(scaled), n), text: text + " * " + scaled.text}
}

func (p *Parser) primary() expression {
	line, text := p.Line, p.Text
	switch {
	case p.Name:
		return expression{term: Variable(p.LookUp("a place", p.findPlace)), text: text}
	case p.Accept("("):
		e := p.nested(p.implication)
		p.Expect(")")
		e.text = "(" + e.text + ")"
		return e
	case p.Accept("TRUE", "FALSE"):
		return expression{formula: Truth(text == "TRUE")}
	case p.Accept("FIREABLE"):
		return expression{formula: p.fireable(line)}
	case p.Accept("DEADLOCK", "INITIAL"):
		return expression{formula: &Formula{Op: "refused", Refusal: ErrNotUpwardClosed, Where: p.at(line, text)}}
	case p.Is("MAX"):
		p.Failf("MAX asks for a bound: use \"pcover bound\"")
	case p.Is("oo"):
		p.Failf("oo asks whether a place is unbounded: use \"pcover bound\"")
	default:
		p.Unexpected("a place, a number or \"(\"")
	}
	return expression{formula: Truth(false)}
}

func (p *Parser) findPlace(name string) (int, error) {
	place, err := p.places.Find(name)
	if err != nil && !p.bareNames && strings.ContainsAny(name, "<>=+*") {
		err = errors.New(err.Error() + " (in LoLA, an operator needs spaces around it)")
	}
	return place, err
}

func (p *Parser) fireable(line int) *Formula {
	if p.transitions == nil {
		p.transitions = input.TransitionDirectory(p.net).Noting(p.Src)
	}
	p.Expect("(")
	name := p.Text
	t := p.LookUp("a transition", p.transitions.Find)
	if p.Err == nil && len(p.effects[t].Debt) > 0 {
		p.Failf("fireable(%s): its guard does not say when it can fire, as it subtracts from a sum", name)
	}
	p.Expect(")")
	if p.Err != nil {
		return Truth(false)
	}
	return Covering(p.net.Transitions[t].Pre, p.at(line, fmt.Sprintf("fireable(%s)", name)))
}
