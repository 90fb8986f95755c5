package report

import (
	"slices"

	"github.com/pcover/pcover/bench/internal/stats"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// benchmarksTable describes the instances, family by family.
func benchmarksTable(d *Data) *reportTable {
	t := newTable("benchmarks", "The benchmarks")
	t.Caption = table.Words("The instances of each family, by verdict, and the sizes of their nets.")
	t.indivisible = true
	for _, g := range withTotals(d, families(d)) {
		if g.total {
			t.Rule()
			t.Totals++
		}
		with := func(verdict engine.Verdict) []*instance {
			return only(g.instances, func(i *instance) bool { return verdictOf(d, i) == verdict })
		}
		row := t.AddRow()
		row.Label("family", g.shown).Wrap()
		row.Number("instances", counted(g.instances))
		row.Number("coverable", counted(with(engine.Coverable))).Named(reworded("coverable", "cov.")).Optional()
		row.Number("uncoverable", counted(with(engine.Uncoverable))).Named(reworded("uncoverable", "uncov.")).Optional()
		row.Number("unknown", counted(with(engine.Unknown))).Optional()
		addSizes(row, g.instances, places)
		addSizes(row, g.instances, transitions)
	}
	if n := len(only(d.instances, func(i *instance) bool { return i.size == nil })); n > 0 {
		t.Note("No run gave the size of %s.", table.Count(n, "instance"))
	}
	return t
}

func addSizes(row table.Row, instances []*instance, part netPart) {
	var sizes []float64
	for _, i := range instances {
		if i.size != nil {
			sizes = append(sizes, float64(part.of(*i.size)))
		}
	}
	add := func(name string, of func([]float64) float64) {
		cell := table.Dash()
		if len(sizes) > 0 {
			cell = table.Int(int(of(sizes) + 0.5))
		}
		row.Number(string(part)+" "+name, cell).Under(table.Words(string(part))).Named(table.Words(name)).Optional()
	}
	add("least", slices.Min)
	add("median", stats.Median)
	add("most", slices.Max)
}
