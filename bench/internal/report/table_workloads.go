package report

import (
	"github.com/pcover/pcover/bench/internal/stats"
	"github.com/pcover/pcover/internal/system/table"
)

// workloadsTable sets the workloads side by side. No other table says that one invariant beats another.
func workloadsTable(d *Data, e experiment) *reportTable {
	t := newTable("workloads", "Precision on each workload")
	t.Caption = precisionCaption(d)
	t.Note("One invariant beats another if on every workload it is ahead as a mean and not behind when pooled, and wins more families than chance explains: "+
		"by an exact sign test at 5%%, shared among the %s.", table.Count(e.tests(), "comparison"))
	t.Note("The table precision has each workload in full.")
	if !e.hasPrecision() || len(e.workloads) == 1 {
		return t
	}
	worst := table.Words("worst")
	for _, suite := range e.suites() {
		part := e.on(suite)
		t.Rule()
		for _, name := range e.rivals() {
			row := t.AddRow()
			row.Label("suite", d.view.Instance(suite, "")).Optional()
			row.Label("invariant", d.view.Invariant(name))
			for _, m := range part.workloads {
				row.Number("by "+m.reference, m.precision(name).mean()).Under(table.Words("mean, steered by")).Named(d.view.Invariant(m.reference))
			}
			byMean := part.worst(name, precision.mean)
			row.Number("mean", byMean.mean()).Under(worst)
			row.Number("interval", between(byMean.bounds())).Under(worst)
			row.Number("pooled", part.worst(name, precision.pooled).pooled()).Under(worst)
			beaten := only(e.rivals(), func(rival string) bool { return e.beats(suite, name, rival) })
			names := table.Join(", ", each(beaten, d.view.Invariant)...)
			if len(beaten) == 0 {
				names = table.Dash().Text
			}
			row.Text("beats", names).Wrap()
			row.Int("families", len(byMean.byFamily))
		}
		fewest := part.fewestFamilies()
		if !stats.Significant(fewest, 0, e.tests()) {
			t.Note("The suite %s has a workload with %s, which is too few for any invariant to beat another; --by family shows each.", d.view.Instance(suite, ""), table.Count(fewest, "family"))
		}
	}
	t.CSV = t.Without("families")
	return t
}
