package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

// CompareOptions say what to compare. The zero value is the paper's experiment
// on the net as given: I_S against I_C, both over the rationals.
type CompareOptions struct {
	Invariants []string
	// Reference steers the search, and is compared too. By default it is "ic"
	// if that is among the invariants, and otherwise the last of them.
	Reference string
	// Reductions are invariants that first remove the transitions they show to
	// be dead. Places and targets stay, so that every target is counted.
	Reductions  []string
	Unthrottled bool
	// Differences is the most markings to list on which the invariants differ.
	Differences int
	Progress    func(cover.Counters)
}

// A Comparison is what each invariant pruned in one search. Every count is of
// distinct markings, targets included.
type Comparison struct {
	Verdict Verdict `json:"verdict"`
	// Partial says that the search was cut short, for the given Reason.
	Partial    bool      `json:"partial"`
	Reason     string    `json:"reason,omitempty"`
	Reference  string    `json:"reference"`
	Invariants []Pruning `json:"invariants"`
	Rounds     []Round   `json:"rounds,omitempty"`
	// Differing counts the markings on which the invariants differ, and
	// Differences lists the first of them.
	Differing   int64        `json:"differing"`
	Differences []Difference `json:"differences,omitempty"`
}

// Pruning is the record of one invariant.
type Pruning struct {
	Name      string `json:"name"`
	Tested    int64  `json:"tested"`
	Pruned    int64  `json:"pruned"`
	Undecided int64  `json:"undecided"` // kept because the solver gave up
	Shared    int64  `json:"shared"`    // pruned by the reference too
	// Ratio is Shared over what the reference pruned, or nil if that is nothing.
	Ratio   *float64 `json:"ratio"`
	Seconds float64  `json:"seconds"` // wall time, to build it and to ask it
}

// A Round counts the candidates of one pass. Round 0 holds the targets.
type Round struct {
	Round  int64            `json:"round"`
	Tested int64            `json:"tested"`
	Pruned map[string]int64 `json:"pruned"` // by invariant
}

// A Difference is a marking that some of the invariants prune and others keep.
type Difference struct {
	Round    int64            `json:"round"`
	Marking  map[string]int64 `json:"marking"`
	PrunedBy []string         `json:"pruned_by"`
	KeptBy   []string         `json:"kept_by"`
}

// Validate reports options that Compare would refuse.
func (o CompareOptions) Validate() error {
	o = o.withDefaults()
	return known("invariant", invariantNames(), slices.Concat(o.Invariants, o.Reductions)...)
}

func (o CompareOptions) withDefaults() CompareOptions {
	if len(o.Invariants) == 0 {
		o.Invariants = []string{"is", "ic"}
	}
	if o.Reference == "" {
		if o.Reference = "ic"; !slices.Contains(o.Invariants, "ic") {
			o.Reference = o.Invariants[len(o.Invariants)-1]
		}
	}
	var distinct []string
	for _, name := range append(slices.Clip(o.Invariants), o.Reference) {
		if !slices.Contains(distinct, name) {
			distinct = append(distinct, name)
		}
	}
	o.Invariants = distinct
	return o
}

// Compare runs the paper's search once, pruned by the reference, and puts every
// candidate to every invariant. If ctx ends first, the comparison is partial.
func Compare(ctx context.Context, p *petri.Problem, opts CompareOptions) (Comparison, error) {
	plan, err := Options{Preset: "backward", Unthrottled: opts.Unthrottled, Progress: opts.Progress}.plan()
	if err = errors.Join(err, opts.Validate(), p.Validate()); err != nil {
		return Comparison{}, err
	}
	c := &panel{opts: opts.withDefaults(), job: newJob(p, plan, preprocess.Start(p)), kept: map[string]bool{}}
	c.tally.Reference = c.opts.Reference
	for _, name := range c.opts.Invariants {
		c.tally.Invariants = append(c.tally.Invariants, Pruning{Name: name})
	}
	c.job.retest, c.job.plan.Custom = true, c.convene
	result, err := c.job.run(ctx)
	return c.conclude(result), err
}

// A panel is the invariant that a comparison searches with. It answers as the
// reference does, and notes what the others say.
type panel struct {
	opts    CompareOptions
	job     *job
	members []cover.Invariant
	kept    map[string]bool // by marking, so that each counts once

	mu        sync.Mutex // guards the rest, which is read if the job is abandoned
	tally     Comparison
	concluded bool
}

