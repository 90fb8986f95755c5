package survey

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/petri"
)

// A method is a technique at work in a survey. The methods share one core and one meter.
type method struct {
	*survey
	name string
	task *schedule.Task
	// served, unless it is nil, are the questions that its present turn is for.
	served []Question
	// notes are keys and values for the log of that turn.
	notes []any
}

// searches returns what each technique does in a survey. solver.Techniques declares their paces.
// A search returns when it has nothing more to give, or when the meter says to stop.
func searches() map[string]func(*method, context.Context) error {
	return map[string]func(*method, context.Context) error{
		"walk":     (*method).walk,
		"directed": (*method).walkToGoals,
		"supply":   (*method).supply,
		"batch":    (*method).maximize,
		"sums":     (*method).findCuts,
		"closure":  (*method).closure,
		"triples":  (*method).triples,
		"integer":  (*method).integer,
		"reduce":   (*method).reduce,
		"together": (*method).askTogether,
		"alone":    (*method).askAlone,
	}
}

// work lets the methods take turns, until nothing is open or ctx ends.
func (s *survey) work(ctx context.Context) error {
	var tasks []*schedule.Task
	for _, technique := range s.Plan.Techniques {
		if technique.InSurvey() {
			tasks = append(tasks, s.newMethod(ctx, technique).task)
		}
	}
	s.update(ctx)
	s.turnStarted, s.newsBefore = time.Now(), s.news()
	if len(s.open) > 0 {
		_ = schedule.Run(ctx, tasks, 1) // The caller reads a limit off ctx.
	}
	return s.failure
}

// newMethod wraps a technique as a task of the scheduler. Its delay is declared in turns, and becomes work here.
func (s *survey) newMethod(ctx context.Context, technique solver.Technique) *method {
	m := &method{survey: s, name: technique.Name}
	pace := technique.Survey
	pace.Delay *= s.turn
	run := func(ctx context.Context) {
		if err := searches()[m.name](m, ctx); isFailure(ctx, err) {
			s.failure = err
		}
	}
	after := func(turn schedule.Turn) bool { return m.after(ctx, turn) }
	m.task = &schedule.Task{Pace: pace, Meter: s.meter, Turn: s.turn, Run: run, After: after}
	return m
}

// isFailure reports whether an error ends the survey. An overflow or a limit ends only the work that met it.
func isFailure(ctx context.Context, err error) bool {
	return err != nil && ctx.Err() == nil && !errors.Is(err, petri.ErrOverflow) && !errors.Is(err, cover.ErrUndecided)
}

// after does the accounts of a turn, and reports whether the survey goes on. The more a turn
// has settled, the less it counts against the method's share.
func (m *method) after(ctx context.Context, turn schedule.Turn) bool {
	took := time.Since(m.turnStarted)
	// The time of the turn is split among the questions that it was for, rounded up.
	if m.served == nil {
		m.served = m.open
	}
	for _, q := range m.served {
		m.spent[m.slot(q)] += took/time.Duration(len(m.served)) + 1
	}
	news := m.news() - m.newsBefore
	if news > 0 {
		m.credit(m.name)
	}
	settled := m.update(ctx)
	if news > 0 {
		// A turn with news counts a half, or a third if it has settled one question, and so on.
		m.task.Refund(turn.Work - turn.Work/int64(2+settled))
	}
	if m.log != nil {
		line := []any{"took", took.Round(time.Microsecond), "work", time.Duration(turn.Work), "total", time.Duration(turn.Total),
			"news", news, "settled", settled, "open", len(m.open)}
		m.log.Info(m.name, append(line, m.notes...)...)
	}
	m.served, m.notes = nil, nil
	m.turnStarted, m.newsBefore = time.Now(), m.news()
	return m.failure == nil && len(m.open) > 0
}

// update finds the questions that are open and have time left. It returns how many fewer they are.
func (s *survey) update(ctx context.Context) int {
	s.announce(ctx)
	before := len(s.open)
	s.open = slices.DeleteFunc(s.unsettled(), func(q Question) bool {
		if s.hasOverflowed(q) && s.meter.Work > s.lastWork[s.slot(q)] {
			return true
		}
		return s.Each > 0 && s.spent[s.slot(q)] >= s.Each
	})
	return max(0, before-len(s.open))
}

// news counts the changes to what is known. A first firing counts even if no one asks about
// it, since walks go on from there.
func (s *survey) news() int { return s.refuted + s.walker.Raised + s.walker.Found }

// credit adds a technique to those that the answer names as having found something. It does not affect the schedule.
func (s *survey) credit(technique string) {
	if !slices.Contains(s.credited, technique) {
		s.credited = append(s.credited, technique)
	}
}

// attempt runs work that cannot pause, and so gets a budget. It is no error if the budget or the
// time of the questions runs out. The clock only enforces the user's limit Each.
func (m *method) attempt(ctx context.Context, budget int64, served []Question, run func(context.Context) error) error {
	m.served = served
	if m.Each > 0 {
		// The time is split equally, so the question with the least time left sets the limit.
		left := m.Each
		for _, q := range served {
			left = min(left, m.Each-m.spent[m.slot(q)])
		}
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, time.Duration(saturatedProduct(int64(left), int64(len(served)))))
		defer cancel()
	}
	ctx, meter := schedule.WithBudget(ctx, budget)
	err := run(ctx)
	if ctx.Err() != nil {
		// A question that was abandoned may still be counting, so its meter cannot be read.
		m.meter.Work += m.turn
		return nil // The other questions may still have time.
	}
	m.meter.Work += meter.Work
	if errors.Is(err, cover.ErrUndecided) {
		return nil
	}
	return err
}

// retry makes attempts for all open questions, until one says that it is the last. The budget
// doubles whenever an attempt is in vain, and the method then waits for as long.
func (m *method) retry(ctx context.Context, budget int64, run func(context.Context) (last bool, err error)) error {
	for last, goOn := false, true; goOn; {
		news := m.news()
		err := m.attempt(ctx, budget, m.open, func(ctx context.Context) (err error) {
			last, err = run(ctx)
			return err
		})
		if last || err != nil {
			return err
		}
		wait := int64(0)
		if m.news() == news {
			wait, budget = budget, saturatedProduct(budget, 2)
		}
		goOn = m.task.Wait(wait)
	}
	return nil
}
