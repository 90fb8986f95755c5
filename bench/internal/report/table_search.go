package report

import (
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
)

// searchTable shows what each invariant is worth to the search that it prunes.
func searchTable(d *Data) *reportTable {
	t := newTable("search", "The search with each invariant")
	t.Caption = table.Words("The backward search after sign analysis, pruned by one invariant alone. Markings are summed over the common instances, which all decide.")
	noteTimes(d, t)
	t.Note("The time on all has the limit for an instance that is not decided.")
	tools := withTools(d)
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
			row.Int("decided", tool.tally(given).decided())
			row.Int("common", len(common))
			row.Number("markings tested", table.Int(tool.counters(common).Tested))
			row.Number("size of basis", table.Int(tool.counters(common).Basis))
			row.Number("time on common", tool.total(common).cell())
			row.Number("time on all", tool.total(given).cell())
		}
		table.MarkBest(t.Down("decided", first), table.Most)
	}
	for _, tool := range tools {
		if n := len(where(d.instances, (*repeats).restsOnPlugin, tool)); n > 0 {
			t.Note("A plugin's soundness is taken on trust for %s of the tool \"%s\".", table.Count(n, "verdict"), tool.shown)
		}
	}
	return t
}

// withTools returns the tools with-NAME, each of which is the same search under another invariant.
func withTools(d *Data) []*toolRuns {
	return only(d.solvers, func(tool *toolRuns) bool {
		_, isWith := tool.sample.Tool.PrunesBy()
		return isWith
	})
}
