// Package engine is the front door of the library. [Solve] reduces a problem,
// searches it, lifts the answer back and checks its proof. The other functions
// put the same parts to other uses. The work is done in the packages below this
// one: catalog declares the parts, pipeline runs them, and bound, survey and lab build on that.
//
// Every function may be called concurrently, also on the same problem. None
// changes its problem, and none leaves memory in Z3 or CLP behind. When the
// context ends they return within a second, with what they know so far.
package engine

import (
	"context"
	"errors"
	"strings"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

// A Verdict answers a coverability question.
type Verdict string

// Unknown means that the context ended first.
const (
	Coverable   Verdict = "coverable"
	Uncoverable Verdict = "uncoverable"
	Unknown     Verdict = "unknown"
)

// A Result is a verdict, its proof, and what it took.
type Result struct {
	Verdict Verdict `json:"verdict"`
	// Reason says why the verdict is Unknown, or why there is no proof.
	Reason string `json:"reason,omitempty"`
	// Proof speaks of the problem as it was given, and has passed proof.Check.
	Proof *proof.Proof `json:"-"`
	// RestsOn names, with commas, the reductions of yours that changed the problem and the invariants
	// of yours that pruned, if the verdict is Uncoverable and has no proof. It is right only if they are sound.
	RestsOn string `json:"rests_on,omitempty"`
	// Shortest says that no witness has fewer firings.
	Shortest bool `json:"shortest,omitempty"`
	// Technique names what gave the answer: "reduction", an order, or a
	// technique of the portfolio.
	Technique string `json:"technique,omitempty"`
	// DecidedBy says what decides the invariants, if the order is "rounds". See Pruning.
	DecidedBy string `json:"decided_by,omitempty"`

	Size     Size           `json:"size"`
	Reduced  *Size          `json:"reduced,omitempty"` // nil if the reductions did not finish
	Counters cover.Counters `json:"counters"`
	Seconds  Seconds        `json:"seconds"`
}

// A Size counts the parts of a problem.
type Size struct {
	Places      int `json:"places"`
	Transitions int `json:"transitions"`
	Targets     int `json:"targets"`
}

// SizeOf returns the size of p.
func SizeOf(p *petri.Problem) Size { return Size{len(p.Places), len(p.Transitions), len(p.Targets)} }

// Seconds gives the wall time of each phase.
type Seconds struct {
	Reduce float64 `json:"reduce"`
	Search float64 `json:"search"`
	Proof  float64 `json:"proof"` // to build it and to check it
}

// Solve decides whether a target of p is coverable. If ctx ends first, the
// verdict is Unknown and the error is nil. An error means bad options, a
// malformed problem, an overflow, or a proof that failed its check.
func Solve(ctx context.Context, p *petri.Problem, opts Options) (Result, error) {
	return SolveTransfers(ctx, &transfer.Problem{Problem: *p}, opts)
}

// SolveTransfers is Solve for a net that may have transfers. On such a net the invariants
// are those of p.Relaxed, and the proof has passed proof.CheckTransfers. A preset leaves
// out the parts that know only plain nets. To ask for one is an error that names it.
func SolveTransfers(ctx context.Context, p *transfer.Problem, opts Options) (Result, error) {
	plan, err := opts.planFor(p)
	if err = errors.Join(err, p.Validate()); err != nil {
		return Result{Verdict: Unknown}, err
	}
	size := SizeOf(&p.Problem)
	first, err := pipeline.SolveTransfers(ctx, p, plan)
	if err != nil || !first.Coverable || !opts.Shortest {
		return resultOf(size, plan, first), err
	}
	second, err := pipeline.SolveTransfers(ctx, p, plan.BreadthFirst())
	if err == nil && !second.Decided {
		first.Reason = "the witness may not be a shortest one: " + second.Reason
		return resultOf(size, plan, first), nil
	}
	if err == nil && !second.Coverable {
		return Result{Verdict: Unknown}, errors.New("internal error: the search for a shortest witness refutes a target that a checked witness covers")
	}
	result := resultOf(size, plan, second)
	result.Shortest = err == nil
	return result, err
}

func verdictOf(o pipeline.Outcome) Verdict {
	switch {
	case !o.Decided:
		return Unknown
	case o.Coverable:
		return Coverable
	}
	return Uncoverable
}

func resultOf(size Size, plan pipeline.Plan, o pipeline.Outcome) Result {
	r := Result{
		Verdict: verdictOf(o), Reason: o.Reason, Proof: o.Proof, Technique: o.Technique, Size: size, Counters: o.Counters,
		RestsOn: strings.Join(o.RestsOn, ","),
		Seconds: Seconds{o.Seconds[pipeline.Reducing], o.Seconds[pipeline.Searching], o.Seconds[pipeline.Proving]},
	}
	if !plan.BestFirst() {
		for _, inv := range plan.Invariants {
			r.DecidedBy = methods.Join(r.DecidedBy, inv.DecidedBy)
		}
	}
	if o.Reduced != nil {
		r.Reduced = new(SizeOf(o.Reduced))
	}
	return r
}
