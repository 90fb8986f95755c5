// Package contest answers the questions of the Model Checking Contest.
package contest

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

// An Examination asks many questions about one net.
type Examination struct {
	net     *petri.Problem
	opts    engine.Options
	session *engine.Session
}

// New prepares to answer properties that were read for the net.
func New(net *petri.Problem, opts engine.Options) (*Examination, error) {
	session, err := engine.NewSession(net, opts)
	return &Examination{net, opts, session}, err
}

// An Answer has either a value, which rests on checked proofs, or why it has none.
type Answer struct {
	value string
	Why   string
	// Open says that a limit ended the work.
	Open bool
}

// Line returns the answer as the contest wants it.
func (a Answer) Line(id string) string {
	if a.value == "" {
		return "FORMULA " + id + " CANNOT_COMPUTE\n"
	}
	return "FORMULA " + id + " " + a.value + " TECHNIQUES EXPLICIT STRUCTURAL_REDUCTION TOPOLOGICAL\n"
}

// Ask answers one property.
func (e *Examination) Ask(ctx context.Context, property format.Property) (a Answer, err error) {
	if property.Sum != nil {
		a, err = e.bound(ctx, property.Sum)
	} else {
		a, err = e.decide(ctx, property)
	}
	if errors.Is(err, petri.ErrOverflow) {
		return Answer{Why: err.Error(), Open: true}, nil
	}
	return a, err
}

func (e *Examination) decide(ctx context.Context, property format.Property) (Answer, error) {
	q, err := property.Question(ctx)
	if err != nil {
		return Answer{Why: err.Error(), Open: ctx.Err() != nil}, nil //nolint:nilerr // That is the answer.
	}
	var result engine.Result
	if len(q.Places) == len(e.net.Places) {
		result, err = e.session.Solve(ctx, q.Targets)
	} else { // With its counters, it is another net.
		result, err = engine.Solve(ctx, q, e.opts)
	}
	if result.Verdict == engine.Unknown {
		return Answer{Why: result.Reason, Open: true}, err
	}
	holds := (result.Verdict == engine.Coverable) == property.IfCoverable
	return Answer{value: strings.ToUpper(strconv.FormatBool(holds))}, err
}

func (e *Examination) bound(ctx context.Context, sum petri.Marking) (Answer, error) {
	switch b, err := e.session.Bound(ctx, sum); {
	case err != nil:
		return Answer{}, err
	case b.Unbounded != nil:
		return Answer{value: "+inf"}, nil
	case b.Settled():
		return Answer{value: strconv.FormatInt(b.Lower.Value, 10)}, nil
	case b.Upper != nil:
		return Answer{Why: fmt.Sprintf("%s; the bound is from %d to %d", b.Reason, b.Lower.Value, b.Upper.Value), Open: true}, nil
	default:
		return Answer{Why: fmt.Sprintf("%s; the bound is at least %d", b.Reason, b.Lower.Value), Open: true}, nil
	}
}
