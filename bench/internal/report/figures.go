package report

import (
	"math"
	"slices"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/table"
)

// shortest is where a time is drawn that is too short for a log axis.
const shortest = 0.001

// figuresOf returns every figure that has points, each under the reader's question that it answers.
func figuresOf(d *Data) (all []*document.Figure) {
	add := func(topic document.Topic, onRequest bool, figures ...*figure.Figure) {
		for _, f := range figures {
			if slices.ContainsFunc(f.Series, func(s figure.Series) bool { return len(s.Points) > 0 }) {
				f.Stamp = joined("; ", d.stamp(), f.Stamp)
				f.Caption = table.Join(" ", f.Caption, d.selection())
				f.Notes = append(f.Notes, figure.PilesNote(f))
				all = append(all, &document.Figure{Figure: f, Topic: topic, OnRequest: onRequest})
			}
		}
	}
	scaling, byFamily := scalingFigures(d)
	add(document.Tools, false, byFamily...)
	add(document.Tools, len(byFamily) > 0, scaling)
	add(document.Tools, false, sweepFigure(d), cactus(d))
	add(document.Tools, false, paperScatters(d)...)
	add(document.Tools, len(d.view.Scatter) == 0, otherScatters(d)...)
	for _, e := range d.experiments {
		add(document.Invariants, false, experimentFigures(d, e)...)
	}
	for k, f := range pruningFigures(d) {
		add(document.Invariants, k > 0, f)
	}
	add(document.Setup, true, remainderFigures(d)...)
	return all
}

// experimentFigures keep the suites apart. If there are several, a name ends in that of one.
func experimentFigures(d *Data, e experiment) []*figure.Figure {
	figures := []*figure.Figure{sweepPruningFigure(d, e)}
	if !e.hasPrecision() {
		return figures
	}
	for _, suite := range e.suites() {
		for _, f := range append(precisionFigures(d, e, suite), depthFigure(d, e, suite)) {
			if len(e.suites()) > 1 {
				f.Name += "-" + slug(suite)
			}
			figures = append(figures, f)
		}
	}
	return figures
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

// percentAxis has room above 100%, where most points are, for their labels.
func percentAxis(label table.Text) figure.Axis {
	axis := figure.LinearAxis(label, 100)
	axis.Max = 114
	return axis
}

// percentAxes makes a panel of shares against a size, with a grey line at 100%.
func percentAxes(f *figure.Figure, xLabel, yLabel table.Text) {
	least, most := extent(f.Series, xOf)
	f.X = figure.LogAxis(xLabel, least, most)
	f.Y = percentAxis(yLabel)
	f.Guides = append(f.Guides, line(f.X.Min, 100, f.X.Max, 100))
}
