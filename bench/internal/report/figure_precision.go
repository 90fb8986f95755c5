package report

import (
	"slices"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/stats"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
)

// A measure is one way to sum up a precision.
type measure struct {
	file, name, title string
	value             func(precision) table.Cell
}

// precisionFigures plot precision against cost, as a mean and pooled, since those can tell different stories.
func precisionFigures(d *Data, e experiment, suite string) []*figure.Figure {
	return []*figure.Figure{
		precisionFigure(d, e, suite, measure{"mean-precision", "mean", "Mean", precision.mean}),
		precisionFigure(d, e, suite, measure{"precision", "pooled", "Pooled", precision.pooled}),
	}
}

func precisionAxis(d *Data, name string) figure.Axis {
	label := table.Textf("%s precision (%%)", name)
	if d.view.PrecisionAxis == "tail" {
		return figure.TailAxis(label)
	}
	return percentAxis(label)
}

func precisionFigure(d *Data, e experiment, suite string, m measure) *figure.Figure {
	const quickest = 0.01 // microseconds
	part, several := e.on(suite), len(e.workloads) > 1
	f := &figure.Figure{Name: m.file + e.suffix, Stamp: stampOf(e.workloads...)}
	f.Title = table.Textf("%s precision and cost (%s)", m.title, d.view.Instance(suite, ""))
	f.Caption = table.Textf("The %s share that each invariant prunes of what can be pruned, against its time for a test. Upper left is best.", m.name)
	f.Notes = precisionFigureNotes(d, e, part)
	f.Y = precisionAxis(d, m.name)
	ends, repeatsOf := figure.Series{}, e.timings()
	// With too few families for an interval, the reader sees each of them.
	dots := figure.Series{Name: table.Words("one family"), Mark: figure.Dot}
	for _, name := range e.shown {
		all, c := part.byWorkload(name, m.value), costOf(part.searches(), name, repeatsOf)
		if !m.value(all[0]).IsNumber() || c.tested == 0 {
			continue
		}
		point := figure.Point{X: max(c.perTest(c.building).median+c.perTest(c.testing).median, quickest), Y: m.value(all[0]).Value, Name: d.view.Invariant(name)}
		built := figure.Point{X: max(c.perTest(c.testing).median, quickest), Y: point.Y}
		s := figure.Series{Name: point.Name, Points: []figure.Point{point}, Labelled: true}
		s.Mark, s.Kind = markOf(e.workloads[0].decidedBy(name))
		f.Series, f.Guides, ends.Points = append(f.Series, s), append(f.Guides, [2]figure.Point{built, point}), append(ends.Points, built, point)
		if means := all[0].familyMeans(); m.name == "mean" && len(means) > 1 && len(means) < stats.LeastSample && name != ceiling {
			for family, shares := range all[0].byFamily {
				dots.Points = append(dots.Points, figure.Point{X: point.X, Y: 100 * stats.Mean(shares), Name: table.Textf("%s on %s", point.Name, d.familyNames[family])})
			}
		}
		if several {
			f.Guides = append(f.Guides, [2]figure.Point{point, {X: point.X, Y: m.value(all[len(all)-1]).Value}})
		}
	}
	slices.SortFunc(dots.Points, func(a, b figure.Point) int { return compareNames(a.Name.ID(), b.Name.ID()) })
	f.Series = append(f.Series, dots)
	least, most := extent([]figure.Series{ends}, xOf)
	f.X = figure.LogAxis(table.Words("time for a test (µs)"), least, 1.5*most)
	return f
}

// markOf gives each method a mark of its own, as only costs by the same method compare the sets.
func markOf(decidedBy string) (mark figure.Mark, kind string) {
	order := []string{methods.Z3, methods.LP, methods.Plugin, methods.Native, methods.Auto, methods.Own}
	switch k := slices.Index(order, decidedBy); {
	case decidedBy == "":
		return figure.Ring, ""
	case k >= 0:
		return figure.Mark(k), methods.Words(decidedBy)
	}
	// An intersection is drawn as its dearest part.
	for _, method := range []string{methods.Plugin, methods.Own, methods.Auto, methods.Z3, methods.LP} {
		if methods.Has(decidedBy, method) {
			return markOf(method)
		}
	}
	return figure.Ring, ""
}

func precisionFigureNotes(d *Data, e, part experiment) []table.Text {
	lines := "A mark includes the time to build the invariant, and a grey line leads left to the time without."
	if len(e.workloads) > 1 {
		lines = "A mark is at the worst workload, and includes the time to build the invariant. Grey lines lead up to the best workload, and left to the time without building."
	}
	notes := []table.Text{precisionCaption(d), table.Words(lines), workloadNote(d, part.workloads...), e.costMethod()}
	return append(append(notes, costNotes(e, part)...), doubt(d, part.searches(), e.judged()...))
}
