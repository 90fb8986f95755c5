package report

import (
	"cmp"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/table"
)

// pruningFigures has a panel for each invariant. Panel (d) is the paper's measure if
// that was taken. In results from before it could be, it is the other, and says so.
func pruningFigures(d *Data) (figures []*figure.Figure) {
	taken := map[string]bool{}
	add := func(f *figure.Figure, m comparison) {
		if m.suffix != "" {
			f.Title = table.Textf("%s (%s)", f.Title, m.tool.shown)
		}
		if taken[f.Name] {
			f.Name += cmp.Or(m.suffix, "-1")
		}
		taken[f.Name] = true
		figures = append(figures, f)
	}
	for _, m := range d.comparisons {
		if isSummedUp(d, m) { // One workload's panels would mislead, and those of all would bury the rest.
			continue
		}
		for _, name := range m.others() {
			isPanel := name == "is" && (m.published || m.reference == "ic") && !taken["d-pruning"]
			if isPanel {
				add(panelD(d, m), m)
			}
			if !isPanel || !m.published {
				add(pruningFigure(d, m, name), m)
			}
		}
	}
	return figures
}

// panelD is the figure of I_S, with the paper's words on it.
func panelD(d *Data, m comparison) *figure.Figure {
	f := pruningFigure(d, m, "is")
	f.Name, f.Title = "d-pruning", table.Words("Pruning (distinct markings)")
	if m.published {
		f.Title = table.Words("Pruning efficiency")
	}
	f.X.Label = table.Reworded("markings pruned by continuous coverability", f.X.Label)
	f.Y.Label = table.Reworded("% also pruned by the state inequation", f.Y.Label)
	return f
}

func pruningFigure(d *Data, m comparison, name string) *figure.Figure {
	invariant, reference := d.view.Invariant(name), d.view.Invariant(m.reference)
	f := &figure.Figure{Name: m.tableName() + "-" + slug(name), Title: table.Textf("%s, by %s", invariant, m.measure()), Stamp: stampOf(m)}
	f.Caption = table.Textf("Of the markings that %s prunes, the share that %s prunes too, by %s, on the %d of %d instances where it prunes any.",
		reference, invariant, m.measure(), poolOf(m.searches, name).defined, len(m.searches)+len(m.failed))
	f.Summary = f.Caption
	f.Notes = []table.Text{workloadNote(d, m), doubt(d, m.searches, name, m.reference)}
	f.Series = []figure.Series{
		{Name: table.Words("complete search"), Mark: figure.Ring},
		{Name: table.Words("bounded"), Mark: figure.Square},
		{Name: reworded("partial (cut short)", "cut short"), Mark: figure.Cross},
	}
	for k, searches := range m.byEnding() {
		for _, s := range searches {
			if whole := float64(s.ofReference(name)); whole > 0 {
				f.Series[k].Points = append(f.Series[k].Points, pointOf(s.instance, whole, 100*float64(s.of(name).Shared)/whole))
			}
		}
	}
	percentAxes(f, table.Textf("markings pruned by %s", reference), table.Textf("%% also pruned by %s", invariant))
	return f
}
