package result

import (
	"strings"

	"github.com/pcover/pcover/cover/engine"
)

// upgrade fills in what earlier releases did not store, so that no reader has to know of them.
func (r *Run) upgrade() {
	if c := r.Comparison; c != nil && c.Measure == "" {
		c.Measure = "distinct"
		for i := range c.Invariants {
			c.Invariants[i].Definition, _ = engine.Describe(c.Invariants[i].Name) // A user's own has none.
		}
	}
	if r.Outcome == Timeout && r.Clock == "" && (r.Detail == "cpu limit" || r.Detail == "wall limit") {
		r.Clock = strings.TrimSuffix(r.Detail, " limit")
	}
	if r.Tool.Solver == "" {
		r.Tool.Solver = r.Tool.FindSolver()
	}
}
