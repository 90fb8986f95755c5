package format

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri"
)

// A Property is a question of the Model Checking Contest.
type Property struct {
	ID string
	// Sum, if not nil, holds the places whose largest sum is asked for.
	Sum petri.Marking
	// Otherwise the answer is IfCoverable when its Question is coverable, and the
	// negation when it is not.
	IfCoverable bool

	net    *petri.Problem
	sought *formula
}

// Question returns the net with the targets of a property that has no Sum, and
// with the counter places that they need. An error, unless ctx has ended, says why
// the property is not a coverability question.
func (p Property) Question(ctx context.Context) (q *petri.Problem, err error) {
	if p.sought == nil {
		return nil, errors.New("the property asks for a bound")
	}
	q = new(*p.net)
	q.Targets, err = targetsOf(ctx, q, p.sought, false)
	return q, err
}

// ReadProperties reads a property file of the Model Checking Contest about p.
func ReadProperties(ctx context.Context, path string, p *petri.Problem) ([]Property, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	r := &propertyReader{src: &source{ctx: ctx, name: path}, problem: p,
		places: placeDirectory(&p.Net), transitions: transitionDirectory(&p.Net)}
	in, err := text.Open(ctx, f)
	if err != nil {
		return nil, r.src.errorf(0, "%w", err)
	}
	root, err := readXML(r.src, in)
	if err != nil {
		return nil, r.src.failure(err)
	}
	if root.name != "property-set" {
		return nil, r.src.errorf(root.line, "the root element is <%s>, not <property-set>", root.name)
	}
	var properties []Property
	for _, e := range root.children {
		if e.name == "property" {
			properties = append(properties, r.property(e))
		}
	}
	return properties, r.err
}

type propertyReader struct {
	src                 *source
	problem             *petri.Problem
	places, transitions *directory
	err                 error // the first fault of the file itself
}

func (r *propertyReader) check(e *element, err error) {
	if err != nil && r.err == nil {
		r.err = r.src.errorf(e.line, "%w", err)
	}
}

func (r *propertyReader) where(e *element) func(error) error {
	return func(err error) error { return r.src.errorf(e.line, "<%s>: %w", e.name, err) }
}

// operands returns the n children that an operator must have.
func (r *propertyReader) operands(e *element, n int) []*element {
	if len(e.children) != n {
		r.check(e, fmt.Errorf("<%s> needs %d operands and has %d", e.name, n, len(e.children)))
		return []*element{{}, {}}[:n]
	}
	return e.children
}

func (r *propertyReader) property(e *element) Property {
	p := Property{ID: e.child("id").text, net: r.problem}
	if len(strings.Fields(p.ID)) != 1 || e.child("formula").name == "" {
		r.check(e, errors.New("a property needs an <id> of one word and a <formula>"))
		return p
	}
	top := r.operands(e.child("formula"), 1)[0]
	switch {
	case top.name == "place-bound":
		p.Sum = r.placeSum(top)
		return p
	case top.name == "exists-path" && top.child("finally").name != "":
		p.sought, p.IfCoverable = r.formula(r.operands(top.child("finally"), 1)[0]), true
	case top.name == "all-paths" && top.child("globally").name != "":
		p.sought = negation(r.formula(r.operands(top.child("globally"), 1)[0]))
	case top.name == "possibility" || top.name == "impossibility":
		p.sought, p.IfCoverable = r.formula(r.operands(top, 1)[0]), top.name == "possibility"
	case top.name == "invariant":
		p.sought = negation(r.formula(r.operands(top, 1)[0]))
	default:
		p.sought = &formula{op: "refused", refusal: errors.New("not a bound or a reachability property"), where: r.where(top)}
	}
	return p
}

func (r *propertyReader) formula(e *element) *formula {
	relations := map[string]string{"integer-le": "<=", "integer-lt": "<", "integer-ge": ">=",
		"integer-gt": ">", "integer-eq": "=", "integer-ne": "!="}
	switch e.name {
	case "true", "false":
		return truth(e.name == "true")
	case "negation":
		return negation(r.formula(r.operands(e, 1)[0]))
	case "conjunction", "disjunction":
		f := truth(e.name == "conjunction")
		for _, c := range e.children {
			f.operands = append(f.operands, r.formula(c))
		}
		return f
	case "is-fireable":
		f := truth(false)
		for _, c := range e.children {
			t, err := r.transitions.find(c.text)
			if r.check(c, err); err == nil {
				f.operands = append(f.operands, covering(r.problem.Transitions[t].Pre, r.where(e)))
			}
		}
		return f
	}
	if op := relations[e.name]; op != "" {
		sides := r.operands(e, 2)
		if left, right := r.term(sides[0]), r.term(sides[1]); left != nil && right != nil {
			return &formula{op: op, term: left.add(right, -1), where: r.where(e)}
		}
	}
	return &formula{op: "refused", refusal: errors.New("not a coverability question"), where: r.where(e)}
}

// term returns nil for an expression that it does not know.
func (r *propertyReader) term(e *element) term {
	t := term{}
	switch e.name {
	case "integer-constant":
		digits, negative := strings.CutPrefix(e.text, "-")
		n, err := parseCount(digits)
		if r.check(e, err); negative {
			n = -n
		}
		return constant(n)
	case "tokens-count":
		for _, w := range r.placeSum(e) {
			t.add(variable(w.Place), w.Tokens)
		}
	case "integer-sum", "integer-difference":
		for i, c := range e.children {
			part, factor := r.term(c), int64(1)
			if part == nil {
				return nil
			}
			if i > 0 && e.name == "integer-difference" {
				factor = -1
			}
			t.add(part, factor)
		}
	default:
		return nil
	}
	return t
}

func (r *propertyReader) placeSum(e *element) petri.Marking {
	var entries []petri.Entry
	for _, c := range e.children {
		place, err := r.places.find(c.text)
		r.check(c, err)
		entries = append(entries, petri.Entry{Place: place, Tokens: 1})
	}
	if len(entries) == 0 {
		r.check(e, fmt.Errorf("<%s> names no place", e.name))
	}
	m, err := petri.NewMarking(entries...)
	r.check(e, err)
	return m
}
