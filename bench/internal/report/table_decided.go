package report

import (
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// decidedTable has groups of instances down, and tools across.
func decidedTable(d *Data) *reportTable {
	t := newTable("decided", "Instances decided")
	t.Caption = limitNote(d)
	t.CSV = &outcomesTable(d).Table.Table
	t.indivisible = true
	t.Notes = append(t.Notes, solverNote(d.solvers))
	if len(d.solvers) == 0 {
		return t
	}
	for _, g := range withTotals(d, parts(d, families(d))) {
		if g.total {
			t.Rule()
			t.Totals++
		}
		size := counted(g.instances)
		if g.unchosen > 0 {
			size.Text = outOf(len(g.instances), len(g.instances)+g.unchosen).Text
		}
		row := t.AddRow()
		row.Label("family", g.shown).Wrap()
		row.Number("instances", size)
		for _, tool := range d.solvers {
			row.Number("tool "+tool.name, decidedCell(tool, g.instances)).Named(tool.shown)
		}
		table.MarkBest(row.After("instances"), table.Most)
	}
	return t
}

// decidedCell says so if its count is out of fewer instances. It is then no rival of the others.
func decidedCell(tool *toolRuns, instances []*instance) table.Cell {
	switch n := tool.tally(instances); n.run {
	case len(instances):
		return counted(where(instances, (*repeats).decided, tool))
	case 0:
		return table.Dash()
	default:
		return table.NoNumber(outOf(n.decided(), n.run).Text)
	}
}

// outcomesTable says how the runs of each tool ended.
func outcomesTable(d *Data) *reportTable {
	t := newTable("outcomes", "How the runs ended")
	t.Caption = limitNote(d)
	t.OnRequest, t.indivisible = true, true
	t.Note("A run has failed if it crashed, refused its input, or ended without a verdict.")
	if d.solver("icover") != nil || d.solver("qcover") != nil {
		t.Note("The presets qcover, qcover-pp and icover check their witnesses, and are timed without certificates.")
	}
	for _, g := range withTotals(d, parts(d, groupBy(d, (*instance).group))) {
		t.Rule()
		for _, tool := range d.solvers {
			if tool.tally(g.instances).run == 0 {
				continue
			}
			row := t.AddRow()
			row.Label("suite/folder", g.shown).Wrap()
			row.Label("tool", tool.shown)
			for _, count := range []struct {
				name string
				test func(*repeats) bool
			}{
				{"run", (*repeats).attempted},
				{"decided", (*repeats).decided},
				{"cov.", says(engine.Coverable)},
				{"uncov.", says(engine.Uncoverable)},
				{"proof checked", (*repeats).isProved},
				{"time out", endsIn(result.Timeout)},
				{"memory out", endsIn(result.Memory)},
				{"failed", endsIn(result.Crash, result.Error, result.Unknown)},
				{"wrong", endsIn(result.Wrong)},
			} {
				row.Number(count.name, counted(where(g.instances, count.test, tool))).Optional()
			}
		}
	}
	return t
}
