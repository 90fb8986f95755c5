package pipeline

import (
	"sync"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// An Outcome is what is known of a question.
type Outcome struct {
	Decided, Coverable bool
	// Reason says why it is not decided, or why there is no proof.
	Reason    string
	Proof     *proof.Proof // It has passed proof.Check.
	Technique string
	// RestsOn names the foreign reductions and invariants that an unproved "uncoverable" relies on.
	RestsOn  []string
	Reduced  *petri.Problem // nil if the reductions did not finish
	Counters cover.Counters
	Seconds  [Proving + 1]float64 // by phase
}

// A Phase is a part of the work that is timed.
type Phase int

// The phases.
const (
	stopped Phase = iota
	Reducing
	Searching
	Proving
)

// A record is an outcome in the making. It has a lock because it is read while the
// work goes on: for progress, and when Z3 is slow to notice a limit.
type record struct {
	mu      sync.Mutex
	outcome Outcome
	phase   Phase
	started time.Time
}

func (r *record) read() Outcome {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.outcome
}

func (r *record) update(change func(*Outcome)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change(&r.outcome)
}

// enter charges the time so far to the current phase, and starts the next.
func (r *record) enter(phase Phase) {
	r.update(func(o *Outcome) {
		if r.phase != stopped {
			o.Seconds[r.phase] += time.Since(r.started).Seconds()
		}
		r.phase, r.started = phase, time.Now()
	})
}