// convene builds the invariants, on the net without its dead transitions.
func (c *panel) convene(ctx context.Context, _ *petri.Problem) (cover.Invariant, error) {
	live := c.job.reduction
	for _, name := range c.opts.Reductions {
		inv, err := c.job.build(ctx, lookUp(name), live.Problem)
		if err == nil {
			_, err = live.ByInvariant(ctx, inv, false)
		}
		if err != nil {
			return nil, err
		}
	}
	for i, name := range c.opts.Invariants {
		start := time.Now()
		inv, err := c.job.build(ctx, lookUp(name), live.Problem)
		if err != nil {
			// Not wrapped: a search goes on without an invariant that is too large.
			return nil, errors.Join(context.Cause(ctx), errors.New(name+": "+err.Error()))
		}
		c.members = append(c.members, inv)
		c.update(func(t *Comparison) { t.Invariants[i].Seconds = time.Since(start).Seconds() })
	}
	return c, nil
}

func (c *panel) update(change func(*Comparison)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.concluded {
		change(&c.tally)
	}
}

// A vote is what one invariant says of one marking.
type vote struct {
	prunes, undecided bool
	seconds           float64
}

// Contains implements cover.Invariant. A marking counts only once every
// invariant has answered, so that a partial comparison is still fair.
func (c *panel) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	key := string(markings.AppendKey(nil, m))
	if kept, seen := c.kept[key]; seen {
		return kept, nil
	}
	votes := map[string]vote{}
	for i, inv := range c.members {
		start := time.Now()
		in, err := inv.Contains(ctx, m)
		if err != nil && !errors.Is(err, cover.ErrUndecided) {
			return false, err
		}
		votes[c.opts.Invariants[i]] = vote{!in && err == nil, err != nil, time.Since(start).Seconds()}
	}
	for _, name := range []string{"ic", "ic-int", "ic-poly"} {
		if v, asked := votes[name]; asked && !v.prunes && !v.undecided && (votes["is"].prunes || votes["lp"].prunes) {
			return false, fmt.Errorf("internal error: {%s} is in I_C and not in I_S", c.job.problem.Describe(m, "="))
		}
	}
	round := c.job.counters().Rounds
	c.update(func(t *Comparison) { c.count(t, round, m, votes) })
	c.kept[key] = !votes[c.opts.Reference].prunes
	return c.kept[key], nil
}

func (c *panel) count(t *Comparison, round int64, m petri.Marking, votes map[string]vote) {
	if len(t.Rounds) == 0 || t.Rounds[len(t.Rounds)-1].Round != round {
		t.Rounds = append(t.Rounds, Round{Round: round, Pruned: map[string]int64{}})
	}
	current := &t.Rounds[len(t.Rounds)-1]
	current.Tested++
	d := Difference{Round: round}
	for i := range t.Invariants {
		p := &t.Invariants[i]
		v := votes[p.Name]
		p.Tested++
		p.Pruned += oneIf(v.prunes)
		p.Undecided += oneIf(v.undecided)
		p.Shared += oneIf(v.prunes && votes[t.Reference].prunes)
		p.Seconds += v.seconds
		current.Pruned[p.Name] += oneIf(v.prunes)
		if v.prunes {
			d.PrunedBy = append(d.PrunedBy, p.Name)
		} else {
			d.KeptBy = append(d.KeptBy, p.Name)
		}
	}
	if len(d.PrunedBy) > 0 && len(d.KeptBy) > 0 {
		if t.Differing++; len(t.Differences) < c.opts.Differences {
			d.Marking = c.job.problem.ByName(m)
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

func (c *panel) conclude(result Result) Comparison {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.concluded = true
	t := c.tally
	t.Verdict, t.Partial, t.Reason = result.Verdict, result.Verdict == Unknown, result.Reason
	if reference := t.Invariants[slices.Index(c.opts.Invariants, t.Reference)]; reference.Pruned > 0 {
		for i, p := range t.Invariants {
			ratio := float64(p.Shared) / float64(reference.Pruned)
			t.Invariants[i].Ratio = &ratio
		}
	}
	return t
}
