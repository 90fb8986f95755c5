package engine

import (
	"fmt"
	"slices"
	"sync"

	"github.com/pcover/pcover/cover/engine/internal/lab"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/petri"
)

// A tally makes a Comparison of the candidates. Once it is closed it ignores them,
// as they come from a search that was given up.
type tally struct {
	opts             CompareOptions
	reference, exact int // indexes of invariants; exact is -1 if it is not compared

	mu sync.Mutex // guards the rest
	Comparison
	counts    *lab.Counts
	smallest  *lab.Smallest
	nextDepth int64
	closed    bool
}

func newTally(e lab.Experiment, opts CompareOptions, p *petri.Problem) *tally {
	t := &tally{
		opts: opts, reference: e.Reference, exact: e.Exact(),
		counts: e.NewCounts(), smallest: e.NewSmallest(opts.Smallest), nextDepth: lab.FirstDepth,
	}
	t.Size = new(SizeOf(p))
	t.Reference = e.Invariants[e.Reference].Name
	t.Measure, t.MaxCandidates = "distinct", opts.MaxCandidates
	t.Sample, t.Seed = e.Sample.Size, e.Sample.Seed
	if opts.Published {
		t.Measure = "published"
	}
	for _, inv := range e.Invariants {
		pruning := Pruning{Name: inv.Name, Definition: inv.Description, DecidedBy: inv.DecidedBy}
		if i := slices.IndexFunc(opts.Own, func(own Invariant) bool { return own.Name == inv.Name }); i >= 0 {
			pruning.SHA256 = opts.Own[i].SHA256
		}
		t.Invariants = append(t.Invariants, pruning)
	}
	return t
}

func (t *tally) update(change func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.closed {
		change()
	}
}

func (t *tally) Spent(invariant int, cost lab.Cost) {
	t.update(func() { t.Invariants[invariant].add(cost) })
}

func (p *Pruning) add(cost lab.Cost) {
	p.Seconds += (cost.Building + cost.Testing).Seconds()
	p.BuildSeconds += cost.Building.Seconds()
	p.PipeSeconds += cost.Pipe.Seconds()
}

func (t *tally) FirstTest(refuted bool) {
	result := "passed"
	if refuted {
		result = "refuted"
	}
	t.update(func() { t.Comparison.FirstTest = result })
}

func (t *tally) Unaudited(invariant string) {
	t.update(func() {
		if invariant == t.Reference || slices.Contains(t.opts.Reductions, invariant) {
			t.RestsOn = invariant
		}
		if i := slices.IndexFunc(t.Invariants, func(p Pruning) bool { return p.Name == invariant }); i >= 0 {
			t.Invariants[i].Unconfirmed++
		}
	})
}

func (t *tally) Tested(c lab.Candidate) {
	t.update(func() {
		for i, cost := range c.Costs {
			t.Invariants[i].add(cost)
		}
		t.counts.Add(c)
		t.smallest.Add(c)
		t.addToRound(c)
		t.addDifference(c)
		if t.counts.Tested[t.reference] == t.nextDepth {
			t.Depths = append(t.Depths, t.depth())
			t.nextDepth *= 10
		}
		if t.opts.Candidate != nil {
			t.opts.Candidate(t.candidate(c))
		}
	})
}

// seesAll reports whether an invariant is asked about every candidate.
func (t *tally) seesAll(invariant int) bool { return t.Sample == 0 || invariant != t.exact }

func (t *tally) candidate(c lab.Candidate) Candidate {
	contains := map[string]*bool{}
	for i, answer := range c.Answers {
		switch answer {
		case lab.Keeps, lab.Prunes:
			contains[t.Invariants[i].Name] = new(answer == lab.Keeps)
		case lab.Undecided:
			contains[t.Invariants[i].Name] = nil
		}
	}
	return Candidate{c.Round, c.Net.ByName(c.Marking), contains, t.comments(c)}
}

func (t *tally) comments(c lab.Candidate) map[string]string {
	if c.Whys == nil {
		return nil
	}
	byName := map[string]string{}
	for i, why := range c.Whys {
		if why != "" {
			byName[t.Invariants[i].Name] = why
		}
	}
	return byName
}

