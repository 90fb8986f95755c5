package report

import "github.com/pcover/pcover/internal/system/table"

func pairwiseTable(d *Data) *reportTable {
	t := newTable("pairwise", "Tools two by two")
	t.Caption = table.Words("Seconds on the instances that both decide. Those that only one was given are left out.")
	t.onRequest = true
	noteTimes(d, t)
	for k, a := range d.solvers {
		t.Rule()
		for _, b := range d.solvers[k+1:] {
			given := where(d.instances, (*repeats).attempted, a, b)
			if len(given) == 0 {
				continue
			}
			both := d.decidedBy(a, b)
			row := t.AddRow()
			row.Label("A", a.shown)
			row.Label("B", b.shown)
			row.Int("both decide", len(both))
			row.Int("only A", a.tally(given).decided()-len(both))
			row.Int("only B", b.tally(given).decided()-len(both))
			row.Number("time of A", a.total(both).cell())
			row.Number("time of B", b.total(both).cell())
			row.Number("A/B", ratio(a.total(both).median, b.total(both).median))
			table.MarkBest(row.After("only B")[:2], table.Least)
		}
	}
	return t
}
