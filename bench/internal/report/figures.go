package report

import (
	"math"
	"slices"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/table"
)

// shortest is where a time is drawn that is too short for a log axis.
const shortest = 0.001

// figures returns every figure that has points. The paper's six panels come first.
func (d *Data) figures() []*figure.Figure {
	all := slices.Concat(paperScatters(d), pruningFigures(d), remainderFigures(d), []*figure.Figure{cactus(d)}, precisionFigures(d), otherScatters(d))
	for _, f := range all {
		f.Stamp = joined("; ", d.stamp(), f.Stamp)
		f.Caption = table.Join(" ", f.Caption, d.selection())
		f.Notes = append(f.Notes, pilesNote(f))
	}
	return only(all, func(f *figure.Figure) bool {
		return slices.ContainsFunc(f.Series, func(s figure.Series) bool { return len(s.Points) > 0 })
	})
}

// pointOf places an instance.
func pointOf(i *instance, x, y float64) figure.Point {
	return figure.Point{X: x, Y: y, Name: i.shown, Instance: i.ID()}
}

// extent returns the least and the most of a coordinate.
func extent(series []figure.Series, of ...func(figure.Point) float64) (least, most float64) {
	least = math.Inf(1)
	for _, s := range series {
		for _, p := range s.Points {
			for _, coordinate := range of {
				least, most = min(least, coordinate(p)), max(most, coordinate(p))
			}
		}
	}
	if most == 0 {
		return 1, 1
	}
	return least, most
}

func xOf(p figure.Point) float64 { return p.X }
func yOf(p figure.Point) float64 { return p.Y }

func line(x1, y1, x2, y2 float64) [2]figure.Point {
	return [2]figure.Point{{X: x1, Y: y1}, {X: x2, Y: y2}}
}

// percentAxes makes a panel of shares against a size, with a grey line at 100%.
func percentAxes(f *figure.Figure, xLabel, yLabel table.Text) {
	least, most := extent(f.Series, xOf)
	f.X = figure.LogAxis(xLabel, least, most)
	f.Y = figure.LinearAxis(yLabel, 100)
	f.Y.Max = 114 // Room for the counts of the points at 100%, where most are.
	f.Guides = append(f.Guides, line(f.X.Min, 100, f.X.Max, 100))
}

// pilesNote explains the marks that stand for several points, if the figures have any.
func pilesNote(figures ...*figure.Figure) table.Text {
	switch least := slices.Max(each(figures, (*figure.Figure).LeastCounted)); least {
	case 0:
		return nil
	case 2:
		return table.Words("A number says how many points coincide.")
	default:
		return table.Textf("Points that coincide make a larger mark, with their number if it is %d or more.", least)
	}
}

// remarks returns all that is said of a figure.
func remarks(f *figure.Figure) table.Text {
	return table.Join(" ", f.Caption, table.Join(" ", f.Notes...))
}
