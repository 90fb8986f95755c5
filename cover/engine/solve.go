// Package engine is the front door of the library. [Solve] reduces a problem,
// searches it, lifts the answer back and checks its proof. The other functions
// put the same parts to other uses.
//
// Every function may be called concurrently, also on the same problem. None
// changes its problem, and none leaves memory in Z3 or CLP behind. When the
// context ends they return within a second, with what they know so far.
package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/preprocess"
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
	// Shortest says that no witness has fewer firings.
	Shortest bool `json:"shortest,omitempty"`
	// Technique names what gave the answer: "reduction", an order, or a
	// technique of the portfolio.
	Technique string `json:"technique,omitempty"`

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
	plan, err := opts.plan()
	if err = errors.Join(err, p.Validate()); err != nil {
		return Result{Verdict: Unknown}, err
	}
	result, err := newJob(p, plan, preprocess.Start(p)).run(ctx)
	if err != nil || result.Verdict != Coverable || !opts.Shortest {
		return result, err
	}
	return shorten(ctx, p, plan, result)
}

// shorten searches again, breadth first, and with only those reductions that
// keep the length of runs.
func shorten(ctx context.Context, p *petri.Problem, plan plan, first Result) (Result, error) {
	plan.Order, plan.Unthrottled, plan.Reductions = "rounds", true, without(plan.Reductions, "omega")
	second, err := newJob(p, plan, preprocess.Start(p)).run(ctx)
	switch {
	case err != nil:
		return second, err
	case second.Verdict == Unknown:
		first.Reason = "the witness may not be a shortest one: " + second.Reason
		return first, nil
	}
	second.Shortest = true
	return second, nil
}

// A job is one question on its way through the phases.
type job struct {
	workshop
	plan      plan
	problem   *petri.Problem
	reduction *preprocess.Reduction
	// known, if set, holds the facts from earlier questions on the same net.
	known *evidence.Facts
	// unbounded, if set, lists places for which a pumping sequence is an answer.
	unbounded petri.Marking
	// retest is for cover.Search.
	retest bool
	// prepare, if set, is the first work of the job, and says how to finish.
	prepare func(context.Context) (finish func(), err error)

	mu      sync.Mutex // guards the rest, which is read if the job is abandoned
	result  Result
	phase   *float64
	started time.Time
}

func newJob(p *petri.Problem, plan plan, r *preprocess.Reduction) *job {
	return &job{plan: plan, problem: p, reduction: r, result: Result{Verdict: Unknown, Size: SizeOf(p)}}
}

func (j *job) counters() cover.Counters {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.result.Counters
}

func (j *job) update(change func(*Result)) {
	j.mu.Lock()
	defer j.mu.Unlock()
	change(&j.result)
}

// enter charges the time so far to the current phase, and starts the next.
func (j *job) enter(phase *float64) Result {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.phase != nil {
		*j.phase += time.Since(j.started).Seconds()
	}
	j.phase, j.started = phase, time.Now()
	return j.result
}

func (j *job) run(ctx context.Context) (Result, error) {
	if j.plan.Progress != nil {
		defer limit.Every(200*time.Millisecond, func() { j.plan.Progress(j.counters()) })()
	}
	_, err := limit.Await(ctx, func() (struct{}, error) {
		defer j.close()
		return struct{}{}, j.phases(ctx)
	})
	result := j.enter(nil)
	switch {
	case result.Verdict != Unknown:
	case ctx.Err() != nil && errors.Is(err, context.Cause(ctx)):
		result.Reason = context.Cause(ctx).Error()
	default:
		return result, err
	}
	return result, nil
}

func (j *job) phases(ctx context.Context) error {
	j.enter(&j.result.Seconds.Reduce)
	if j.prepare != nil {
		finish, err := j.prepare(ctx)
		if err != nil {
			return err
		}
		defer finish()
	}
	if err := j.reduce(ctx, j.reduction, j.plan.Reductions); err != nil {
		return err
	}
	reduced := SizeOf(j.reduction.Problem)
	j.update(func(r *Result) { r.Reduced = &reduced })

	j.enter(&j.result.Seconds.Search)
	found, err := j.search(ctx)
	if err != nil {
		return err
	}

	j.enter(&j.result.Seconds.Proof)
	evidence, lack, err := j.prove(ctx, found)
	if err == nil && evidence != nil {
		if err = proof.Check(ctx, j.problem, evidence); err != nil {
			err = fmt.Errorf("internal error: the proof failed its check: %w", err)
		}
	}
	if err != nil {
		return err
	}
	j.update(func(r *Result) {
		if r.Verdict = Uncoverable; found.Coverable {
			r.Verdict = Coverable
		}
		r.Proof, r.Reason, r.Technique = evidence, lack, found.by
	})
	j.enter(nil)
	return nil
}

// prove builds the proof of a finding, or says why there is none.
func (j *job) prove(ctx context.Context, found finding) (p *proof.Proof, lack string, err error) {
	if found.Coverable {
		steps, target := j.reduction.LiftRun(found.Steps, found.Target)
		if pumping := evidence.Pumping(j.problem, steps, j.unbounded); pumping != nil {
			return &proof.Proof{Pumping: pumping}, "", nil
		}
		witness, err := evidence.Witness(j.problem, steps, j.problem.Targets[target])
		return &proof.Proof{Witness: witness}, "", err
	}
	if !j.plan.Certify {
		return nil, "", nil
	}
	sources := j.reduction.LiftFacts(found.reasons...)
	if j.known != nil {
		sources = append([]cover.Explainer{j.known}, sources...)
	}
	var shortcut func() *proof.Certificate
	if slices.Contains(j.plan.Invariants, "lp") {
		shortcut = func() *proof.Certificate { return lp.Refute(ctx, j.problem) }
	}
	certificate, err := evidence.Certificate(ctx, j.problem, sources, shortcut)
	switch {
	case errors.Is(err, evidence.ErrUnexplained) && j.mayNotCertify:
		return nil, "there is no certificate, since the pruning cannot be put as markings and cuts: " + err.Error(), nil
	case errors.Is(err, evidence.ErrUnexplained):
		return nil, "", fmt.Errorf("internal error: %w", err)
	}
	return &proof.Proof{Certificate: certificate}, "", err
}
