package report

import (
	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/internal/system/table"
)

// toolRuns are the runs of one tool, with one definition and one set of limits.
type toolRuns struct {
	name   string
	shown  table.Text // its name, typeset
	sample *result.Run
	mark   figure.Mark // the same in every view
	// scope holds the instances of the campaigns that it was in.
	scope map[*instance]bool
	// limit is the CPU limit. A script's log shows it only by its longest time.
	limit float64
	on    map[*instance]*repeats
}

func (c *toolRuns) add(i *instance, r *result.Run) {
	if c.on[i] == nil {
		c.on[i] = &repeats{tool: c}
	}
	c.on[i].runs = append(c.on[i].runs, r)
	if r.FromScript() {
		c.limit = max(c.limit, r.CPU)
	}
}

// subject returns the tool's name for a sentence. That of a tool with-NAME is only its invariant,
// since "with I_S is faster" does not read.
func (c *toolRuns) subject() table.Text {
	if len(c.shown) > 1 && c.shown[0].ID == tool.With {
		return table.Reworded(c.shown.ID(), c.shown[1:])
	}
	return c.shown
}

// method returns what decides the tool's invariant, by any of its runs that says so.
func (c *toolRuns) method() string {
	for _, runs := range c.on {
		for _, r := range runs.all() {
			if r.Check != nil && r.Check.DecidedBy != "" {
				return r.Check.DecidedBy
			}
		}
	}
	return ""
}

// isWith reports whether the tool is with-NAME for an invariant: the paper's search, pruned by that alone.
func (c *toolRuns) isWith() bool {
	_, isWith := c.sample.Tool.PrunesBy()
	return isWith
}

// isVariantOf reports whether two tools are the same, but perhaps for the solver that decides their invariant.
func (c *toolRuns) isVariantOf(other *toolRuns) bool {
	ours, _ := c.sample.Tool.PrunesBy()
	theirs, _ := other.sample.Tool.PrunesBy()
	return c == other || c.isWith() && other.isWith() && ours == theirs && c.sample.Tool.Solver != other.sample.Tool.Solver
}
