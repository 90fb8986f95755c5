package schedule_test

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/internal/nets/cost"
)

func endless(ctx context.Context, pace schedule.Pace) *schedule.Task {
	meter := cost.NewMeter(ctx, cost.Unlimited)
	run := func(context.Context) {
		for meter.Spend(1e5) {
			continue
		}
	}
	return &schedule.Task{Pace: pace, Meter: meter, Turn: 1e6, Run: run, After: func(schedule.Turn) bool { return true }}
}

func TestTurnsFollowThePaces(t *testing.T) {
	runtime.LockOSThread() // A caller may have done so.
	defer runtime.UnlockOSThread()
	// Beside a task with a share of 1, each gets this much of 40 turns.
	for name, c := range map[string]struct {
		pace schedule.Pace
		want int64
	}{
		"a share": {schedule.Pace{Share: 3}, 30e6},
		"a delay": {schedule.Pace{Share: 1, Delay: 10e6}, 15e6},
		"ageing":  {schedule.Pace{Share: 1, Ages: true, Youth: 5e6}, 10e6},
	} {
		for _, jobs := range []int{1, 2} {
			outer, budget := schedule.WithBudget(t.Context(), 40e6)
			inner, _ := schedule.WithBudget(outer, 1e9)
			tasks := []*schedule.Task{endless(inner, schedule.Pace{Share: 1}), endless(inner, c.pace)}
			if err := schedule.Run(inner, tasks, jobs); !errors.Is(err, cover.ErrUndecided) {
				t.Errorf("%s: the error is %v, want the end of the budget", name, err)
			}
			if got := tasks[1].Meter.Work; jobs == 1 && (got != c.want || budget.Work != 40e6) {
				t.Errorf("%s: it did %d of %d, want %d of 40000000", name, got, budget.Work, c.want)
			}
		}
	}
}

func TestCodeThatChargesTakesTurns(t *testing.T) {
	var turns []int64
	task := &schedule.Task{Pace: schedule.Pace{Share: 1}, Meter: cost.NewMeter(t.Context(), cost.Unlimited), Turn: 30}
	task.After = func(turn schedule.Turn) bool {
		turns = append(turns, turn.Work)
		return len(turns) < 3
	}
	task.Run = func(ctx context.Context) {
		for schedule.Charge(schedule.WithMeter(ctx, task.Meter), 10) == nil {
			continue
		}
	}
	ctx, budget := schedule.WithBudget(t.Context(), 1000)
	if err := schedule.Run(ctx, []*schedule.Task{task}, 1); err != nil || !slices.Equal(turns, []int64{30, 30, 30}) || budget.Work != 90 {
		t.Errorf("turns of %v, %d charged and the error %v; want three of 30, and 90", turns, budget.Work, err)
	}
}
