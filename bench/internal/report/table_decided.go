package report

import "github.com/pcover/pcover/internal/system/table"

// decidedTable has groups of instances down, and tools across.
func decidedTable(d *Data) *reportTable {
	t := newTable("decided", "Instances decided")
	t.Caption = limitNote(d)
	t.csv = &outcomesTable(d).Table
	if len(d.solvers) == 0 {
		return t
	}
	for _, g := range groupsWithTotals(d) {
		if g.total {
			t.Rule()
		}
		size := table.Int(len(g.instances))
		if g.unchosen > 0 {
			size = outOf(len(g.instances), len(g.instances)+g.unchosen)
		}
		row := t.AddRow()
		row.Label("suite", g.shown).Wrap()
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
		return table.Int(n.decided())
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
	t.onRequest = true
	t.Note("A run has failed if it crashed, refused its input, or ended without a verdict.")
	if d.solver("icover") != nil || d.solver("qcover") != nil {
		t.Note("The presets qcover, qcover-pp and icover check their witnesses, and are timed without certificates.")
	}
	for _, g := range groupsWithTotals(d) {
		t.Rule()
		for _, tool := range d.solvers {
			n := tool.tally(g.instances)
			if n.run == 0 {
				continue
			}
			row := t.AddRow()
			row.Label("suite/folder", g.shown).Wrap()
			row.Label("tool", tool.shown)
			row.Int("run", n.run)
			row.Int("decided", n.decided())
			row.Int("cov.", n.coverable)
			row.Int("uncov.", n.uncoverable)
			row.Int("proof checked", n.proved).Optional()
			row.Int("time out", n.timeout).Optional()
			row.Int("memory out", n.memory).Optional()
			row.Int("failed", n.failed).Optional()
			row.Int("wrong", n.wrong).Optional()
		}
	}
	return t
}