// enter returns the counts of a round, which is the current one or the next.
func (t *tally) enter(round int64) *Round {
	if len(t.Rounds) == 0 || t.Rounds[len(t.Rounds)-1].Round != round {
		pruned := map[string]int64{}
		for i, p := range t.Invariants {
			if t.seesAll(i) {
				pruned[p.Name] = 0
			}
		}
		t.Rounds = append(t.Rounds, Round{Round: round, Pruned: pruned})
	}
	return &t.Rounds[len(t.Rounds)-1]
}

func (t *tally) addToRound(c lab.Candidate) {
	round := t.enter(c.Round)
	round.Tested++
	for i, answer := range c.Answers {
		if answer == lab.Prunes && t.seesAll(i) {
			round.Pruned[t.Invariants[i].Name]++
		}
	}
}

func (t *tally) addDifference(c lab.Candidate) {
	d := Difference{Round: c.Round}
	for i, answer := range c.Answers {
		switch answer {
		case lab.Prunes:
			d.PrunedBy = append(d.PrunedBy, t.Invariants[i].Name)
		case lab.Keeps, lab.Undecided:
			d.KeptBy = append(d.KeptBy, t.Invariants[i].Name)
		}
	}
	if len(d.PrunedBy) == 0 || len(d.KeptBy) == 0 {
		return
	}
	t.Differing++
	if len(t.Differences) < t.opts.Differences {
		d.Marking, d.Why = c.Net.ByName(c.Marking), t.comments(c)
		t.Differences = append(t.Differences, d)
	}
}

// depth returns the counts so far.
func (t *tally) depth() Depth {
	d := Depth{Candidates: t.counts.Tested[t.reference], Pruned: map[string]int64{}}
	for i, p := range t.Invariants {
		if t.seesAll(i) {
			d.Pruned[p.Name] = t.counts.Pruned[i]
		}
	}
	if t.exact < 0 {
		return d
	}
	d.Judged, d.Undecided, d.Uncoverable = t.counts.Tested[t.exact], t.counts.Undecided[t.exact], t.counts.Pruned[t.exact]
	d.Shared = map[string]int64{}
	for i, p := range t.Invariants {
		d.Shared[p.Name] = t.counts.Shared(t.exact, i)
	}
	return d
}

func (t *tally) close(outcome pipeline.Outcome) Comparison {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.closed = true
	t.Verdict, t.Partial, t.Reason = verdictOf(outcome), !outcome.Decided, outcome.Reason
	if t.Replayed {
		t.Partial = t.Reason != ""
	} else if t.Partial && t.MaxCandidates > 0 && t.counts.Tested[t.reference] == t.MaxCandidates {
		// The counts are the same if a limit came while the search looked for one more.
		t.Bounded, t.Reason = true, fmt.Sprintf("the bound of %d candidates", t.MaxCandidates)
	}
	if t.Verdict != Uncoverable { // A witness has been checked.
		t.RestsOn = ""
	}
	if t.opts.Published && outcome.Decided && outcome.Counters.Rounds > 0 {
		t.enter(outcome.Counters.Rounds) // The last may have had no candidate.
	}
	t.Beyond, t.Smallest = map[string]map[string]int64{}, map[string]map[string][]Example{}
	for i := range t.Invariants {
		t.total(i)
		t.compareWithOthers(i)
	}
	return t.Comparison
}

func (t *tally) total(i int) {
	p := &t.Invariants[i]
	p.Tested, p.Pruned, p.Undecided = t.counts.Tested[i], t.counts.Pruned[i], t.counts.Undecided[i]
	p.Shared = t.counts.Shared(i, t.reference)
	if whole := p.Shared + t.counts.Beyond[t.reference][i]; whole > 0 {
		p.Ratio = new(float64(p.Shared) / float64(whole))
	}
}

func (t *tally) compareWithOthers(i int) {
	beyond, examples := map[string]int64{}, map[string][]Example{}
	for k, other := range t.Invariants {
		if k == i {
			continue
		}
		beyond[other.Name] = t.counts.Beyond[i][k]
		for _, c := range t.smallest.Of(i, k) {
			examples[other.Name] = append(examples[other.Name], Example{c.Net.ByName(c.Marking), c.Why(i)})
		}
	}
	t.Beyond[t.Invariants[i].Name] = beyond
	if len(examples) > 0 {
		t.Smallest[t.Invariants[i].Name] = examples
	}
}
