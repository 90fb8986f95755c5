package solver

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/integer"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// pivotsPerTurn bounds one call of CLP, so that a hard LP does not hold up the
// other workers.
const pivotsPerTurn = 1000

// A worker is what a search has of its own: its turns, its counters, and its view of the invariants.
type worker struct {
	*net
	*cost.Meter
	task  *schedule.Task
	count cover.Counters
	cuts  cuts.Index
	// rejected holds the markings that Config.Others have pruned.
	rejected antichain.Trie
	program  *lp.Program      // built on first use
	lpWork   int64            // its part of Work
	guards   *markings.Guards // likewise
	// exactTooSlow is set once the exact simplex has passed its budget, so that it is not tried again.
	exactTooSlow bool
}

func newWorker(ctx context.Context, n *net) *worker {
	return &worker{net: n, Meter: cost.NewMeter(ctx, cost.Unlimited)}
}

func (w *worker) close() {
	if w.program != nil {
		w.program.Close()
	}
}

// enabledAt returns the transitions that m enables. The slice is valid until the next call.
func (w *worker) enabledAt(m petri.Marking) []int {
	if w.guards == nil {
		w.guards = markings.NewGuards(&w.Net, w.consumers)
	}
	enabled, looked := w.guards.Enabled(m)
	w.Work += cost.Arc * int64(looked)
	return enabled
}

// witnessAt returns an answer if m covers a target. It asks for the run only then.
func (w *worker) witnessAt(m petri.Marking, run func() []proof.Step) *cover.Answer {
	w.Work += cost.Lookup * int64(len(w.Targets))
	if target := slices.IndexFunc(w.Targets, m.Covers); target >= 0 {
		return &cover.Answer{Coverable: true, Target: target, Steps: run()}
	}
	return nil
}

// brokenCut returns a cut of any worker that m breaks, or nil.
func (w *worker) brokenCut(m petri.Marking) *proof.Cut {
	// It first copies the cuts that are new. The atomic count spares it the lock when there are none.
	if known := len(w.cuts.Cuts); int64(known) < w.cutCount.Load() {
		w.mu.Lock()
		for _, cut := range w.shared[known:] {
			w.cuts.Add(cut)
		}
		w.mu.Unlock()
	}
	before := w.cuts.Visits
	cut := w.cuts.Broken(m)
	w.Work += cost.Word * (w.cuts.Visits - before)
	return cut
}

// Explain implements cover.Explainer.
func (w *worker) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) {
	cut := w.brokenCut(m)
	return cover.Fact{Cut: cut}, cut != nil
}

// share gives a cut to all workers.
func (w *worker) share(cut proof.Cut) {
	w.count.Cuts++
	w.mu.Lock()
	defer w.mu.Unlock()
	w.shared = append(w.shared, cut)
	w.cutCount.Add(1)
}

// A marking meets the invariants twice: the cheap ones when it is generated, and the dear ones
// when it leaves the queue. It counts as tested once, at the first of those that has an invariant
// to ask. So with a user's invariant alone, the count is the number of questions that it gets.

// hasCheapTests reports whether every marking counts as tested when it is generated.
func (w *worker) hasCheapTests() bool { return w.cfg.Pairs != nil || w.cfg.LP }

// countPruned counts a marking that goes no further.
func (w *worker) countPruned() {
	w.count.Pruned++
	if !w.hasCheapTests() {
		w.count.Tested++
	}
}

// admits applies the cheap tests to a new marking. Only the places of changed
// are new since a marking that passed.
func (w *worker) admits(m, changed petri.Marking) bool {
	if w.hasCheapTests() {
		w.count.Tested++
	}
	pairs := w.cfg.Pairs
	w.Work += 2*cost.Lookup + cost.Arc*int64(len(m))
	if pairs != nil {
		w.Work += int64(len(m)) * int64(len(changed))
	}
	if pairs != nil && !pairs.Admits(m, changed) || w.brokenCut(m) != nil {
		w.countPruned()
		return false
	}
	return true
}

// othersAdmit applies the dearer tests: the triples, and the invariants that the user added. As in
// the paper's order, those are not asked about a marking above one that they have pruned.
func (w *worker) othersAdmit(ctx context.Context, m petri.Marking) (bool, error) {
	if w.rejected.Contains(m) {
		return false, nil
	}
	in := w.triplesAdmit(ctx, m)
	if in && len(w.cfg.Others) > 0 {
		var err error
		if in, err = w.askOthers(ctx, m); err != nil {
			return false, err
		}
	}
	if !in {
		w.countPruned()
	} else if !w.hasCheapTests() {
		w.count.Tested++
	}
	return in, nil
}

// askOthers puts m to the user's invariants, which need not be safe for two cores, and remembers it if they prune it.
func (w *worker) askOthers(ctx context.Context, m petri.Marking) (bool, error) {
	w.Work += cost.Test
	w.oneAtATime.Lock()
	defer w.oneAtATime.Unlock()
	in, err := w.cfg.Others.Contains(ctx, m)
	if !in && err == nil {
		w.rejected.Add(m, 0) // The id is of no use here.
	}
	return in, err
}

// untilLP returns the work that is still to pass before the worker uses the LP. CLP's process
// starts only when the other techniques have had a try, since that start takes longer than most questions.
func (w *worker) untilLP() int64 {
	if w.cfg.OneOfMany {
		return 0
	}
	return w.task.Share*cost.LPDelay - w.Work
}

// solve runs the LP from start to m for one turn. The first call waits until the LP is due, and builds it.
func (w *worker) solve(ctx context.Context, start, m petri.Marking) (lp.Result, error) {
	if w.program == nil {
		if wait := w.untilLP(); wait > 0 && !w.task.Wait(wait) {
			return lp.Result{Status: lp.Undecided}, nil
		}
		program, err := lp.New(ctx, w.Problem, &w.helper, w.Meter)
		if err != nil {
			return lp.Result{}, err
		}
		w.program = program
	}
	before := w.Work
	result := w.program.SolveFrom(start, m, pivotsPerTurn)
	w.lpWork += w.Work - before
	if result.Status != lp.Unfinished {
		w.count.LPs++
	}
	return result, nil
}

// refute is solve from the start, for pruning: it shares the cut it gets. Large weights
// or counts defeat floating point, and the exact simplex then takes over.
func (w *worker) refute(ctx context.Context, m petri.Marking) (lp.Result, error) {
	result, err := w.solve(ctx, w.Init, m)
	failed := err == nil && ctx.Err() == nil && (result.Status == lp.Undecided || result.Rough)
	if failed && w.cfg.LP && !w.exactTooSlow {
		if cut := w.exactCut(m); cut != nil {
			result = lp.Result{Status: lp.Refuted, Cut: *cut}
		}
	}
	if err == nil && result.Status == lp.Refuted && w.cfg.LP {
		w.countPruned()
		w.share(result.Cut)
	} else if result.Status == lp.Refuted {
		result.Status = lp.Undecided // The user has switched off pruning by the LP, so it may only guide.
	}
	return result, err
}

// exactCut returns a cut against m, if the exact simplex finds one within its budget.
func (w *worker) exactCut(m petri.Marking) (cut *proof.Cut) {
	w.Within(cost.ExactLP, func() {
		cut = integer.Cut(w.Problem, m, w.Meter)
		w.exactTooSlow = !w.GoOn()
	})
	return cut
}
