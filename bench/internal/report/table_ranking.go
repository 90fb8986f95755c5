package report

import (
	"slices"

	"github.com/pcover/pcover/internal/system/table"
)

func rankingTable(d *Data) *reportTable {
	t := newTable("ranking", "Tools ranked")
	t.Caption = table.Words("PAR-2 is the seconds on the decided instances, plus twice the limit for each of the others. The virtual best takes the fastest answer of any tool.")
	t.OnRequest = true
	noteTimes(d, t)
	t.Notes = append(t.Notes, solverNote(d.solvers))
	t.Note("An instance is decided uniquely if no other tool of this table decides it.")
	r := rankingOf(d)
	if len(r.tools) < 2 {
		return t
	}
	if len(r.leftOut) > 0 {
		t.Note("Left out, as not given all the instances: %s.", listOf(r.leftOut))
	}
	for _, tool := range append(slices.Clip(r.tools), r.best) {
		unique := counted(r.unique(tool))
		if tool == r.best { // It would win every column, so the best are marked before it comes.
			table.MarkBest(t.Down("decided", 0), table.Most)
			table.MarkBest(t.Down("uniquely", 0), table.Most)
			table.MarkBest(t.Down("PAR-2", 0), table.Least)
			t.Rule()
			unique = table.Dash()
		}
		onDecided, score := r.par2(tool)
		row := t.AddRow()
		row.Label("tool", tool.shown)
		row.Int("instances", len(r.instances))
		row.Number("decided", counted(where(r.instances, (*repeats).decided, tool)))
		row.Number("uniquely", unique).Optional()
		row.Number("time on decided", table.Number(onDecided))
		row.Number("limit", table.Cell{Text: table.Textf("%g", tool.limit), Value: tool.limit})
		row.Number("PAR-2", table.Number(score))
	}
	return t
}
