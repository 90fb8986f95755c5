package report

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/system/table"
)

// numbered matches the names of a scalable family, such as ring-12.spec.
const numbered = `-(\d+)\.\w+$`

// A scale gives instances a size.
type scale struct {
	label table.Text
	sizes map[*instance]float64
}

// scaleOf returns the scale that the view asks for. If it asks for none, the instances still get one
// if all are numbered, in families of three sizes or more.
func scaleOf(d *Data) scale {
	choice := cmp.Or(d.view.Scaling, numbered)
	s := scale{label: table.Words("size, from the name"), sizes: map[*instance]float64{}}
	part, pattern := netPart(choice), regexp.MustCompile(choice) // The view is valid.
	for _, i := range d.instances {
		if part == places || part == transitions {
			s.label = table.Words(choice)
			if i.size != nil {
				s.sizes[i] = float64(part.of(*i.size))
			}
		} else if size, err := strconv.ParseUint(view.Extract(pattern, i.Name), 10, 64); err == nil {
			s.sizes[i] = float64(size)
		}
	}
	isScalable := func(g group) bool { return len(g.instances) >= 3 && s.tellsApart(g.instances) }
	if all := families(d); d.view.Scaling == "" && (len(s.sizes) < len(d.instances) || len(only(all, isScalable)) < len(all)) {
		s.sizes = nil
	}
	return s
}

// tellsApart reports whether no two of the instances have one size, so that a line can join them.
func (s scale) tellsApart(instances []*instance) bool {
	sizes := each(instances, func(i *instance) float64 { return s.sizes[i] })
	slices.Sort(sizes)
	return len(slices.Compact(sizes)) == len(instances)
}

// scalingFigures has one of all families, and if there are a few, one of each.
func scalingFigures(d *Data) (all *figure.Figure, byFamily []*figure.Figure) {
	const mostFigures = 12
	s := scaleOf(d)
	groups := families(d)
	for k := range groups {
		groups[k].instances = only(groups[k].instances, func(i *instance) bool { _, sized := s.sizes[i]; return sized })
	}
	groups = only(groups, func(g group) bool { return len(g.instances) > 0 })
	all = scalingFigure(d, s, groups)
	if len(groups) == 1 || len(groups) > mostFigures {
		return all, nil
	}
	for _, g := range groups {
		f := scalingFigure(d, s, []group{g})
		f.Name += "-" + slug(g.shown.ID())
		byFamily = append(byFamily, f)
	}
	return all, byFamily
}

func scalingFigure(d *Data, s scale, groups []group) *figure.Figure {
	y := measureOf(d)
	f := &figure.Figure{Name: "scaling", Title: table.Words("Scaling")}
	of := table.Textf("%s, with a line for each", table.Count(len(groups), "family"))
	if len(groups) == 1 {
		f.Title = table.Textf("Scaling on %s", groups[0].shown)
		of = table.Textf("the family %s", groups[0].shown)
	}
	unanswered := false
	for _, tool := range d.solvers {
		listed := false
		for _, g := range groups {
			series := figure.Series{Name: tool.shown, Mark: tool.mark, Joined: s.tellsApart(g.instances), Unlisted: listed}
			for _, i := range where(g.instances, (*repeats).attempted, tool) {
				unanswered = unanswered || !tool.on[i].decided()
				if value := y.of(tool.on[i]); value > 0 {
					series.Points = append(series.Points, pointOf(i, s.sizes[i], value))
				}
			}
			slices.SortStableFunc(series.Points, func(a, b figure.Point) int { return cmp.Compare(a.X, b.X) })
			listed = listed || len(series.Points) > 0
			f.Series = append(f.Series, series)
		}
	}
	f.X = sizeAxis(s.label, f.Series)
	least, most := extent(f.Series, yOf)
	f.Y = figure.LogAxis(y.label, least, most)
	f.Caption = table.Textf("%s against size, in %s.", y.words, of)
	switch {
	case unanswered && y.isTime:
		var limits []float64
		for _, tool := range d.solvers {
			if tool.limit >= least && tool.limit <= most && !slices.Contains(limits, tool.limit) {
				limits = append(limits, tool.limit)
				f.Guides = append(f.Guides, line(f.X.Min, tool.limit, f.X.Max, tool.limit))
			}
		}
		f.Caption = table.Textf("%s A run without an answer is drawn on the grey line, at the limit.", f.Caption)
		f.Notes = append(f.Notes, limitNote(d))
	case unanswered:
		f.Caption = table.Textf("%s A run without an answer is left out.", f.Caption)
	}
	if len(s.sizes) < len(d.instances) {
		f.Notes = append(f.Notes, table.Textf("Left out, as they have no size: %s.", table.Count(len(d.instances)-len(s.sizes), "instance")))
	}
	return f
}

func sizeAxis(label table.Text, series []figure.Series) figure.Axis {
	var sizes []float64
	for _, s := range series {
		sizes = append(sizes, each(s.Points, xOf)...)
	}
	return figure.SizeAxis(label, sizes)
}

// A quantity is what a figure plots of a tool's runs: their time, or a counter.
type quantity struct {
	label, words table.Text
	isTime       bool
	// of returns 0 if the runs have no such value.
	of func(*repeats) float64
}

func measureOf(d *Data) quantity {
	if counter, isCounter := view.CounterNamed(d.view.Measure); isCounter {
		count := func(runs *repeats) float64 { return runs.count(counter) }
		return quantity{table.Words(counter.Words), table.Textf("The %s", counter.Words), false, count}
	}
	seconds := func(runs *repeats) float64 { return max(runs.seconds.median, shortest) }
	return quantity{table.Words("time (s)"), table.Words("CPU time"), true, seconds}
}
