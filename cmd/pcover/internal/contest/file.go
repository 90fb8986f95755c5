package contest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

// Limits say what a property file may take. Zero is no limit.
type Limits struct {
	Each     time.Duration // for one property
	Deadline time.Time     // for all
	Memory   int64
	// Solver holds the options of a session.
	Solver engine.Options
	// AsProved reports each answer at once, and not in the order of the file.
	AsProved bool
}

// share returns the part of the time left for so many of so many properties, or 0.
func (l Limits) share(some, all int) time.Duration {
	if l.Deadline.IsZero() {
		return 0
	}
	return max(1, time.Until(l.Deadline)/time.Duration(all)*time.Duration(some))
}

type file struct {
	Limits
	net        *petri.Problem
	properties []format.Property
	session    *engine.Session
	answers    []Answer
	final      []bool

	report   func(Answer) error
	reported []bool
	err      error // the first of report
}

// flush reports the final answers that are due.
func (f *file) flush() {
	for i := 0; i < len(f.answers) && f.err == nil && (f.final[i] || f.AsProved); i++ {
		if f.final[i] && !f.reported[i] {
			f.answers[i].ID, f.reported[i] = f.properties[i].ID, true
			f.err = f.report(f.answers[i])
		}
	}
}

// File answers properties that were read for the net. It reports each in the order of
// the file, as soon as that allows, unless the limits have AsProved.
func File(ctx context.Context, net *petri.Problem, properties []format.Property, limits Limits, report func(Answer) error) error {
	session, err := engine.NewSession(net, limits.Solver)
	n := len(properties)
	f := &file{Limits: limits, net: net, properties: properties, session: session, report: report,
		answers: make([]Answer, n), final: make([]bool, n), reported: make([]bool, n)}
	if err == nil {
		err = f.bounds(ctx)
	}
	// What one property leaves of its share goes to the others, in a second pass.
	for pass := 1; pass <= 2; pass++ {
		for i := 0; i < n && err == nil; i++ {
			f.flush()
			if !f.final[i] && f.err == nil {
				err = f.decide(ctx, i, pass == 2)
			}
		}
	}
	if err == nil {
		f.flush()
	}
	return cmp.Or(err, f.err)
}

// bounds answers all the bounds together.
func (f *file) bounds(ctx context.Context) error {
	var sums []petri.Marking
	var asked []int // by sum: its property
	for i, property := range f.properties {
		if property.Sum != nil {
			sums, asked = append(sums, property.Sum), append(asked, i)
		}
	}
	if len(sums) == 0 {
		return nil
	}
	ctx, release := limit.Within(ctx, f.share(len(sums), len(f.properties)), f.Memory)
	defer release()
	conclude := func(sum int, found engine.Interval) {
		f.answers[asked[sum]], f.final[asked[sum]] = boundOf(found), true
	}
	opts := engine.BoundsOptions{Each: f.Each}
	if f.AsProved {
		opts.Settled = func(sum int, found engine.Interval) {
			conclude(sum, found)
			f.flush()
		}
	}
	intervals, err := f.session.Bounds(ctx, sums, opts)
	for sum, found := range intervals {
		conclude(sum, found)
	}
	return err
}

func boundOf(found engine.Interval) Answer {
	switch {
	case found.Unbounded:
		return Answer{value: "+inf", by: found.Techniques}
	case !found.HasUpper:
		return Answer{Why: fmt.Sprintf("%s; the bound is at least %d", found.Reason, found.Lower), Open: true}
	case found.Lower < found.Upper:
		return Answer{Why: fmt.Sprintf("%s; the bound is from %d to %d", found.Reason, found.Lower, found.Upper), Open: true}
	}
	return Answer{value: strconv.FormatInt(found.Lower, 10), by: found.Techniques}
}

// decide gives a reachability property its share of the time.
func (f *file) decide(ctx context.Context, i int, last bool) error {
	waiting := len(slices.DeleteFunc(slices.Clone(f.final[i:]), func(final bool) bool { return final }))
	turn := f.share(1, waiting)
	if turn == 0 || 0 < f.Each && f.Each <= turn {
		turn, last = f.Each, true
	}
	ctx, release := limit.Within(ctx, turn, f.Memory)
	defer release()
	answer, err := f.ask(ctx, f.properties[i])
	if errors.Is(err, petri.ErrOverflow) {
		answer, err = Answer{Why: err.Error(), Open: true}, nil
	}
	f.answers[i], f.final[i] = answer, last || !answer.Open
	return err
}

func (f *file) ask(ctx context.Context, property format.Property) (Answer, error) {
	q, err := property.Question(ctx)
	if err != nil {
		return Answer{Why: err.Error(), Open: ctx.Err() != nil}, nil //nolint:nilerr // That is the answer.
	}
	var result engine.Result
	if len(q.Places) == len(f.net.Places) {
		result, err = f.session.Solve(ctx, q.Targets)
	} else { // With its counters, it is another net.
		result, err = engine.Solve(ctx, q, f.Solver)
	}
	if result.Verdict == engine.Unknown {
		return Answer{Why: result.Reason, Open: true}, err
	}
	return Answer{value: truth((result.Verdict == engine.Coverable) == property.IfCoverable), by: result.Technique}, err
}
