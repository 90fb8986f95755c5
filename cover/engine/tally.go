package engine

import (
	"sync"

	"github.com/pcover/pcover/cover/engine/internal/lab"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
)

// A tally adds candidates up into a Comparison. Once it is closed it ignores them,
// as they come from a search that was given up.
type tally struct {
	opts      CompareOptions
	reference int

	mu sync.Mutex // guards the rest
	Comparison
	closed bool
}

func newTally(e lab.Experiment, opts CompareOptions) *tally {
	t := &tally{opts: opts, reference: e.Reference}
	t.Reference = e.Invariants[e.Reference].Name
	for _, inv := range e.Invariants {
		t.Invariants = append(t.Invariants, Pruning{Name: inv.Name})
	}
	return t
}

func (t *tally) built(invariant int, seconds float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.closed {
		t.Invariants[invariant].Seconds += seconds
	}
}

func (t *tally) tested(c lab.Candidate) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.closed {
		return
	}
	if len(t.Rounds) == 0 || t.Rounds[len(t.Rounds)-1].Round != c.Round {
		t.Rounds = append(t.Rounds, Round{Round: c.Round, Pruned: map[string]int64{}})
	}
	current := &t.Rounds[len(t.Rounds)-1]
	current.Tested++
	d := Difference{Round: c.Round}
	for i, answer := range c.Answers {
		p, prunes := &t.Invariants[i], answer == lab.Prunes
		p.Tested++
		p.Pruned += oneIf(prunes)
		p.Undecided += oneIf(answer == lab.Undecided)
		p.Shared += oneIf(prunes && c.Answers[t.reference] == lab.Prunes)
		p.Seconds += c.Seconds[i]
		if current.Pruned[p.Name] += oneIf(prunes); prunes {
			d.PrunedBy = append(d.PrunedBy, p.Name)
		} else {
			d.KeptBy = append(d.KeptBy, p.Name)
		}
	}
	if len(d.PrunedBy) > 0 && len(d.KeptBy) > 0 {
		if t.Differing++; len(t.Differences) < t.opts.Differences {
			d.Marking = c.Net.ByName(c.Marking)
			t.Differences = append(t.Differences, d)
		}
	}
}

func oneIf(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

func (t *tally) close(outcome pipeline.Outcome) Comparison {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.closed = true
	t.Verdict, t.Partial, t.Reason = verdictOf(outcome), !outcome.Decided, outcome.Reason
	if whole := t.Invariants[t.reference].Pruned; whole > 0 {
		for i, p := range t.Invariants {
			t.Invariants[i].Ratio = new(float64(p.Shared) / float64(whole))
		}
	}
	return t.Comparison
}
