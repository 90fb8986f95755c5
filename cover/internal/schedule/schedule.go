// Package schedule lets searches take turns by counted work, so that a run on one core
// repeats exactly.
//
// A [Task] is an ordinary function, run as a coroutine. It counts its work on a [cost.Meter],
// which pauses it when its turn is over. [Run] then resumes the task that has used least
// of its share, which is stride scheduling. A task's [Pace] says what that share is.
package schedule

import (
	"context"
	"iter"
	"sync"

	"github.com/pcover/pcover/internal/nets/cost"
)

// A Pace says how much of the work a task gets, and when.
type Pace struct {
	// Share is the work that it gets for each unit that a task with a share of 1 gets.
	Share int64
	// Delay is what a task with a share of 1 does before this one starts.
	Delay int64
	// Ages is for a search that mostly wins at once or never. Once it has done the work of its
	// Youth, further work counts cost.Aged times.
	Ages  bool
	Youth int64
}

// A Task is a search with its place in the schedule.
type Task struct {
	Pace
	// Meter counts its work. Tasks that run on one core may have the same.
	Meter *cost.Meter
	// Turn is the work after which the meter pauses it.
	Turn int64
	// Run does the whole search. It must return soon once the meter or Wait has said to stop.
	Run func(ctx context.Context)
	// After is called after each turn, for one task at a time, and reports whether the schedule goes on.
	After func(Turn) bool

	used, work int64 // what counts against its share, and what it has really done
	busy, done bool
	resume     func() (struct{}, bool)
	pause      func() (goOn bool)
}

// A Turn is what a task has just done.
type Turn struct {
	Work  int64
	Total int64 // the work of all its turns
	Last  bool  // Run has returned
}

// Wait ends the turn, and counts so much work as used, so that the others go first. It reports
// whether to go on.
func (t *Task) Wait(work int64) bool {
	t.used += work
	return t.pause()
}

// Refund takes back work that was counted as used, so that a task that is doing well goes again sooner.
func (t *Task) Refund(work int64) { t.used -= work }

// count notes the work of a turn.
func (t *Task) count(work int64) {
	t.work += work
	t.used += work
	if t.Ages && t.work > t.Youth {
		t.used += (cost.Aged - 1) * min(work, t.work-t.Youth)
	}
}

type scheduler struct {
	mu    sync.Mutex
	tasks []*Task
	stop  context.CancelFunc
}

// Run gives turns on up to so many cores, until all tasks are done or one's After ends it. It
// charges each turn to ctx. If that ends first or its budget is spent, it returns the error of Charge.
func Run(ctx context.Context, tasks []*Task, jobs int) error {
	running, stop := context.WithCancel(ctx)
	s := &scheduler{tasks: tasks, stop: stop}
	// A coroutine must not pass between a goroutine that is locked to its thread, as the
	// caller's may be, and one that is not. So only new goroutines touch them.
	var first, helpers sync.WaitGroup
	first.Go(func() {
		for _, t := range tasks {
			finish := t.prepare(running)
			defer finish()
		}
		defer stop()
		s.run(running, cost.Solo) // Most questions are answered before a second core would pay.
		for i := 1; i < min(jobs, len(tasks)) && running.Err() == nil; i++ {
			helpers.Go(func() { s.run(running, cost.Unlimited) })
		}
		s.run(running, cost.Unlimited)
		helpers.Wait()
	})
	first.Wait()
	return Charge(ctx, 0)
}

// prepare makes the coroutine of a task. To finish it is to make its pause report false.
func (t *Task) prepare(ctx context.Context) (finish func()) {
	t.used = t.Share * t.Delay
	t.resume, finish = iter.Pull(func(yield func(struct{}) bool) {
		t.pause = func() bool { return yield(struct{}{}) && ctx.Err() == nil }
		// The scheduler charges the turns to the meters of ctx, so the task must not.
		t.Run(context.WithValue(ctx, meterKey{}, nil))
	})
	return finish
}

// run gives turns until no task is free, or until they have done so much work.
func (s *scheduler) run(ctx context.Context, limit int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for done := int64(0); done < limit && ctx.Err() == nil; {
		t := s.next()
		if t == nil {
			return
		}
		t.busy = true
		s.mu.Unlock() // Another core may schedule while this one takes the turn.
		work, last := t.takeTurn(ctx)
		s.mu.Lock()
		t.busy, t.done = false, last
		t.count(work)
		done += work
		goOn := t.After(Turn{Work: work, Total: t.work, Last: last})
		if err := Charge(ctx, work); err != nil || !goOn {
			s.stop()
		}
	}
}

// next returns the free task that has used least of its share, or nil.
func (s *scheduler) next() (best *Task) {
	for _, t := range s.tasks {
		if !t.busy && !t.done && (best == nil || t.used/t.Share < best.used/best.Share) {
			best = t
		}
	}
	return best
}

// takeTurn resumes the task until its meter pauses it, or it returns.
func (t *Task) takeTurn(ctx context.Context) (work int64, last bool) {
	before := t.Meter.Work
	t.Meter.StartTurn(ctx, t.Turn, func() bool { return t.pause() })
	_, paused := t.resume()
	return t.Meter.Work - before, !paused
}
