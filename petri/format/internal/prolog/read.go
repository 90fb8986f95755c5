// Package prolog reads Petrinizer's .pl format, in which a net is a list of Prolog facts.
package prolog

import (
	"strconv"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
)

type parser struct {
	*input.Cursor
	b *input.Builder
	// Facts come in any order, so a place may be used before it is declared.
	firstUse          []int // its line, by place
	declared, started map[int]bool
	unnamed           int
	targets           *formula.Formula
}

// Read reads a net and its targets.
func Read(src *input.Source, content string) (*petri.Problem, error) {
	scanner := &lexer{input.Text{Rest: content, Line: 1}}
	p := &parser{
		Cursor: input.NewCursor(src, scanner.scan), b: input.NewBuilder(),
		declared: map[int]bool{}, started: map[int]bool{}, targets: formula.Truth(false),
	}
	for first := true; first || !p.AtEnd(); first = false {
		p.fact()
	}
	if p.Err != nil {
		return nil, p.Err
	}
	for place, line := range p.firstUse {
		if !p.declared[place] {
			return nil, src.Errorf(line, "the place %q is not declared", p.b.Problem.Places[place])
		}
	}
	problem, err := formula.FinishNet(src, p.b)
	if err != nil || len(p.targets.Operands) == 0 {
		return problem, err
	}
	return problem, src.OwnTargets(problem, func() error { return formula.AddFormula(src, problem, p.targets) })
}

func (p *parser) fact() {
	var arguments func()
	switch p.Text {
	case "place":
		arguments = p.declare
	case "transition":
		arguments = p.transition
	case "init":
		arguments = p.start
	case "target":
		arguments = p.target
	case "cond":
		p.Src.NoteOnce(p.Line, "cond is skipped, as in Petrinizer; only target says what to look for")
		arguments = func() { p.Word("a condition") }
	case "trap": // A hint, which could be false.
		arguments = func() {
			p.Word("the name of a trap")
			p.Expect(",")
			p.list(func() { p.place() })
		}
	default:
		p.Unexpected("place, transition, init or target")
		return
	}
	p.Next()
	p.Expect("(")
	arguments()
	p.Expect(")")
	p.Expect(".")
}

func (p *parser) place() int {
	line, place := p.Line, p.LookUp("a place", p.b.Place)
	if place == len(p.firstUse) {
		p.firstUse = append(p.firstUse, line)
	}
	return place
}

// once reads a place that no fact of this kind has named before.
func (p *parser) once(named map[int]bool, verb string) int {
	if place, known := p.b.Places[p.Text]; known && named[place] {
		p.Failf("the place %q is %s twice", p.Text, verb)
	}
	place := p.place()
	named[place] = true
	return place
}

func (p *parser) declare() { p.once(p.declared, "declared") }

func (p *parser) start() {
	e := petri.Entry{Place: p.once(p.started, "given a start"), Tokens: 1}
	if p.Accept(",") {
		e.Tokens = p.Count(input.ParseCount)
	}
	p.b.Init = append(p.b.Init, e)
}

func (p *parser) list(item func()) {
	p.Expect("[")
	for more := !p.Is("]"); more; more = p.Accept(",") {
		item()
	}
	p.Expect("]")
}

// arcs reads "[p, (q, 2)]".
func (p *parser) arcs() (entries []petri.Entry) {
	p.list(func() {
		weighted := p.Accept("(")
		e := petri.Entry{Place: p.place(), Tokens: 1}
		if weighted {
			p.Expect(",")
			e.Tokens = p.Count(input.ParseCount)
			p.Expect(")")
		}
		entries = append(entries, e)
	})
	return entries
}

func (p *parser) transition() {
	var t int
	if p.Is("[") {
		var err error
		t, err = p.b.NewTransition("t" + strconv.Itoa(p.unnamed))
		p.Check(err)
		p.unnamed++
	} else {
		t = p.LookUp("the name of a transition", p.b.NewTransition)
		p.Expect(",")
	}
	in := p.arcs()
	p.Expect(",")
	out := p.arcs()
	if p.Err == nil {
		p.b.Arcs[t] = input.Arcs{In: in, Out: out}
	}
}

// target reads "1, [([p, q], 2), ([r], 1)]", which asks for p + q ≥ 2 and r ≥ 1.
func (p *parser) target() {
	if !p.Is("[") {
		p.Word("the number of a target")
		p.Expect(",")
	}
	line, all := p.Line, formula.Truth(true)
	where := func(err error) error { return p.Src.Errorf(line, "%w", err) }
	p.list(func() {
		sum := formula.Term{}
		p.Expect("(")
		p.list(func() { sum.Add(formula.Variable(p.place()), 1) })
		p.Expect(",")
		sum.Add(formula.Constant(p.Count(input.ParseCount)), -1)
		p.Expect(")")
		all.Operands = append(all.Operands, &formula.Formula{Op: ">=", Term: sum, Where: where})
	})
	if p.targets.Operands = append(p.targets.Operands, all); len(p.targets.Operands) > sizes.MaxTargets {
		p.Check(formula.ErrTooManyTargets)
	}
}
