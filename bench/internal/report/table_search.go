package report

import (
	"slices"

	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
)

// searchTable shows what each invariant is worth to the search that it prunes.
func searchTable(d *Data) *reportTable {
	t := newTable("search", "The search with each invariant")
	t.Caption = table.Words("The backward search after sign analysis, pruned by one invariant alone. Markings are summed over the common instances, which all decide.")
	noteTimes(d, t)
	t.Note("The time on all has the limit for an instance that is not decided.")
	tools := only(d.solvers, func(tool *toolRuns) bool {
		kind, _ := tool.sample.Tool.Varies()
		return kind != ""
	})
	if len(only(tools, (*toolRuns).isWith)) < len(tools) {
		t.Title = "The search with each part"
		t.Caption = table.Words("ICover, with one invariant, reduction or order of its own for each tool. Markings are summed over the common instances, which all decide.")
	}
	if icover := d.solver("icover"); icover != nil && len(tools) > 0 { // It is the same search, with I_S in Z3.
		tools = slices.Insert(tools, 0, icover)
	}
	// Which of two solvers is faster says nothing of the invariants, so no count is best across solvers.
	usedMethods := each(tools, (*toolRuns).method)
	oneMethod := len(slices.Compact(usedMethods)) == 1
	if !oneMethod {
		t.Note("The invariants are not all decided in one way, so the instances and times compare solvers too, and none is marked as best.")
	}
	for _, suite := range groupBy(d, suiteOf) {
		given := where(suite.instances, (*repeats).attempted, tools...)
		if len(tools) == 0 || len(given) == 0 {
			continue
		}
		t.Rule()
		common, first := where(given, (*repeats).decided, tools...), len(t.Rows)
		for _, tool := range tools {
			row := t.AddRow()
			row.Label("suite", suite.shown).Optional()
			row.Label("tool", tool.shown)
			row.Words("decided by", methods.Words(tool.method())).Wrap()
			row.Int("instances", len(given))
			row.Number("decided", counted(where(given, (*repeats).decided, tool)))
			row.Number("common", counted(common))
			row.Number("markings tested", table.Int(tool.counters(common).Tested))
			row.Number("size of basis", table.Int(tool.counters(common).Basis))
			row.Number("time on common", tool.total(common).cell())
			row.Number("time on all", tool.total(given).cell())
		}
		if oneMethod {
			table.MarkBest(t.Down("decided", first), table.Most)
		}
	}
	for _, tool := range tools {
		if n := len(where(d.instances, (*repeats).restsOnPlugin, tool)); n > 0 {
			t.Note("A plugin's soundness is taken on trust for %s of the tool \"%s\".", table.Count(n, "verdict"), tool.shown)
		}
	}
	return t
}
