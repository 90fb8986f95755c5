package present

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// SMTLIB states what a certificate claims as three queries, each unsat if the
// claim holds. It encodes the net's semantics and not the checker's shortcuts.
// Variables are numbered, so a user's names appear only in comments.
func SMTLIB(p *petri.Problem, c *proof.Certificate) string {
	s := &script{problem: p, certificate: c}
	s.add("; A pcover certificate. Each of the three queries must be unsat.")
	s.add("; m<i> is the number of tokens in place i, and n<i> that after one firing.")
	for i, name := range p.Places {
		s.add("; place %d: %s", i, strconv.QuoteToASCII(name))
	}
	s.query("initiation: an initial marking is outside the invariant", s.initiation)
	s.add("(reset)")
	s.query("consecution: a firing leaves the invariant", s.consecution)
	s.add("(reset)")
	s.query("safety: a marking in the invariant covers a target", s.safety)
	return s.String()
}

type script struct {
	lines
	problem     *petri.Problem
	certificate *proof.Certificate
}

// query starts from nothing, since push and pop need an option in cvc5 that z3
// refuses.
func (s *script) query(title string, assert func()) {
	s.add("; %s", title)
	s.add("(set-logic QF_LIA)")
	for i := range s.problem.Places {
		s.add("(declare-const m%d Int) (assert (>= m%[1]d 0))", i)
	}
	assert()
	s.add("(check-sat)")
}

func (s *script) initiation() {
	for i := range s.problem.Places {
		relation := "="
		if s.problem.IsParametric(i) {
			relation = ">="
		}
		s.add("(assert (%s m%d %d))", relation, i, s.problem.Init.At(i))
	}
	s.add("(assert %s)", s.excluded("m"))
}

func (s *script) consecution() {
	p := s.problem
	s.add("(declare-const fired Int)")
	for i := range p.Places {
		s.add("(declare-const n%d Int)", i)
	}
	changedBy, choices := make([][]string, len(p.Places)), make([]string, len(p.Transitions))
	for i, t := range p.Transitions {
		choices[i] = fmt.Sprintf("(= fired %d)", i)
		effects := []string{covers("m", t.Pre)}
		for _, c := range t.Delta() {
			effects = append(effects, fmt.Sprintf("(= n%d (+ m%[1]d %s))", c.Place, integer(c.By)))
			changedBy[c.Place] = append(changedBy[c.Place], choices[i])
		}
		s.add("(assert (=> %s %s)) ; %s", choices[i], apply("and", "true", effects), strconv.QuoteToASCII(t.Name))
	}
	s.add("(assert %s)", apply("or", "false", choices))
	for i := range p.Places {
		s.add("(assert %s)", apply("or", "false", append(changedBy[i], fmt.Sprintf("(= n%d m%[1]d)", i))))
	}
	s.add("(assert (not %s))", s.excluded("m"))
	s.add("(assert %s)", s.excluded("n"))
}

func (s *script) safety() {
	var targets []string
	for _, target := range s.problem.Targets {
		targets = append(targets, covers("m", target))
	}
	s.add("(assert (not %s))", s.excluded("m"))
	s.add("(assert %s)", apply("or", "false", targets))
}

// excluded says that the marking in the given variables is outside the invariant.
func (s *script) excluded(variable string) string {
	var reasons []string
	for _, b := range s.certificate.Basis {
		reasons = append(reasons, covers(variable, b))
	}
	for _, cut := range s.certificate.Cuts {
		var terms []string
		for _, e := range cut.Weights {
			terms = append(terms, fmt.Sprintf("(* %d %s%d)", e.Tokens, variable, e.Place))
		}
		reasons = append(reasons, fmt.Sprintf("(> %s %s)", apply("+", "0", terms), integer(cut.Bound)))
	}
	return apply("or", "false", reasons)
}

func covers(variable string, m petri.Marking) string {
	atoms := make([]string, len(m))
	for i, e := range m {
		atoms[i] = fmt.Sprintf("(>= %s%d %d)", variable, e.Place, e.Tokens)
	}
	return apply("and", "true", atoms)
}

// apply is for operators that the standard gives at least two operands.
func apply(operator, unit string, operands []string) string {
	switch len(operands) {
	case 0:
		return unit
	case 1:
		return operands[0]
	}
	return "(" + operator + " " + strings.Join(operands, " ") + ")"
}

func integer(n int64) string {
	digits, negative := strings.CutPrefix(strconv.FormatInt(n, 10), "-")
	if negative {
		return "(- " + digits + ")"
	}
	return digits
}
