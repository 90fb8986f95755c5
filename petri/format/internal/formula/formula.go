// Package formula turns conditions on markings into targets. It parses LoLA's
// predicates and the syntax of --target, which differ only in their tokens.
package formula

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/petri"
)

// Why a formula gives no targets.
var (
	ErrNotUpwardClosed         = errors.New("it is not upward closed, so this is not a coverability question")
	errNegationNotUpwardClosed = errors.New("its negation is not upward closed, so this is not a coverability question")
	ErrEquals                  = errors.New(`"=" in a target asks for reachability, not coverability; ` +
		`give --equals-as-at-least to read it as ">="`)
	ErrTooManyTargets = fmt.Errorf("the target has more alternatives than the limit of %d, or is too large to spell out", sizes.MaxTargets)
)

// A Formula is a condition on markings, in whichever syntax it came.
type Formula struct {
	Op       string     // "and", "or", "not", "refused", "covers", or a relation such as ">="
	Operands []*Formula // of a connective
	Term     Term       // of a relation, which compares it with 0
	covered  petri.Marking
	letters  string // of a temporal operator, such as "EF"
	Refusal  error
	Where    func(error) error // adds the position of an atom to an error
}

// A Term is a linear expression. Its constant has the key constantKey.
type Term map[int]*big.Int

const constantKey = -1

// Constant returns the term n.
func Constant(n int64) Term { return Term{constantKey: big.NewInt(n)} }

// Variable returns the term that counts the tokens in a place.
func Variable(place int) Term { return Term{place: big.NewInt(1)} }

// Add adds factor·other to t, and returns t.
func (t Term) Add(other Term, factor int64) Term {
	for key, c := range other {
		if t[key] == nil {
			t[key] = new(big.Int)
		}
		t[key].Add(t[key], new(big.Int).Mul(c, big.NewInt(factor)))
	}
	return t
}

// Times returns t·other, or nil if other is nil, or the product is not linear or is huge.
func (t Term) Times(other Term) Term {
	if positive, negative := t.signs(); positive || negative {
		t, other = other, t
	}
	factor := cmp.Or(t[constantKey], new(big.Int))
	if positive, negative := t.signs(); positive || negative || t == nil || other == nil || !factor.IsInt64() {
		return nil
	}
	return Term{}.Add(other, factor.Int64())
}

// Truth returns an empty conjunction or disjunction.
func Truth(value bool) *Formula {
	if value {
		return &Formula{Op: "and"}
	}
	return &Formula{Op: "or"}
}

// Negation returns "not f".
func Negation(f *Formula) *Formula { return &Formula{Op: "not", Operands: []*Formula{f}} }

// Covering is the formula "m is covered", such as "t can fire" for its guard.
func Covering(m petri.Marking, where func(error) error) *Formula {
	return &Formula{Op: "covers", covered: m, Where: where}
}

// An expansion turns formulas into target markings.
type expansion struct {
	ctx             context.Context
	problem         *petri.Problem
	equalsAsAtLeast bool
	counters        bool // use a counter place for every sum
	room            int  // entries that may still be written
	sums            int  // that have needed a counter
}

// Targets returns markings whose upward closure is the set that f describes.
// It may add counter places to p.
func Targets(ctx context.Context, p *petri.Problem, f *Formula, equalsAsAtLeast bool) ([]petri.Marking, error) {
	const room = 4 * sizes.MaxTargets
	targets, err := (&expansion{ctx, p, equalsAsAtLeast, false, room, 0}).expand(f, false)
	if errors.Is(err, ErrTooManyTargets) {
		return (&expansion{ctx, p, equalsAsAtLeast, true, room, 0}).expand(f, false)
	}
	return targets, err
}

func (x *expansion) expand(f *Formula, negated bool) ([]petri.Marking, error) {
	if x.ctx.Err() != nil {
		return nil, context.Cause(x.ctx)
	}
	switch f.Op {
	case "covers":
		return x.covers(f, negated)
	case "refused":
		return nil, f.Where(f.Refusal)
	case "not":
		return x.expand(f.Operands[0], !negated)
	case "and", "or":
		return x.connective(f.Operands, (f.Op == "and") != negated, negated)
	}
	targets, err := x.relation(f.Op, f.Term, negated)
	if negated && errors.Is(err, ErrNotUpwardClosed) {
		err = errNegationNotUpwardClosed
	}
	if err != nil {
		return nil, f.Where(err)
	}
	return targets, nil
}

func (x *expansion) covers(f *Formula, negated bool) ([]petri.Marking, error) {
	switch x.room -= len(f.covered); {
	case x.room < 0:
		return nil, ErrTooManyTargets
	case !negated:
		return []petri.Marking{f.covered}, nil
	case len(f.covered) == 0:
		return nil, nil
	}
	return nil, f.Where(errNegationNotUpwardClosed)
}

