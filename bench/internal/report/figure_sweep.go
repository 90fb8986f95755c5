package report

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/internal/system/table"
)

// A sweep collects a result for each value of a plugin's parameter, in one series for each thing that else differs.
type sweep struct {
	parameter string
	points    map[string][]figure.Point
	names     map[string]table.Text
}

func (s *sweep) add(series table.Text, setting tool.Setting, name table.Text, y float64) {
	x, err := strconv.ParseFloat(setting.Value, 64)
	if err != nil || !(x >= 0 && x < 1e18) { // A value that is no size has no place on an axis.
		return
	}
	if s.points == nil {
		s.points, s.names = map[string][]figure.Point{}, map[string]table.Text{}
	}
	s.parameter, s.names[series.ID()] = setting.Parameter, series
	s.points[series.ID()] = append(s.points[series.ID()], figure.Point{X: x, Y: y, Name: name})
}

func (s *sweep) figure(name string) *figure.Figure {
	f := &figure.Figure{Name: name}
	for k, id := range slices.Sorted(maps.Keys(s.points)) {
		points := s.points[id]
		slices.SortStableFunc(points, func(a, b figure.Point) int { return cmp.Compare(a.X, b.X) })
		f.Series = append(f.Series, figure.Series{Name: s.names[id], Mark: figure.Mark(k), Joined: true, Points: points})
	}
	f.X = sizeAxis(table.Words(s.parameter), f.Series)
	return f
}

// sweepFigure plots the time, or a counter, of the searches that use a swept plugin.
func sweepFigure(d *Data) *figure.Figure {
	y := measureOf(d)
	tools := only(d.solvers, func(t *toolRuns) bool { return len(t.sample.Tool.Swept) == 1 })
	instances, which := where(d.instances, (*repeats).attempted, tools...), ", with the limit for each that is not decided"
	if !y.isTime {
		instances, which = d.decidedBy(tools...), " that all decide"
	}
	var s sweep
	for _, t := range tools {
		total := 0.0
		for _, i := range instances {
			total += y.of(t.on[i])
		}
		for _, setting := range t.sample.Tool.Swept {
			s.add(table.Words(joined(", ", setting.Plugin, t.sample.Tool.Solver)), setting, t.shown, total)
		}
	}
	f := s.figure("sweep")
	_, most := extent(f.Series, yOf)
	f.Y = figure.LinearAxis(y.label, most)
	f.Title = table.Textf("The search against %s", s.parameter)
	f.Caption = table.Textf("%s against the plugin's %s, summed over %s%s.", y.words, s.parameter, table.Count(len(instances), "instance"), which)
	return f
}

// sweepPruningFigure plots the share of the candidates that a swept invariant prunes, on each workload.
func sweepPruningFigure(d *Data, e experiment) *figure.Figure {
	var s sweep
	for _, m := range e.workloads {
		for _, name := range e.shown {
			setting, isSwept := m.tool.sample.Tool.Swept[name]
			p := poolOf(m.searches, name)
			share := table.Percent(p.Pruned, p.Tested)
			if e.hasPrecision() {
				share = m.precision(name).mean()
			}
			if isSwept && share.IsNumber() {
				s.add(table.Textf("%s, steered by %s", setting.Plugin, d.view.Invariant(m.reference)), setting, d.view.Invariant(name), share.Value)
			}
		}
	}
	f := s.figure("sweep-pruning" + e.suffix)
	f.Title, f.Stamp = table.Textf("Pruning against %s", s.parameter), stampOf(e.workloads...)
	f.Y = figure.LinearAxis(table.Words("candidates pruned (%)"), 100)
	f.Caption = table.Textf("The share of all candidates that the plugin prunes, against its %s.", s.parameter)
	if e.hasPrecision() {
		f.Y = precisionAxis(d, "mean")
		f.Caption = table.Textf("The plugin's precision against its %s, as a mean over families.", s.parameter)
	}
	f.Notes = []table.Text{workloadNote(d, e.workloads...)}
	return f
}
