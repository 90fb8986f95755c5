package report

import (
	"cmp"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

func instancesTable(d *Data) *reportTable {
	t := newTable("instances", "Time for each instance")
	t.Caption = table.Words("In seconds. † marks a verdict whose proof was checked.")
	noteTimes(d, t)
	if len(d.solvers) == 0 {
		return t
	}
	for _, i := range d.instances {
		row := t.addInstance(i)
		row.Words("verdict", string(verdictOf(d, i)))
		for _, tool := range d.solvers {
			row.Number("tool "+tool.name, tool.on[i].time()).Named(tool.shown)
		}
		table.MarkBest(row.After("verdict"), table.Least)
	}
	return t
}

// addInstance starts the row of an instance, in a table that has one for each.
func (t *reportTable) addInstance(i *instance) table.Row {
	t.detail = byInstance
	row := t.AddRow()
	row.Label("instance", i.shown).Wrap()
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