func (x *expansion) connective(operands []*Formula, all, negated bool) ([]petri.Marking, error) {
	var parts [][]petri.Marking
	var refusal error
	for _, operand := range operands {
		part, err := x.expand(operand, negated)
		switch {
		case errors.Is(err, ErrTooManyTargets) || err != nil && x.ctx.Err() != nil:
			return nil, err
		case err != nil && refusal == nil:
			refusal = err // It matters only if no constant settles the connective.
		case err != nil:
		case all && len(part) == 0, !all && len(part) == 1 && len(part[0]) == 0:
			return part, nil
		default:
			parts = append(parts, part)
		}
	}
	if refusal != nil {
		return nil, refusal
	}
	if all {
		return x.product(parts)
	}
	union := slices.Concat(parts...)
	if len(union) > sizes.MaxTargets {
		return nil, ErrTooManyTargets
	}
	return union, nil
}

// product returns the maximum of each choice of one marking from every part.
// It halves the list, so that a long conjunction is not copied once per atom.
func (x *expansion) product(parts [][]petri.Marking) ([]petri.Marking, error) {
	switch len(parts) {
	case 0:
		return []petri.Marking{nil}, nil
	case 1:
		return parts[0], nil
	}
	left, err := x.product(parts[:len(parts)/2])
	if err != nil {
		return nil, err
	}
	right, err := x.product(parts[len(parts)/2:])
	if err != nil {
		return nil, err
	}
	if len(left)*len(right) > sizes.MaxTargets {
		return nil, ErrTooManyTargets
	}
	var out []petri.Marking
	for _, a := range left {
		if x.ctx.Err() != nil {
			return nil, context.Cause(x.ctx)
		}
		// max(a,b) = a + max(0, b − a), the predecessor by a test of a.
		test := petri.Transition{Pre: a, Post: a}
		for _, b := range right {
			m, err := test.Cpre(nil, b)
			if err != nil {
				return nil, err
			}
			if x.room -= len(m); x.room < 0 {
				return nil, ErrTooManyTargets
			}
			out = append(out, m)
		}
	}
	return out, nil
}

// relation expands "t op 0".
func (x *expansion) relation(op string, t Term, negated bool) ([]petri.Marking, error) {
	if negated {
		op = map[string]string{">=": "<", ">": "<=", "<=": ">", "<": ">=", "=": "!=", "!=": "="}[op]
	}
	switch op {
	case ">=":
		return x.nonNegative(t)
	case ">":
		return x.nonNegative(Constant(-1).Add(t, 1))
	case "<=":
		return x.nonNegative(Term{}.Add(t, -1))
	case "<":
		return x.nonNegative(Constant(-1).Add(t, -1))
	case "!=":
		return x.connective([]*Formula{{Op: ">", Term: t, Where: asIs}, {Op: "<", Term: t, Where: asIs}}, false, false)
	}
	if positive, negative := t.signs(); !positive && !negative {
		return x.connective([]*Formula{{Op: ">=", Term: t, Where: asIs}, {Op: "<=", Term: t, Where: asIs}}, true, false)
	} else if !x.equalsAsAtLeast {
		return nil, ErrEquals
	} else if !positive {
		return x.relation("<=", t, false)
	}
	return x.nonNegative(t)
}

func asIs(err error) error { return err }

// signs reports whether some place counts for the term, and whether some counts against.
func (t Term) signs() (positive, negative bool) {
	for key, c := range t {
		positive = positive || key != constantKey && c.Sign() > 0
		negative = negative || key != constantKey && c.Sign() < 0
	}
	return positive, negative
}

// nonNegative expands "t ≥ 0".
func (x *expansion) nonNegative(t Term) ([]petri.Marking, error) {
	k := new(big.Int)
	if t[constantKey] != nil {
		k.Neg(t[constantKey])
	}
	switch positive, negative := t.signs(); {
	case !positive && k.Sign() > 0:
		return nil, nil
	case negative:
		return nil, ErrNotUpwardClosed
	case k.Sign() <= 0:
		return []petri.Marking{nil}, nil
	case !k.IsInt64():
		return nil, petri.ErrOverflow
	}
	var weights petri.Marking
	for _, place := range slices.Sorted(maps.Keys(t)) {
		if c := t[place]; place != constantKey && !c.IsInt64() {
			return nil, petri.ErrOverflow
		} else if place != constantKey && c.Sign() > 0 {
			weights = append(weights, petri.Entry{Place: place, Tokens: c.Int64()})
		}
	}
	return x.atLeast(weights, k.Int64())
}

func (x *expansion) atLeast(weights petri.Marking, k int64) ([]petri.Marking, error) {
	if x.sums > sizes.MaxCounters {
		return nil, fmt.Errorf("the target has more large sums than the limit of %d", sizes.MaxCounters)
	}
	expand := markings.AtLeast
	if x.counters {
		expand = markings.ByCounter
	}
	ways, err := expand(x.problem, weights, k)
	if len(ways) == 1 && len(weights) > 1 { // Spelled out, there is a way for each place.
		x.sums++
	}
	if x.room -= len(ways); x.room < 0 {
		return nil, ErrTooManyTargets
	}
	return ways, err
}
