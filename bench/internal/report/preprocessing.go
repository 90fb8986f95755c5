package report

import (
	"slices"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// A netPart is what the size of a net is counted in.
type netPart string

const (
	places      netPart = "places"
	transitions netPart = "transitions"
)

func (p netPart) of(size engine.Size) int {
	if p == places {
		return size.Places
	}
	return size.Transitions
}

// A remainder is how many places, or transitions, a reduction left of one net.
type remainder struct {
	instance  *instance
	left, all int
}

func (r remainder) percent() table.Cell { return table.Percent(int64(r.left), int64(r.all)) }

func (r remainder) inFull() table.Cell {
	cell := r.percent()
	cell.Text = table.Textf("%s = %s", outOf(r.left, r.all).Text, cell.Text)
	return cell
}

// remainders are sorted, with the smallest share first.
type remainders []remainder

func remaindersOf(d *Data, tool *toolRuns, part netPart) remainders {
	var all remainders
	for _, i := range d.instances {
		if r := tool.on[i].reduction(); r != nil && part.of(r.Size) > 0 {
			all = append(all, remainder{i, part.of(*r.Reduced), part.of(r.Size)})
		}
	}
	slices.SortStableFunc(all, func(a, b remainder) int { return a.left*b.all - b.left*a.all })
	return all
}

// emptied counts the nets of which nothing is left. A net that starts empty loses everything, which says little.
func (r remainders) emptied() int {
	return len(only(r, func(one remainder) bool { return one.left == 0 }))
}

// whole counts the nets that lose nothing.
func (r remainders) whole() int {
	return len(only(r, func(one remainder) bool { return one.left == one.all }))
}

// median is, of an even number, the mean of the middle two.
func (r remainders) median() table.Cell {
	a, b := r[(len(r)-1)/2], r[len(r)/2]
	return table.Percent(int64(a.left*b.all+b.left*a.all), int64(2*a.all*b.all))
}

// signReducer returns a tool with the paper's pre-processing, or nil.
func signReducer(d *Data) *toolRuns {
	for _, tool := range append([]*toolRuns{d.solver("icover")}, d.solvers...) {
		if tool != nil && tool.reducesBySign() && len(remaindersOf(d, tool, places)) > 0 {
			return tool
		}
	}
	return nil
}

func (c *toolRuns) reducesBySign() bool {
	return c.isWith() || c.name == "icover" || c.name == "qcover-pp"
}

// reducers returns the tools that reduce, with the paper's way first and once.
func reducers(d *Data) []*toolRuns {
	var tools []*toolRuns
	if tool := signReducer(d); tool != nil {
		tools = append(tools, tool)
	}
	for _, tool := range d.solvers {
		p, t := remaindersOf(d, tool, places), remaindersOf(d, tool, transitions)
		if !tool.reducesBySign() && (t.whole() < len(t) || p.whole() < len(p)) {
			tools = append(tools, tool)
		}
	}
	return tools
}
