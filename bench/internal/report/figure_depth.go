package report

import (
	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/table"
)

// depthFigure has a line for each invariant, on the workload that goes deepest on the most instances.
func depthFigure(d *Data, e experiment, suite string) *figure.Figure {
	var deep comparison
	for _, m := range e.on(suite).workloads {
		if m = m.deepest(); len(m.searches) > len(deep.searches) {
			deep = m
		}
	}
	f := &figure.Figure{Name: "depth" + e.suffix, Title: table.Textf("Precision by depth (%s)", d.view.Instance(suite, "")), Stamp: stampOf(e.workloads...)}
	if len(deep.searches) == 0 {
		return f
	}
	for k, name := range e.rivals() {
		s := figure.Series{Name: d.view.Invariant(name), Mark: figure.Mark(k), Joined: true}
		for n, depth := range deep.searches[0].Depths {
			s.Points = append(s.Points, figure.Point{X: float64(depth.Candidates), Y: deep.precisionAt(n, name).mean().Value, Name: s.Name})
		}
		f.Series = append(f.Series, s)
	}
	least, most := extent(f.Series, xOf)
	f.X, f.Y = figure.LogAxis(table.Words("candidates"), least, most), precisionAxis(d, "mean")
	f.Caption = table.Textf("The mean precision over families among the first candidates of a search steered by %s, on the %s where it goes that far.",
		d.view.Invariant(deep.reference), table.Count(len(deep.searches), "instance"))
	f.Notes = []table.Text{table.Words("The table depth has every workload.")}
	return f
}
