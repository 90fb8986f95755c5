package report

import (
	"cmp"
	"slices"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/table"
)

func cactus(d *Data) *figure.Figure {
	f := &figure.Figure{Name: "cactus", Title: table.Words("Instances decided within a time")}
	f.Caption = table.Textf("The instances that each tool decides, of %d, in order of CPU time. A curve ends where the rest time out or fail.", len(d.instances))
	f.Notes = append(f.Notes, limitNote(d))
	for _, tool := range curves(d) {
		decided := d.decidedBy(tool)
		slices.SortStableFunc(decided, func(a, b *instance) int { return cmp.Compare(tool.on[a].seconds.median, tool.on[b].seconds.median) })
		s := figure.Series{Name: tool.shown, Mark: tool.mark, Joined: true}
		if given := tool.tally(d.instances).run; given < len(d.instances) {
			s.Name = table.Textf("%s (given %d)", tool.shown, given)
		}
		for n, i := range decided {
			s.Points = append(s.Points, pointOf(i, float64(n+1), max(tool.on[i].seconds.median, shortest)))
		}
		f.Series = append(f.Series, s)
	}
	least, most := extent(f.Series, yOf)
	var limits []float64
	for _, tool := range d.solvers {
		if tool.tally(d.instances).timeout > 0 && tool.limit >= least && !slices.Contains(limits, tool.limit) {
			limits, most = append(limits, tool.limit), max(most, tool.limit)
		}
	}
	f.X = figure.LinearAxis(table.Textf("instances decided, of %d", len(d.instances)), float64(len(d.instances)))
	f.Y = figure.LogAxis(reworded("time for one instance (s)", "time (s)"), least, most)
	for _, limit := range limits {
		f.Guides = append(f.Guides, line(f.X.Min, limit, f.X.Max, limit))
	}
	if len(limits) > 0 {
		f.Notes = append(f.Notes, table.Words("A grey line marks the limit."))
	}
	return f
}

// curves has the virtual best if it is asked for, or if it decides more than any tool.
func curves(d *Data) []*toolRuns {
	r := rankingOf(d)
	matched := slices.ContainsFunc(r.tools, func(tool *toolRuns) bool { return tool.decidesAll(d.decidedBy(r.best)) })
	if slices.Contains(d.view.Tools, virtualBest) || len(d.view.Tools) == 0 && len(r.tools) > 1 && !matched {
		return append(slices.Clip(d.solvers), r.best)
	}
	return d.solvers
}
