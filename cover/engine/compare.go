package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/catalog"
	"github.com/pcover/pcover/cover/engine/internal/lab"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

// CompareOptions say what to compare. The zero value counts the distinct markings
// that I_S and I_C prune, both over the rationals, on the net as given.
type CompareOptions struct {
	// Invariants are names of those built in, of Own, or intersections: "pairs+is".
	Invariants []string
	Own        []Invariant
	// Published counts as the original ICover's mode "comp" does. After sign
	// analysis, unless Reductions is not nil, a first test puts the targets to I_C.
	// If one passes, "ic-int" steers a search that counts no target, and counts a
	// marking in every round that it comes up in.
	Published bool
	// Reference steers the search, and is compared too. By default it is "ic"
	// if that is among the invariants, and otherwise the last of them.
	Reference string
	// Reductions are invariants that first remove the transitions they show to
	// be dead. Places and targets stay, so that every target is counted.
	Reductions  []string
	Unthrottled bool
	// MaxCandidates, if positive, ends the search after so many candidates. Unlike a limit on
	// time, that gives the same counts on every machine.
	MaxCandidates int64
	// Sample, if positive, has "exact" judge only a uniform sample of so many candidates, which
	// Seed draws. Then it cannot be the reference.
	Sample, Seed int64
	// Differences is the most markings to list on which the invariants differ.
	Differences int
	// Smallest is the most markings to keep for each pair in Comparison.Smallest.
	Smallest int
	// Budget is the counted work in which the solver must decide a marking, for
	// "exact" and to confirm what Own prune. Zero is a second.
	Budget time.Duration
	// Candidate, if set, is called for each marking that is counted.
	Candidate func(Candidate)
	Progress  func(cover.Counters)
}

// A Comparison is what each invariant pruned in one search.
type Comparison struct {
	Verdict Verdict `json:"verdict"`
	// Size is that of the problem as it was given.
	Size *Size `json:"size,omitempty"`
	// Partial says that the search was cut short, for the given Reason.
	Partial bool   `json:"partial"`
	Reason  string `json:"reason,omitempty"`
	// MaxCandidates is that of the options. Bounded says that it, and not a limit on time or
	// memory, has cut the search short.
	MaxCandidates int64 `json:"max_candidates,omitempty"`
	Bounded       bool  `json:"bounded,omitempty"`
	// Sample and Seed are those of the options, if "exact" has judged a sample. Its Pruning, and
	// its entries in Beyond, then count only the candidates in the sample, and Rounds leave it out.
	Sample int64 `json:"sample,omitempty"`
	Seed   int64 `json:"seed,omitempty"`
	// Replayed says that the candidates were given, so that there was no search and is no
	// verdict. Each invariant was then timed alone, in CPU time with its helper processes.
	Replayed bool `json:"replayed,omitempty"`
	// RestsOn names an invariant of yours that has steered the search to Uncoverable by
	// a pruning that the solver could not confirm. The verdict is wrong if that is unsound.
	RestsOn string `json:"rests_on,omitempty"`
	// Measure is "published", or else every count is of distinct markings, targets included.
	Measure string `json:"measure,omitempty"`
	// FirstTest is "refuted" or "passed" for the published measure, once it has ended.
	FirstTest  string    `json:"first_test,omitempty"`
	Reference  string    `json:"reference"`
	Invariants []Pruning `json:"invariants"`
	Rounds     []Round   `json:"rounds,omitempty"`
	// Differing counts the markings on which the invariants differ, and
	// Differences lists the first of them.
	Differing   int64        `json:"differing"`
	Differences []Difference `json:"differences,omitempty"`
	// Beyond[a][b] counts the markings that a prunes and b does not.
	Beyond map[string]map[string]int64 `json:"beyond,omitempty"`
	// Smallest[a][b] lists those of them that have the fewest tokens, the earliest first in a tie.
	Smallest map[string]map[string][]Example `json:"smallest,omitempty"`
	// Depths has the counts among the first 100 candidates, the first 1,000 and so on, as far
	// as the workload goes.
	Depths  []Depth  `json:"depths,omitempty"`
	Unsound *Unsound `json:"unsound,omitempty"`
}

// An Example is a marking that an invariant prunes, with its comment if it has made one.
type Example struct {
	Marking map[string]int64 `json:"marking"`
	Why     string           `json:"why,omitempty"`
}

// A Depth counts the first candidates of a workload. The precision of an invariant on them
// is its entry in Shared over Uncoverable.
type Depth struct {
	Candidates int64 `json:"candidates"`
	// Pruned counts what each invariant prunes of them. It leaves out "exact" if there is a sample.
	Pruned map[string]int64 `json:"pruned"`
	// Judged is how many of them "exact" has judged: all, a uniform sample, or none if it is not
	// compared. Of those, it has left some Undecided, and has pruned the Uncoverable ones.
	Judged      int64 `json:"judged,omitempty"`
	Undecided   int64 `json:"undecided,omitempty"`
	Uncoverable int64 `json:"uncoverable,omitempty"`
	// Shared counts what each invariant prunes of the Uncoverable ones.
	Shared map[string]int64 `json:"shared,omitempty"`
}

