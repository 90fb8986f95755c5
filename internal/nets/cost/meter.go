package cost

import (
	"context"
	"math"
)

// A Meter counts the work of a search, and tells it when to stop. The search adds to Work as
// it goes, and asks GoOn between its steps. A Meter is not safe for concurrent use.
type Meter struct {
	Work int64

	ctx    context.Context
	budget int64 // the Work at which the search must stop
	// At turnEnd, GoOn calls pause, which lets other searches have their turns.
	turnEnd int64
	pause   func() (goOn bool)
}

// Unlimited is a budget that is never spent.
const Unlimited = math.MaxInt64

// NewMeter returns a meter that stops when ctx ends, or after so much work.
func NewMeter(ctx context.Context, budget int64) *Meter {
	return &Meter{ctx: ctx, budget: budget, turnEnd: Unlimited}
}

// GoOn reports whether the search is to go on. If its turn is over, it first waits for the next.
func (m *Meter) GoOn() bool {
	if m.Work >= m.budget || m.ctx.Err() != nil {
		return false
	}
	return m.Work < m.turnEnd || m.pause()
}

// Spend adds to Work, and returns GoOn.
func (m *Meter) Spend(work int64) (goOn bool) {
	m.Work += work
	return m.GoOn()
}

// Within runs a part of the search under a budget of its own.
func (m *Meter) Within(budget int64, part func()) {
	outer := m.budget
	m.budget = m.Work + min(budget, outer-m.Work)
	part()
	m.budget = outer
}

// StartTurn is for a scheduler. After so much work, GoOn will call pause.
func (m *Meter) StartTurn(ctx context.Context, work int64, pause func() (goOn bool)) {
	m.ctx, m.turnEnd, m.pause = ctx, m.Work+work, pause
}

// LeftOfTurn returns the work that can be done without a pause.
func (m *Meter) LeftOfTurn() int64 { return m.turnEnd - m.Work }
