package engine

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/pcover/pcover/cover/engine/internal/survey"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A Property is one that a whole net has or lacks.
type Property string

// The properties.
const (
	Bounded   Property = "bounded"    // every place has a bound
	Safe      Property = "safe"       // no place ever holds two tokens
	QuasiLive Property = "quasi-live" // every transition can fire
	Stable    Property = "stable"     // some place never changes
)

// AnalyzeOptions narrow an analysis. The zero value asks for the bound of each place, and
// of each transition whether it can fire. Every property follows from those.
type AnalyzeOptions struct {
	// Only, if set, asks for no more than decides this property.
	Only Property
	// Places, if not nil, asks only for the bounds of these.
	Places []int
	// Each, if positive, is the most time for one place or transition. Work that serves
	// several counts for each in equal parts.
	Each time.Duration
	// Jobs, Without and Log are as in Options.
	Jobs    int
	Without []string
	Log     *slog.Logger
	// Settled, if set, is told of exact bounds while the analysis goes on, each after a check
	// of its proof. Those checks take time, and the result has all bounds anyway.
	Settled func(proof.Bound)
}

// An Analysis is what is known of a whole net.
type Analysis struct {
	// Proof holds the claims, and has passed proof.Check.
	Proof *proof.Analysis
	// Reason says why something that was asked for is still open, if it is.
	Reason string
	// Techniques names those that have found something, with spaces between them.
	Techniques string
}

// Analyze answers questions about all of p's net together. Its targets are ignored. If
// ctx ends first, it checks and returns what it has, which on a large net can take a second or two.
func Analyze(ctx context.Context, p *petri.Problem, opts AnalyzeOptions) (Analysis, error) {
	session, err := NewSession(p, Options{Jobs: opts.Jobs, Without: opts.Without, Log: opts.Log})
	if err != nil {
		return Analysis{}, err
	}
	task := session.task()
	task.Places = slices.Compact(slices.Sorted(slices.Values(opts.Places)))
	task.Each = opts.Each
	if opts.Settled != nil {
		task.Settled = func(b proof.Bound, _ string) { opts.Settled(b) }
	}
	if slices.ContainsFunc(task.Places, func(place int) bool { return place < 0 || place >= len(p.Places) }) || opts.Places != nil && opts.Only != "" {
		err = fmt.Errorf("%w: Places must be places of the net, and cannot go with Only", ErrOptions)
	}
	for place := 0; place < len(p.Places) && opts.Places == nil; place++ {
		if !p.IsComplement(place) {
			task.Places = append(task.Places, place)
		}
	}
	switch opts.Only {
	case "":
		task.Transitions = opts.Places == nil
	case Bounded:
		task.Narrow = survey.ForBoundedness
	case Safe:
		task.Narrow = survey.ForSafety
	case QuasiLive:
		task.Places, task.Transitions, task.Narrow = nil, true, survey.ForQuasiLiveness
	case Stable:
		task.Places, task.Transitions, task.Narrow = nil, true, survey.ForStability
	default:
		err = fmt.Errorf("%w: unknown property %q", ErrOptions, opts.Only)
	}
	if err = errors.Join(err, p.Validate()); err != nil {
		return Analysis{}, err
	}
	found, err := survey.Analyze(ctx, task)
	return Analysis(found), err
}

// Of reports what the claims of an analysis of p say of the property.
func (property Property) Of(p *petri.Problem, a *proof.Analysis) (holds, known bool) {
	switch k := survey.KnowledgeOf(p, a); property {
	case Bounded:
		return k.Bounded()
	case Safe:
		return k.Safe()
	case QuasiLive:
		return k.QuasiLive()
	case Stable:
		return k.Stable()
	}
	return false, false
}
