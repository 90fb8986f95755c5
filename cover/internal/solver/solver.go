// Package solver holds the techniques of the portfolio. Each is a search in a file of its
// own, and [Techniques] declares them.
//
// [Solve] gives each technique a worker, and package schedule lets the workers take turns.
// A backward search keeps a basis of the markings that lead to a target (basis.go), and
// prunes by pairs, by triples and by cuts from the state inequation (worker.go). A cut that
// one worker finds prunes for all. A forward search keeps a tree of reachable markings
// (forward.go). The first answer ends the schedule. A technique that gives up, or whose
// counts overflow, leaves its turns to the others.
//
// Nothing here is trusted: the caller builds a proof from the answer, and checks it.
package solver

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"math"
	"slices"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/cover/internal/transfers"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
)

// Config says how to search.
type Config struct {
	// Techniques must include a complete one, unless the context has a budget.
	Techniques []Technique
	// Transfers, if set, is the net that is searched. The problem then relaxes it, and
	// starts with the same transitions.
	Transfers *transfers.Net
	Pairs     *invariant.Pairs // may be nil
	// LP lets the state inequation prune, through CLP and stored cuts.
	LP bool
	// OneOfMany says that other questions follow, and share the cost of starting CLP.
	OneOfMany bool
	// Others are tested when a marking leaves the queue, one call at a time.
	Others cover.Intersection
	Jobs   int
	// Accept, if set, is given a run before it counts as the answer. Its error is the technique's.
	Accept  func(cover.Answer) error
	Observe func(cover.Counters)
	// Log, if set, is told of each turn.
	Log *slog.Logger
}

// An Outcome is an answer and the technique that found it.
type Outcome struct {
	cover.Answer
	By string
	// Cuts explains what the LP pruned.
	Cuts cover.Explainer
	// Triples, unless it is nil, has pruned too.
	Triples *invariant.Triples
}

// A portfolio is the state of Solve. Only the end of a turn changes it.
type portfolio struct {
	*net
	players  []*player
	refuters int // the players that can still say "uncoverable"
	// work is that of all turns. Once no refuter is left, it may grow up to lastWork.
	work, lastWork int64
	outcome        *Outcome // a cover may yet be replaced by another answer
	ended          bool
	err            error // of the last worker that failed
}

// A player is a technique at work in the portfolio.
type player struct {
	*worker
	technique Technique
	// answer and err are what its search has returned.
	answer *cover.Answer
	err    error
	// reported is a copy of its counters from the end of its last turn, which another core may read.
	reported cover.Counters
}

// Solve decides a problem, which may have parametric places only if it has transfers. If the
// budget of ctx is spent first, the error is cover.ErrUndecided.
func Solve(ctx context.Context, p *petri.Problem, cfg Config) (Outcome, error) {
	if i := slices.IndexFunc(p.Targets, p.StartsAbove); i >= 0 {
		return Outcome{Answer: cover.Answer{Coverable: true, Target: i}}, nil
	}
	pf := &portfolio{net: newNet(p, cfg), lastWork: math.MaxInt64}
	var tasks []*schedule.Task
	for _, technique := range cfg.Techniques {
		if technique.search != nil && pf.suits(technique) {
			tasks = append(tasks, pf.join(ctx, technique).task)
		}
	}
	pf.alone = len(tasks) == 1
	err := schedule.Run(ctx, tasks, cfg.Jobs)
	if pf.outcome == nil {
		return Outcome{}, cmp.Or(err, pf.err, cover.ErrUndecided)
	}
	return *pf.outcome, nil
}

// join adds a player for the technique.
func (pf *portfolio) join(ctx context.Context, technique Technique) *player {
	p := &player{worker: newWorker(ctx, pf.net), technique: technique}
	p.task = &schedule.Task{
		Pace: technique.paceOn(pf.Problem), Meter: p.Meter, Turn: cost.Turn, Run: p.play,
		After: func(turn schedule.Turn) bool { return pf.after(p, turn) },
	}
	pf.players = append(pf.players, p)
	if technique.Refutes {
		pf.refuters++
	}
	return p
}

// play runs the whole search of a technique. The scheduler pauses it between its turns.
func (p *player) play(ctx context.Context) {
	defer p.close()
	p.answer, p.err = p.technique.search(ctx, p.worker)
	if p.answer != nil && p.answer.Cover != nil {
		// The others get a last chance, since their certificates are shorter, and older checkers read them too.
		p.task.Wait(max(cost.CoverDelay*p.task.Share, p.Work))
	}
}

// after takes in what a player has done in a turn, and reports whether the portfolio goes on.
func (pf *portfolio) after(p *player, turn schedule.Turn) bool {
	pf.work += turn.Work
	p.reported = p.count
	pf.observe()
	pf.log(p, turn)
	if pf.ended { // It was on the other core when the answer came.
		return false
	}
	if p.answer != nil {
		p.err = pf.accept(p)
	}
	if turn.Last {
		pf.retire(p)
	}
	pf.ended = pf.ended || pf.work > pf.lastWork
	return !pf.ended
}

// accept makes the player's answer the outcome, unless the caller refuses its run.
func (pf *portfolio) accept(p *player) error {
	if p.answer.Coverable && pf.cfg.Accept != nil {
		if err := pf.cfg.Accept(*p.answer); err != nil {
			return err
		}
	}
	cuts := newWorker(context.Background(), pf.net) // A new worker sees the cuts of all the others.
	pf.outcome = &Outcome{Answer: *p.answer, By: p.technique.Name, Cuts: cuts, Triples: pf.triples.Load()}
	return nil
}

// retire notes that a player has ended. Its answer or its failure ends the portfolio. If it has
// given up, or its counts overflow, the others go on.
func (pf *portfolio) retire(p *player) {
	if p.err == nil {
		pf.ended = p.answer != nil
	} else {
		pf.ended = !errors.Is(p.err, petri.ErrOverflow)
		pf.err = p.err
	}
	if p.technique.Refutes {
		pf.refuters--
		if pf.refuters == 0 {
			// The others may find a witness with smaller counts, but they may also never end.
			pf.lastWork = 2*pf.work + cost.AfterOverflow
		}
	}
}

// observe gives the observer, if there is one, the sum of the counters of all players.
func (pf *portfolio) observe() {
	if pf.cfg.Observe == nil {
		return
	}
	var sum cover.Counters
	for _, p := range pf.players {
		sum.Generated += p.reported.Generated
		sum.Tested += p.reported.Tested
		sum.Pruned += p.reported.Pruned
		sum.Basis += p.reported.Basis
		sum.LPs += p.reported.LPs
		sum.Cuts += p.reported.Cuts
		sum.Forward += p.reported.Forward
	}
	pf.cfg.Observe(sum)
}

func (pf *portfolio) log(p *player, turn schedule.Turn) {
	if pf.cfg.Log != nil {
		pf.cfg.Log.Info(p.technique.Name, "work", time.Duration(turn.Work), "total", time.Duration(turn.Total),
			"basis", p.count.Basis, "cuts", p.count.Cuts, "forward", p.count.Forward, "answered", p.answer != nil)
	}
}
