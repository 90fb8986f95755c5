package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// paperScatters are the paper's panels (a) to (c).
func paperScatters(d *Data) (figures []*figure.Figure) {
	for k, pair := range [][2]string{{"icover", "qcover"}, {"icover", "qcover-pp"}, {"qcover-pp", "qcover"}} {
		if y, x := d.solver(pair[0]), d.solver(pair[1]); x != nil && y != nil {
			figures = append(figures, scatter(d, fmt.Sprintf("%c-%s-vs-%s", 'a'+k, y.name, x.name), y, x))
		}
	}
	return figures
}

// otherScatters are those that the view asks for. If it asks for none, they set one tool
// against each that the paper's panels leave out.
func otherScatters(d *Data) (figures []*figure.Figure) {
	for _, choice := range d.view.Scatter {
		f := chosenScatter(d, choice)
		if !slices.ContainsFunc(figures, func(other *figure.Figure) bool { return other.Name == f.Name }) {
			figures = append(figures, f)
		}
	}
	if len(d.solvers) == 0 || len(d.view.Scatter) > 0 {
		return figures
	}
	if y, x := d.solver("icover-original"), d.solver("qcover-original"); x != nil && y != nil {
		figures = append(figures, scatter(d, "scatter-originals", y, x))
	}
	auto := d.solver("auto")
	y := cmp.Or(auto, d.solvers[0])
	for k, x := range d.solvers {
		if x != y && x.name != "qcover" && x.name != "qcover-pp" && (auto != nil || x.name != "icover") {
			figures = append(figures, scatter(d, fmt.Sprintf("scatter-%d", k+1), y, x))
		}
	}
	return figures
}

// chosenScatter returns the plot that an entry of the view asks for: two tools, and perhaps a counter.
func chosenScatter(d *Data, choice []string) *figure.Figure {
	best := rankingOf(d).best
	y, x := cmp.Or(d.solver(choice[0]), best), cmp.Or(d.solver(choice[1]), best)
	name := fmt.Sprintf("scatter-%s-vs-%s", slug(y.name), slug(x.name))
	if counter, isCounter := view.CounterOf(choice); isCounter {
		return counterScatter(d, name+"-"+counter.Name, y, x, counter)
	}
	return scatter(d, name, y, x)
}

// scatterSeries places each instance by a value of each tool's runs, and marks it by its verdict.
func scatterSeries(instances []*instance, y, x *toolRuns, value func(*repeats) float64) []figure.Series {
	// In CSV, a point is in the series "timeout or failure" unless both tools answer.
	const unanswered = "timeout or failure"
	bothAnswer := map[engine.Verdict]*figure.Series{
		engine.Coverable:   {Name: table.Words("coverable"), Mark: figure.Ring},
		engine.Uncoverable: {Name: table.Words("uncoverable"), Mark: figure.FilledTriangle},
	}
	oneAnswers := map[engine.Verdict]*figure.Series{
		engine.Coverable:   {Name: reworded(unanswered, "coverable"), Mark: figure.Ring},
		engine.Uncoverable: {Name: reworded(unanswered, "uncoverable"), Mark: figure.FilledTriangle},
	}
	neither := &figure.Series{Name: reworded(unanswered, "no answer"), Mark: figure.Cross}
	for _, i := range instances {
		a, b, s := x.on[i], y.on[i], neither
		switch {
		case a.decided() && b.decided():
			s = bothAnswer[a.verdict]
		case a.decided():
			s = oneAnswers[a.verdict]
		case b.decided():
			s = oneAnswers[b.verdict]
		}
		s.Points = append(s.Points, pointOf(i, value(a), value(b)))
	}
	for verdict, s := range oneAnswers {
		s.Unlisted = len(bothAnswer[verdict].Points) > 0
	}
	return []figure.Series{*bothAnswer[engine.Coverable], *bothAnswer[engine.Uncoverable], *oneAnswers[engine.Coverable], *oneAnswers[engine.Uncoverable], *neither}
}

// squareAxes gives both axes the same range. It draws the diagonal, and the lines where runs without an answer are.
func squareAxes(f *figure.Figure, xLabel, yLabel table.Text, xLimit, yLimit float64) {
	least, most := extent(f.Series, xOf, yOf)
	f.X, f.Y = figure.LogAxis(xLabel, least, most), figure.LogAxis(yLabel, least, most)
	low, high := f.X.Min, f.X.Max
	f.Guides = append(f.Guides, line(low, low, high, high))
	if xLimit > low && xLimit < high {
		f.Guides = append(f.Guides, line(xLimit, low, xLimit, high))
	}
	if yLimit > low && yLimit < high {
		f.Guides = append(f.Guides, line(low, yLimit, high, yLimit))
	}
}

// scatter plots the times of two tools.
func scatter(d *Data, name string, y, x *toolRuns) *figure.Figure {
	given := where(d.instances, (*repeats).attempted, x, y)
	f := &figure.Figure{Name: name, Title: versus(y, x)}
	f.Series = scatterSeries(given, y, x, func(runs *repeats) float64 { return max(runs.seconds.median, shortest) })
	f.Summary = table.Textf("CPU time on %s.", table.Count(len(given), "instance"))
	if !x.decidesAll(given) || !y.decidesAll(given) {
		limit := fmt.Sprintf("the limit of %g s", x.limit)
		if x.limit != y.limit {
			limit = fmt.Sprintf("the limits of %g s and %g s", y.limit, x.limit)
		}
		f.Summary = table.Textf("CPU time on %s, with a run that has no answer at %s.", table.Count(len(given), "instance"), limit)
	}
	f.Caption = table.Textf("%s Below the diagonal, %s is faster.", f.Summary, y.subject())
	squareAxes(f, table.Textf("time for %s (s)", x.subject()), table.Textf("time for %s (s)", y.subject()), x.limit, y.limit)
	return f
}

func versus(y, x *toolRuns) table.Text { return table.Textf("%s vs %s", y.subject(), x.subject()) }

// counterScatter plots a counter of two tools. That of a run without an answer depends on the
// clock, so such a run is drawn beyond all others.
func counterScatter(d *Data, name string, y, x *toolRuns, counter view.Counter) *figure.Figure {
	given := where(d.instances, (*repeats).attempted, x, y)
	count := func(runs *repeats) float64 { return runs.count(counter) }
	_, most := extent(scatterSeries(given, y, x, count), xOf, yOf)
	edge := 4 * most
	f := &figure.Figure{Name: name, Title: versus(y, x)}
	f.Series = scatterSeries(given, y, x, func(runs *repeats) float64 { return cmp.Or(count(runs), edge) })
	f.Caption = table.Textf("The %s on %s. Below the diagonal, %s has fewer.", counter.Words, table.Count(len(given), "instance"), y.subject())
	least, drawn := extent(f.Series, xOf, yOf)
	if least == zeroCount {
		f.Notes = append(f.Notes, table.Textf("A count of 0 is drawn at %g.", zeroCount))
	}
	if drawn == edge {
		f.Notes = append(f.Notes, table.Words("A run without an answer is drawn on the outer grey line."), limitNote(d))
	} else {
		edge = 0
	}
	squareAxes(f, table.Textf("%s, %s", counter.Words, x.shown), table.Textf("%s, %s", counter.Words, y.shown), edge, edge)
	return f
}
