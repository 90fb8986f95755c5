package report

import (
	"github.com/pcover/pcover/bench/internal/stats"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
)

// precisionTable has each workload in full, and then the worst of them.
func precisionTable(d *Data, e experiment) *reportTable {
	t := newTable("precision", "Precision")
	t.Caption = precisionCaption(d)
	t.OnRequest = len(e.workloads) > 1
	t.Note("Shared markings are pruned by both. Pooled adds up all instances, so the largest searches dominate it.")
	t.Note("The instances with fewer than %d prunable markings are shown apart. Fewer than %d families get no interval; --by family shows each.", enough, stats.LeastSample)
	if !e.hasPrecision() {
		return t
	}
	for _, suite := range e.suites() {
		part := e.on(suite)
		for _, m := range part.workloads {
			t.Rule()
			for _, name := range e.shown {
				addPrecision(d, t, suite, name, m)
			}
		}
		if len(e.workloads) > 1 {
			t.Rule()
			for _, name := range e.shown {
				addPrecision(d, t, suite, name, part.workloads...)
			}
		}
	}
	t.CSV = t.Without("families")
	t.Show("suite", "steered by", "invariant", "families", "nets", "mean", "95% interval", "precision", "possible", "nets with few", "mean on few", "undecided")
	return t
}

func precisionCaption(d *Data) table.Text {
	return table.Textf("The share that an invariant prunes of the candidates that %s prunes. The mean is over families, on the instances with %d or more of those.", d.view.Invariant(ceiling), enough)
}

// addPrecision adds the row of an invariant. Of several workloads, each measure is from the one where it is least.
func addPrecision(d *Data, t *reportTable, suite, name string, workloads ...comparison) {
	e, m := experiment{workloads: workloads}, workloads[0]
	byMean, byPool, byFew := e.worst(name, precision.mean), e.worst(name, precision.pooled), e.worst(name, precision.meanOnFew)
	// A row for several workloads has nothing to say in the columns that are of one.
	ofOne := func(cell table.Cell) table.Cell {
		if len(workloads) > 1 {
			return table.Dash()
		}
		return cell
	}
	steeredBy := d.view.Invariant(m.reference)
	if len(workloads) > 1 {
		steeredBy = table.Words("worst")
	}
	counts, c := poolOf(m.searches, name), searchCost(m.searches, name)
	row := t.AddRow()
	row.Label("suite", d.view.Instance(suite, "")).Optional()
	row.Label("invariant", d.view.Invariant(name))
	row.Number("shared", table.Int(byPool.shared))
	row.Number("possible", table.Int(byPool.possible)).Named(table.Textf("pruned by %s", d.view.Invariant(ceiling)))
	row.Number("precision", byPool.pooled()).Named(reworded("precision", "pooled"))
	row.Number("mean by instance", ofOne(meanCell(byPool.all)))
	row.Number("undecided", ofOne(table.Int(counts.Undecided))).Optional()
	row.Number("tested", ofOne(table.Int(counts.Tested)))
	// Scripts know the times within the search from this table. They are left out where it must repeat exactly.
	if !e.isBounded() {
		row.Number("seconds", ofOne(table.Number(c.total.median)))
		row.Number("µs a test", ofOne(table.Number(c.perTest(c.total).median)))
		row.Number("seconds to build", ofOne(table.NumberOrDash(c.building.median)))
	}
	row.Label("steered by", steeredBy).Optional()
	row.Number("nets", counted(byMean.instances)).Named(reworded("nets", "instances"))
	row.Number("mean", byMean.mean())
	row.Number("95% interval", between(byMean.bounds()))
	row.Int("nets with few", len(byFew.few)).Named(reworded("nets with few", "with few"))
	row.Number("mean on few", byFew.meanOnFew())
	row.Int("families", len(byMean.byFamily))
	row.Words("decided by", methods.Words(m.decidedBy(name)))
}
