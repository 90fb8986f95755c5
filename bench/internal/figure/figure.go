// Package figure holds plots apart from their rendering, and renders them as
// PDF, SVG, PNG and pgfplots source. Series differ in shape and dash, never in
// colour alone, so they can be told apart in greyscale.
package figure

import (
	"fmt"
	"math"
	"strconv"

	"github.com/pcover/pcover/internal/system/table"
)

// The size in centimetres, which is that of a column.
const width, height = 8.4, 7.0

// A Figure is one panel.
type Figure struct {
	Name    string // for files and labels
	Title   string
	Caption string
	X, Y    Axis
	Series  []Series
	Guides  [][2]Point // thin grey lines, such as the diagonal
}

// An Axis has a range that holds every point. If Log, it is positive.
type Axis struct {
	Label    string
	Log      bool
	Min, Max float64
	Ticks    []float64
}

// A Series is points with one look.
type Series struct {
	Name   string
	Mark   Mark
	Joined bool // by a line, whose dashes depend on its place in the figure
	Points []Point
}

// A Point may name the instance that it stands for.
type Point struct {
	X, Y     float64
	Instance string
}

// A Mark is the shape of a series's points. Any number will do.
type Mark int

// The first marks.
const (
	Ring Mark = iota
	FilledTriangle
	Cross
	Square
	Disc
	Triangle
	Plus
	FilledSquare
	marks
)

// LogAxis spans the values, with a margin, and has a tick at each power of ten.
func LogAxis(label string, least, most float64) Axis {
	low := math.Floor(math.Log10(least) + 1e-9)
	a := Axis{Label: label, Log: true, Min: math.Pow(10, low) / 1.3, Max: max(most, math.Pow(10, low+1)) * 1.5}
	step := math.Ceil((math.Log10(a.Max) - low) / 7)
	for power := low; math.Pow(10, power) <= a.Max; power += step {
		a.Ticks = append(a.Ticks, math.Pow(10, power))
	}
	return a
}

// LinearAxis runs from 0, with round ticks at whole numbers.
func LinearAxis(label string, most float64) Axis {
	most = max(most, 1)
	a := Axis{Label: label, Min: -0.04 * most, Max: 1.04 * most}
	step := 1.0
	for i := 0; most/step > 6; i++ {
		step *= []float64{2, 2.5, 2}[i%3]
	}
	for tick := 0.0; tick <= most; tick += step {
		a.Ticks = append(a.Ticks, tick)
	}
	return a
}

func (a Axis) position(v float64) float64 {
	if a.Log {
		return math.Log10(v)
	}
	return v
}

func tickLabel(v float64) string {
	if v >= 1e6 {
		return fmt.Sprintf("1e%.0f", math.Log10(v))
	}
	return strconv.FormatFloat(math.Round(v*1e6)/1e6, 'f', -1, 64)
}

// dashes returns the on and off lengths, in points, for the i-th series.
func dashes(i int) []float64 {
	return [][]float64{nil, {4, 2}, {1, 1.5}, {5, 1.5, 1, 1.5}, {8, 2}}[i%5]
}

// spacing returns how many points of a joined series go to one mark.
func (s Series) spacing() int { return max(1, len(s.Points)/10) }

// Data returns the points as a table.
func (f *Figure) Data() *table.Table {
	t := &table.Table{Columns: []table.Column{{Name: "series"}, {Name: "instance"}, {Name: f.X.Label}, {Name: f.Y.Label}}}
	for _, s := range f.Series {
		for _, p := range s.Points {
			t.Add(s.Name, p.Instance, strconv.FormatFloat(p.X, 'g', 8, 64), strconv.FormatFloat(p.Y, 'g', 8, 64))
		}
	}
	return t
}
