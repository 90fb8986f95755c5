package report

import "github.com/pcover/pcover/internal/system/table"

func pairwiseTable(d *Data) *reportTable {
	t := newTable("pairwise", "Tools two by two")
	t.Caption = table.Words("Seconds on the instances that both decide. Those that only one was given are left out.")
	t.OnRequest = true
	noteTimes(d, t)
	t.Notes = append(t.Notes, solverNote(d.solvers))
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
			row.Number("both decide", counted(both))
			row.Number("only A", counted(onlyBy(a, b, given)))
			row.Number("only B", counted(onlyBy(b, a, given)))
			row.Number("time of A", a.total(both).cell())
			row.Number("time of B", b.total(both).cell())
			row.Number("A/B", ratio(a.total(both).median, b.total(both).median))
			row.Number("median of A/B", medianRatio(a, b, both))
			table.MarkBest(row.After("only B")[:2], table.Least)
		}
	}
	t.CSV = t.Without("median of A/B")
	return t
}

// onlyBy returns the instances that a tool decides and another does not.
func onlyBy(tool, other *toolRuns, instances []*instance) []*instance {
	return only(instances, func(i *instance) bool { return tool.on[i].decided() && !other.on[i].decided() })
}
