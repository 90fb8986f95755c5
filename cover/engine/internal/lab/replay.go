package lab

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
	"github.com/pcover/pcover/preprocess"
)

// FirstDepth is the least number of candidates at which a workload is looked at apart from
// its end. Each further depth is ten times the last.
const FirstDepth = 100

// Replay puts a workload to the invariants with no search. Of each candidate it reads the round
// and the marking.
//
// Costs can be compared only on the same markings, so a limit must not leave one invariant
// further on than another. A long workload is therefore replayed in passes, of which each starts
// afresh and goes ten times as deep. The recorder hears of the last that was finished.
//
// The CPU clock is that of the whole process, so nothing else in it should be at work.
func (e Experiment) Replay(ctx context.Context, p *transfer.Problem, workload []Candidate, r Recorder) error {
	var last atomic.Pointer[pass]
	_, err := limit.Await(ctx, func() (struct{}, error) { return struct{}{}, e.replay(ctx, p, workload, last.Store) })
	if finished := last.Load(); finished != nil {
		finished.report(r)
	}
	return err
}

// A pass is what the invariants have said of the first candidates of a workload.
type pass struct {
	candidates []Candidate
	costs      []Cost // by invariant
	unaudited  []string
}

func (p *pass) report(r Recorder) {
	for i, cost := range p.costs {
		r.Spent(i, cost)
	}
	for _, name := range p.unaudited {
		r.Unaudited(name)
	}
	for _, c := range p.candidates {
		r.Tested(c)
	}
}

func (e Experiment) replay(ctx context.Context, p *transfer.Problem, workload []Candidate, finished func(*pass)) error {
	counted, firsts := e.count(ctx, workload, e.Sample.reservoir(&p.Net))
	var unaudited []string
	audit := newAuditor(&p.Problem, e.Judge, func(name string) { unaudited = append(unaudited, name) })
	reduction := preprocess.Start(withTargetsOf(counted, *p.Relaxed()))
	var pool pipeline.Pool
	defer pool.Close()
	if err := cmp.Or(pool.Reduce(ctx, reduction, e.reductions(audit)), pool.Finish()); err != nil {
		return err
	}
	audited := 0
	for _, depth := range depthsOfPasses(len(counted)) {
		candidates, distinct := blank(counted[:depth], firsts, &reduction.Problem.Net, len(e.Invariants))
		costs, err := e.measureAll(ctx, reduction.Problem, distinct)
		for ; err == nil && audited < len(distinct); audited++ {
			err = cmp.Or(context.Cause(ctx), audit.checkAnswers(ctx, e.Invariants, *distinct[audited]))
		}
		if err != nil {
			return err
		}
		finished(&pass{candidates, costs, slices.Clone(unaudited)})
	}
	return nil
}

// depthsOfPasses leaves out a pass that would be nearly as long as the whole.
func depthsOfPasses(candidates int) []int {
	var depths []int
	for depth := FirstDepth; 2*depth <= candidates; depth *= 10 {
		depths = append(depths, depth)
	}
	return append(depths, candidates)
}

// count returns the candidates that count, and for each the position of the first with its
// marking. That is its own, except in the published measure. It stops early if ctx ends.
func (e Experiment) count(ctx context.Context, workload []Candidate, sample *reservoir) (counted []Candidate, firsts []int) {
	seen := map[string]int{}
	for _, c := range workload {
		if ctx.Err() != nil || e.MaxCandidates > 0 && int64(len(counted)) == e.MaxCandidates {
			break
		}
		key := string(markings.AppendKey(nil, c.Marking))
		if _, again := seen[key]; !again {
			seen[key], c.Slot = len(counted), sample.next()
		} else if e.Published == nil {
			continue
		}
		counted, firsts = append(counted, c), append(firsts, seen[key])
	}
	return counted, firsts
}

// blank returns copies of the candidates with room for the answers, and those of them that
// are to be asked. One that is counted again shares the answers of the first.
func blank(counted []Candidate, firsts []int, net *petri.Net, invariants int) (candidates []Candidate, distinct []*Candidate) {
	candidates = slices.Clone(counted)
	for k := range candidates {
		c := &candidates[k]
		c.Net, c.Answers = net, candidates[firsts[k]].Answers
		if firsts[k] == k {
			c.Answers, distinct = make([]Answer, invariants), append(distinct, c)
		}
	}
	return candidates, distinct
}

// withTargetsOf gives the problem the targets of the search that made the workload, if they
// are in it, since an invariant may treat those in a way of its own.
func withTargetsOf(workload []Candidate, p petri.Problem) *petri.Problem {
	var targets []petri.Marking
	for _, c := range workload {
		if c.Round == 0 {
			targets = append(targets, c.Marking)
		}
	}
	if targets != nil {
		p.Targets = targets
	}
	return &p
}
