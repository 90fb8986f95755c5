package report

import "github.com/pcover/pcover/internal/system/table"

// workloadsTable sets the workloads side by side. No other table says that one invariant beats another.
func workloadsTable(d *Data, e experiment) *reportTable {
	t := newTable("workloads", "Precision on each workload")
	t.Caption = precisionCaption(d)
	t.Note("One invariant beats another if on every workload its mean is higher, with 95%% confidence, and it is not behind when pooled.")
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
			beaten := only(e.rivals(), func(rival string) bool { return part.beats(name, rival) })
			names := table.Join(", ", each(beaten, d.view.Invariant)...)
			if len(beaten) == 0 {
				names = table.Dash().Text
			}
			row.Text("beats", names).Wrap()
		}
	}
	return t
}