// Pruning is the record of one invariant.
type Pruning struct {
	Name      string `json:"name"`
	Tested    int64  `json:"tested"`
	Pruned    int64  `json:"pruned"`
	Undecided int64  `json:"undecided"` // kept because the solver gave up
	Shared    int64  `json:"shared"`    // pruned by the reference too
	// Ratio is Shared over what the reference pruned of the Tested, or nil if that is nothing.
	Ratio   *float64 `json:"ratio"`
	Seconds float64  `json:"seconds"` // to build it and to ask it: wall time, unless Replayed
	// BuildSeconds is the part of that before the first test.
	BuildSeconds float64 `json:"build_seconds,omitempty"`
	// PipeSeconds is the part of the tests that this process spent on talking to plugins.
	PipeSeconds float64 `json:"pipe_seconds,omitempty"`
	// DecidedBy is "z3" for Z3 alone, "lp" for a checked LP that reuses solutions, "native",
	// "auto", "plugin", or "go" for one of Own. An intersection joins them by "+".
	DecidedBy string `json:"decided_by,omitempty"`
	// Unconfirmed counts what only your own invariants pruned, and the solver could
	// not decide within its budget.
	Unconfirmed int64  `json:"unconfirmed,omitempty"`
	Definition  string `json:"definition,omitempty"`
	SHA256      string `json:"sha256,omitempty"` // of a plugin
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
	// Why holds the comments of those that prune it, by name.
	Why map[string]string `json:"why,omitempty"`
}

// A Candidate is a marking that was put to every invariant.
type Candidate struct {
	Round   int64            `json:"round"`
	Marking map[string]int64 `json:"marking"`
	// Contains holds the answer of each invariant, which is nil if undecided. It has no entry for
	// "exact" if that was not asked.
	Contains map[string]*bool `json:"contains"`
	// Why holds the comments of those that prune it, by name.
	Why map[string]string `json:"why,omitempty"`
}

// Unsound is the error for an invariant that has pruned a coverable marking.
type Unsound struct {
	Invariant string           `json:"invariant"`
	Marking   map[string]int64 `json:"marking"`
	// Run covers the marking, from a start that gives the parametric places these
	// counts. It has passed proof.Check, and Witness is the same for programs.
	Run     string           `json:"run"`
	Start   map[string]int64 `json:"start,omitempty"`
	Witness *proof.Witness   `json:"-"`
}

func (u *Unsound) Error() string {
	list := func(counts map[string]int64) string {
		var entries []string
		for _, place := range slices.Sorted(maps.Keys(counts)) {
			entries = append(entries, fmt.Sprintf("%s=%d", place, counts[place]))
		}
		return "{" + strings.Join(entries, ", ") + "}"
	}
	message := fmt.Sprintf("the invariant %s is unsound: it prunes %s, which this run covers: %s", u.Invariant, list(u.Marking), u.Run)
	if len(u.Start) > 0 {
		message += ", from a start with " + list(u.Start)
	}
	return message
}

// Validate reports options that Compare would refuse.
func (o CompareOptions) Validate() error {
	_, err := o.experiment(nil)
	return err
}

func (o CompareOptions) experiment(p *transfer.Problem) (lab.Experiment, error) {
	e, err := catalog.Comparison{
		Invariants: o.Invariants, Reductions: o.Reductions, Reference: o.Reference, Published: o.Published,
		Sample: lab.Sample{Size: o.Sample, Seed: o.Seed}, Registry: registryOf(o.Own, o.Budget, p),
	}.Experiment()
	e.Throttle, e.MaxCandidates, e.Progress = !o.Unthrottled, o.MaxCandidates, o.Progress
	if o.MaxCandidates < 0 {
		err = errors.Join(err, fmt.Errorf("%w: the most candidates must be a positive number", ErrOptions))
	}
	return e, err
}

// Compare runs the paper's search once, pruned by the reference, and puts every
// candidate to every invariant. If ctx ends first, the comparison is partial.
//
// If an invariant prunes a marking that is known to be coverable, the error is an
// *Unsound, and the comparison holds no counts. What only your own invariants prune
// is put to the solver, so that it is known.
func Compare(ctx context.Context, p *petri.Problem, opts CompareOptions) (Comparison, error) {
	return CompareTransfers(ctx, &transfer.Problem{Problem: *p}, opts)
}

// CompareTransfers is Compare for a net that may have transfers. See SolveTransfers.
func CompareTransfers(ctx context.Context, p *transfer.Problem, opts CompareOptions) (Comparison, error) {
	e, err := opts.experiment(p)
	if err = errors.Join(err, p.Validate()); err != nil {
		return Comparison{}, err
	}
	t := newTally(e, opts, &p.Problem)
	outcome, err := e.Run(ctx, p, t)
	if errors.Is(err, lab.ErrBounded) {
		err = nil
	}
	return withoutCountsIfUnsound(p, t.close(outcome), err)
}

func withoutCountsIfUnsound(p *transfer.Problem, c Comparison, err error) (Comparison, error) {
	fault, ok := errors.AsType[*lab.Unsound](err)
	if !ok {
		return c, err
	}
	w := fault.Witness
	u := &Unsound{fault.Invariant, p.ByName(w.Target), runs.Text(w.Steps, func(t int) string { return p.Transitions[t].Name }), p.ByName(w.Initial), w}
	return Comparison{
		Verdict: Unknown, Size: c.Size, Partial: true, Reason: u.Error(), Measure: c.Measure, Reference: c.Reference, Invariants: []Pruning{}, Unsound: u,
	}, u
}
