package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/cover/engine"
)

// shortest is where a time is drawn that is too short for a log axis.
const shortest = 0.001

// figures returns those of the paper's six panels that the data allows, then the
// cactus plot and further scatters.
func (d *Data) figures() []*figure.Figure {
	var all []*figure.Figure
	for k, pair := range [][2]string{{"icover", "qcover"}, {"icover", "qcover-pp"}, {"qcover-pp", "qcover"}} {
		if y, x := d.solver(pair[0]), d.solver(pair[1]); x != nil && y != nil {
			all = append(all, d.scatter(fmt.Sprintf("%c-%s-vs-%s", 'a'+k, y.name, x.name), fmt.Sprintf("(%c) ", 'a'+k), y, x))
		}
	}
	all = append(all, d.pruningFigures()...)
	if reducers := d.reducers(); len(reducers) > 0 {
		all = append(all, d.remainderFigure("e", "places", reducers[0], places), d.remainderFigure("f", "transitions", reducers[0], transitions))
	}
	all = append(all, d.cactus())
	if len(d.solvers) > 0 {
		auto := d.solver("auto")
		y := cmp.Or(auto, d.solvers[0])
		for k, x := range d.solvers {
			if x != y && x.name != "qcover" && x.name != "qcover-pp" && (auto != nil || x.name != "icover") {
				all = append(all, d.scatter(fmt.Sprintf("scatter-%d", k+1), "", y, x))
			}
		}
	}
	return slices.DeleteFunc(all, func(f *figure.Figure) bool {
		return !slices.ContainsFunc(f.Series, func(s figure.Series) bool { return len(s.Points) > 0 })
	})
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

func (d *Data) scatter(name, letter string, y, x *column) *figure.Figure {
	series := []figure.Series{{Name: "coverable", Mark: figure.Ring}, {Name: "uncoverable", Mark: figure.FilledTriangle}, {Name: "timeout or failure", Mark: figure.Cross}}
	coverable, uncoverable, open := &series[0], &series[1], &series[2]
	for _, i := range where(d.instances, (*cell).attempted, x, y) {
		a, b, s := x.cells[i], y.cells[i], uncoverable
		if !a.decided() || !b.decided() {
			s = open
		} else if a.verdict == engine.Coverable {
			s = coverable
		}
		s.Points = append(s.Points, figure.Point{X: max(a.seconds.median, shortest), Y: max(b.seconds.median, shortest), Instance: i.label})
	}
	least, most := extent(series, xOf, yOf)
	f := &figure.Figure{Name: name, Title: letter + y.name + " vs " + x.name, Series: series,
		Caption: fmt.Sprintf("CPU time of each instance. Below the diagonal, %s is faster. A run without an answer is drawn at the limit.", y.name),
		X:       figure.LogAxis("time for "+x.name+" (s)", least, most), Y: figure.LogAxis("time for "+y.name+" (s)", least, most)}
	low, high := f.X.Min, f.X.Max
	f.Guides = append(f.Guides, line(low, low, high, high))
	if x.limit > low && x.limit < high {
		f.Guides = append(f.Guides, line(x.limit, low, x.limit, high))
	}
	if y.limit > low && y.limit < high {
		f.Guides = append(f.Guides, line(low, y.limit, high, y.limit))
	}
	return f
}

// percentages makes a panel of shares against a size.
func percentages(f *figure.Figure, xLabel, yLabel string) *figure.Figure {
	least, most := extent(f.Series, xOf)
	f.X, f.Y = figure.LogAxis(xLabel, least, most), figure.LinearAxis(yLabel, 100)
	f.Guides = append(f.Guides, line(f.X.Min, 100, f.X.Max, 100))
	return f
}

func (d *Data) pruningFigures() []*figure.Figure {
	if len(d.comparers) == 0 {
		return nil
	}
	var figures []*figure.Figure
	c := d.comparers[0]
	names, reference := d.invariants(c)
	for k, name := range names {
		f := &figure.Figure{Name: fmt.Sprintf("pruning-%d", k+1), Title: "Pruning efficiency of " + name,
			Caption: fmt.Sprintf("Of the markings that %s prunes in one search, the share that %s prunes too. Instances on which %[1]s prunes none are left out.", reference, name),
			Series:  []figure.Series{{Name: "complete search", Mark: figure.Ring}, {Name: "partial (cut short)", Mark: figure.Cross}}}
		if slices.ContainsFunc(engine.Invariants(), func(info engine.InvariantInfo) bool { return info.Name == name }) {
			f.Name = "pruning-" + name
		}
		for kind, partial := range []bool{false, true} {
			for _, s := range d.shares(c, name, partial) {
				if s.reference > 0 {
					point := figure.Point{X: float64(s.reference), Y: 100 * float64(s.Shared) / float64(s.reference), Instance: s.instance.label}
					f.Series[kind].Points = append(f.Series[kind].Points, point)
				}
			}
		}
		percentages(f, "markings pruned by "+reference, "% also pruned by "+name)
		if name == "is" && reference == "ic" {
			f.Name, f.Title = "d-pruning", "(d) Pruning efficiency"
			f.Caption = "Of the markings that I_C prunes in one search, the share that I_S prunes too. Instances on which I_C prunes none are left out, and equal ones overlap."
			f.X.Label, f.Y.Label = "markings pruned by continuous coverability", "% also pruned by the state inequation"
			figures = slices.Insert(figures, 0, f)
		} else if name != reference {
			figures = append(figures, f)
		}
	}
	return figures
}

func (d *Data) remainderFigure(letter, noun string, c *column, part func(engine.Size) int) *figure.Figure {
	s := figure.Series{Mark: figure.Ring}
	for _, r := range d.remainders(c, part) {
		s.Points = append(s.Points, figure.Point{X: float64(r.all), Y: r.percent().Value, Instance: r.instance.label})
	}
	return percentages(&figure.Figure{
		Name: letter + "-" + noun + "-left", Title: fmt.Sprintf("(%s) Pre-processing and %s", letter, noun), Series: []figure.Series{s},
		Caption: fmt.Sprintf("The share of the %s of each net that the pre-processing of %s leaves.", noun, c.name),
	}, noun+" in the original net", "% of "+noun+" left")
}

func (d *Data) cactus() *figure.Figure {
	f := &figure.Figure{Name: "cactus", Title: "Instances decided within a time",
		Caption: fmt.Sprintf("The instances that each tool decides, of %d, in order of CPU time. A curve ends where the rest time out or fail.", len(d.instances))}
	for k, c := range d.solvers {
		decided := d.decidedBy(c)
		slices.SortStableFunc(decided, func(a, b *instance) int { return cmp.Compare(c.cells[a].seconds.median, c.cells[b].seconds.median) })
		s := figure.Series{Name: c.name, Mark: figure.Mark(k), Joined: true}
		if given := c.tally(d.instances).run; given < len(d.instances) {
			s.Name += fmt.Sprintf(" (given %d)", given)
		}
		for n, i := range decided {
			s.Points = append(s.Points, figure.Point{X: float64(n + 1), Y: max(c.cells[i].seconds.median, shortest), Instance: i.label})
		}
		f.Series = append(f.Series, s)
	}
	least, most := extent(f.Series, yOf)
	var limits []float64
	for _, c := range d.solvers {
		if c.tally(d.instances).timeout > 0 && c.limit >= least && !slices.Contains(limits, c.limit) {
			limits, most = append(limits, c.limit), max(most, c.limit)
		}
	}
	f.X = figure.LinearAxis(fmt.Sprintf("instances decided, of %d", len(d.instances)), float64(len(d.instances)))
	f.Y = figure.LogAxis("time for one instance (s)", least, most)
	for _, limit := range limits {
		f.Guides = append(f.Guides, line(f.X.Min, limit, f.X.Max, limit))
	}
	if len(limits) > 0 {
		f.Caption += " The grey line is the limit."
	}
	return f
}
