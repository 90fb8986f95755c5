package format

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
)

var (
	errNotUpwardClosed         = errors.New("it is not upward closed, so this is not a coverability question")
	errNegationNotUpwardClosed = errors.New("its negation is not upward closed, so this is not a coverability question")
	errEquals                  = errors.New(`"=" in a target asks for reachability, not coverability; ` +
		`give --equals-as-at-least to read it as ">="`)
	errTooManyTargets = fmt.Errorf("the target has more alternatives than the limit of %d, or is too large to spell out", maxTargets)
)

// A formula is a condition on markings, in whichever syntax it came.
type formula struct {
	op       string     // "and", "or", "not", "refused", "covers", or a relation such as ">="
	operands []*formula // of a connective
	term     term       // of a relation, which compares it with 0
	covered  petri.Marking
	refusal  error
	where    func(error) error // adds the position of an atom to an error
}

// A term is a linear expression. Its constant has the key constantKey.
type term map[int]*big.Int

const constantKey = -1

func constant(n int64) term { return term{constantKey: big.NewInt(n)} }

func variable(place int) term { return term{place: big.NewInt(1)} }

// add adds factor·other to t, and returns t.
func (t term) add(other term, factor int64) term {
	for key, c := range other {
		if t[key] == nil {
			t[key] = new(big.Int)
		}
		t[key].Add(t[key], new(big.Int).Mul(c, big.NewInt(factor)))
	}
	return t
}

func truth(value bool) *formula {
	if value {
		return &formula{op: "and"}
	}
	return &formula{op: "or"}
}

func negation(f *formula) *formula { return &formula{op: "not", operands: []*formula{f}} }

// covering is the formula "m is covered", such as "t can fire" for its guard.
func covering(m petri.Marking, where func(error) error) *formula {
	return &formula{op: "covers", covered: m, where: where}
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

// targetsOf returns markings whose upward closure is the set that f describes.
// It may add counter places to p.
func targetsOf(ctx context.Context, p *petri.Problem, f *formula, equalsAsAtLeast bool) ([]petri.Marking, error) {
	const room = 4 * maxTargets
	targets, err := (&expansion{ctx, p, equalsAsAtLeast, false, room, 0}).expand(f, false)
	if errors.Is(err, errTooManyTargets) {
		return (&expansion{ctx, p, equalsAsAtLeast, true, room, 0}).expand(f, false)
	}
	return targets, err
}

func (x *expansion) expand(f *formula, negated bool) ([]petri.Marking, error) {
	if x.ctx.Err() != nil {
		return nil, context.Cause(x.ctx)
	}
	switch f.op {
	case "covers":
		return x.covers(f, negated)
	case "refused":
		return nil, f.where(f.refusal)
	case "not":
		return x.expand(f.operands[0], !negated)
	case "and", "or":
		return x.connective(f.operands, (f.op == "and") != negated, negated)
	}
	targets, err := x.relation(f.op, f.term, negated)
	if negated && errors.Is(err, errNotUpwardClosed) {
		err = errNegationNotUpwardClosed
	}
	if err != nil {
		return nil, f.where(err)
	}
	return targets, nil
}

func (x *expansion) covers(f *formula, negated bool) ([]petri.Marking, error) {
	switch x.room -= len(f.covered); {
	case x.room < 0:
		return nil, errTooManyTargets
	case !negated:
		return []petri.Marking{f.covered}, nil
	case len(f.covered) == 0:
		return nil, nil
	}
	return nil, f.where(errNegationNotUpwardClosed)
}

func (x *expansion) connective(operands []*formula, all, negated bool) ([]petri.Marking, error) {
	var parts [][]petri.Marking
	var refusal error
	for _, operand := range operands {
		part, err := x.expand(operand, negated)
		switch {
		case errors.Is(err, errTooManyTargets) || err != nil && x.ctx.Err() != nil:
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
	if len(union) > maxTargets {
		return nil, errTooManyTargets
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
	if len(left)*len(right) > maxTargets {
		return nil, errTooManyTargets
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
				return nil, errTooManyTargets
			}
			out = append(out, m)
		}
	}
	return out, nil
}

// relation expands "t op 0".
func (x *expansion) relation(op string, t term, negated bool) ([]petri.Marking, error) {
	if negated {
		op = map[string]string{">=": "<", ">": "<=", "<=": ">", "<": ">=", "=": "!=", "!=": "="}[op]
	}
	switch op {
	case ">=":
		return x.nonNegative(t)
	case ">":
		return x.nonNegative(constant(-1).add(t, 1))
	case "<=":
		return x.nonNegative(term{}.add(t, -1))
	case "<":
		return x.nonNegative(constant(-1).add(t, -1))
	case "!=":
		return x.connective([]*formula{{op: ">", term: t, where: asIs}, {op: "<", term: t, where: asIs}}, false, false)
	}
	if positive, negative := t.signs(); !positive && !negative {
		return x.connective([]*formula{{op: ">=", term: t, where: asIs}, {op: "<=", term: t, where: asIs}}, true, false)
	} else if !x.equalsAsAtLeast {
		return nil, errEquals
	} else if !positive {
		return x.relation("<=", t, false)
	}
	return x.nonNegative(t)
}

func asIs(err error) error { return err }

// signs reports whether some place counts for the term, and whether some counts against.
func (t term) signs() (positive, negative bool) {
	for key, c := range t {
		positive = positive || key != constantKey && c.Sign() > 0
		negative = negative || key != constantKey && c.Sign() < 0
	}
	return positive, negative
}

// nonNegative expands "t ≥ 0".
func (x *expansion) nonNegative(t term) ([]petri.Marking, error) {
	k := new(big.Int)
	if t[constantKey] != nil {
		k.Neg(t[constantKey])
	}
	switch positive, negative := t.signs(); {
	case !positive && k.Sign() > 0:
		return nil, nil
	case negative:
		return nil, errNotUpwardClosed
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
	if x.sums > maxCounters {
		return nil, fmt.Errorf("the target has more large sums than the limit of %d", maxCounters)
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
		return nil, errTooManyTargets
	}
	return ways, err
}
