package report

import (
	"cmp"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

func instancesTable(d *Data) *reportTable {
	t := newTable("instances", "Time for each instance")
	t.Caption = table.Words("In seconds. † marks a verdict whose proof was checked.")
	t.Notes = append(t.Notes, solverNote(d.solvers))
	noteTimes(d, t)
	if len(d.solvers) == 0 {
		return t
	}
	for _, i := range d.instances {
		row := addInstance(t, i)
		row.Words("verdict", string(verdictOf(d, i)))
		for _, tool := range d.solvers {
			row.Number("tool "+tool.name, tool.on[i].time()).Named(tool.shown)
		}
		table.MarkBest(row.After("verdict"), table.Least)
	}
	return t
}

// addInstance starts the row of an instance, in a table that has one for each.
func addInstance(t *reportTable, i *instance) table.Row {
	name := table.NoNumber(i.shown)
	name.About = document.Named(i.ID())
	row := t.AddRow()
	row.Set("instance", table.Labels, name).Wrap()
	return row
}

// verdictOf returns the truth if that is known, and otherwise what the tools agree on.
func verdictOf(d *Data, i *instance) engine.Verdict {
	verdict := i.truth
	for _, tool := range d.solvers {
		if runs := tool.on[i]; runs.decided() {
			if verdict != "" && verdict != runs.verdict {
				return "DISPUTED"
			}
			verdict = runs.verdict
		}
	}
	return cmp.Or(verdict, engine.Unknown)
}
