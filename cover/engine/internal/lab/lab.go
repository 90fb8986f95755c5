// Package lab compares invariants on a workload, which is a list of candidate markings.
//
// Run makes the workload: it runs the paper's search once, pruned by the reference, and
// puts every candidate to all the invariants. Replay takes a workload that was stored, and
// puts the whole of it to one invariant after another, so that each is timed alone.
// Neither trusts an invariant: see audit.go.
package lab

import (
	"context"
	"errors"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// An Experiment says what to compare, and who is told what happens.
type Experiment struct {
	Invariants []pipeline.Invariant
	Reference  int // the index of the one that steers
	// Reductions first remove the transitions that they show to be dead.
	Reductions []pipeline.Invariant
	Throttle   bool
	// MaxCandidates, if positive, bounds the workload. A search that has more ends with ErrBounded.
	MaxCandidates int64
	// Sample, if set, spares the exact invariant most candidates. It must not be the reference.
	Sample Sample
	// Published, if set, makes the experiment that of the original ICover.
	Published *FirstTest
	// Judge decides whether a marking is coverable.
	Judge    pipeline.Plan
	Progress func(cover.Counters)
}

// A FirstTest is I_C as the original tools put the targets to it, before they search.
type FirstTest struct{ ForFew, ForMany pipeline.Invariant }

// fewTargets is the most that count as few.
const fewTargets = 10

// A Recorder is told what happens, even after Run has given up on a slow solver.
type Recorder interface {
	// Spent reports a cost that belongs to no one candidate.
	Spent(invariant int, cost Cost)
	// FirstTest says whether that has refuted the targets.
	FirstTest(refuted bool)
	Tested(Candidate)
	// Unaudited says that the judge could not confirm what an invariant pruned.
	Unaudited(invariant string)
}

// An Answer is what an invariant says of a marking.
type Answer int8

// A search keeps a marking that is undecided.
const (
	Keeps Answer = iota
	Prunes
	Undecided
	// Unasked is the answer of an exact invariant outside the sample.
	Unasked
)

// A Candidate is a marking that every invariant has answered for, so that a
// comparison which is cut short is still fair.
type Candidate struct {
	Round   int64
	Net     *petri.Net
	Marking petri.Marking
	// Slot is its place in the sample, from which it ousts an earlier candidate, or NotSampled.
	Slot int64
	// These are by invariant. Whys holds their comments, and is nil if there is none.
	// Costs is nil in a replay, and for a marking that is counted again.
	Answers []Answer
	Whys    []string
	Costs   []Cost
}

// Why returns the comment of an invariant on the candidate, or "".
func (c Candidate) Why(invariant int) string {
	if c.Whys == nil {
		return ""
	}
	return c.Whys[invariant]
}

// A Cost is time in an invariant: wall time in a search, and CPU time in a replay.
type Cost struct {
	Building, Testing time.Duration
	// Pipe is the part of Testing that went to talking to plugins.
	Pipe time.Duration
}

// ErrBounded ends a search at MaxCandidates.
var ErrBounded = errors.New("the search has reached its bound on candidates")

// errRefuted ends an experiment at its first test.
var errRefuted = errors.New("the first test has refuted the targets")

// Run makes the experiment on a valid problem. The error may be an *Unsound. The auditor
// knows only plain nets, so with transfers no invariant may be Foreign or Exact.
func (e Experiment) Run(ctx context.Context, p *transfer.Problem, r Recorder) (pipeline.Outcome, error) {
	c := &comparer{
		Experiment: e, recorder: r, auditor: newAuditor(&p.Problem, e.Judge, r.Unaudited),
		sample: e.Sample.reservoir(&p.Net), answers: map[string][]Answer{},
	}
	plan := pipeline.Plan{Reductions: e.reductions(c.auditor), Invariants: []pipeline.Invariant{{Build: c.build}}, Progress: e.Progress, Rounds: cover.Search{
		Throttle: e.Throttle, Retest: true, Recount: e.Published != nil, Observe: func(count cover.Counters) { c.round = count.Rounds },
	}}
	outcome, err := pipeline.SolveTransfers(ctx, p, plan)
	switch {
	case errors.Is(err, errRefuted) || e.Published != nil && outcome.Decided && len(outcome.Reduced.Targets) == 0:
		r.FirstTest(true)
		return pipeline.Outcome{Decided: true}, nil
	case outcome.Coverable && p.IsPlain():
		err = c.auditor.checkRun(outcome.Proof.Witness)
	}
	return outcome, err
}

func (e Experiment) reductions(a *auditor) []pipeline.Reduction {
	var steps []pipeline.Reduction
	for _, inv := range e.Reductions {
		steps = append(steps, pipeline.Reduction{By: a.guard(inv), KeepsTargets: e.Published == nil})
	}
	return steps
}
