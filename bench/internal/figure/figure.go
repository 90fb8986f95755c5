// Package figure holds plots apart from their rendering, and renders them as
// PDF, SVG, PNG and pgfplots source. Series differ in shape and dash as well as
// in colour, so they can be told apart in greyscale.
package figure

import (
	"image/color"
	"strconv"

	"github.com/pcover/pcover/internal/system/table"
)

// A Figure is one panel.
type Figure struct {
	Name  string // for files and labels
	Title table.Text
	// Caption is what a reader cannot do without, and Notes the rest of the method.
	Caption table.Text
	Notes   []table.Text
	// Summary, if set, stands for the caption where several panels share one.
	Summary table.Text
	// Stamp, if set, is a short warning that is drawn in every format.
	Stamp  string
	X, Y   Axis
	Series []Series
	Guides [][2]Point // thin grey lines, such as the diagonal
}

// Remarks returns all that is said of the figure.
func (f *Figure) Remarks() table.Text { return table.Join(" ", f.Caption, table.Join(" ", f.Notes...)) }

// A Look says how to draw a figure.
type Look struct {
	Width  float64 // in points
	Titles bool
}

// A Series is points with one look.
type Series struct {
	Name   table.Text
	Mark   Mark
	Joined bool // by a line
	// Labelled puts the name beside each point. The legend then has its Kind, if any, which
	// says what the mark stands for.
	Labelled bool
	Kind     string
	// Unlisted leaves it out of the legend, where another series explains its mark.
	Unlisted bool
	Points   []Point
}

// A Point may name what it stands for.
type Point struct {
	X, Y float64
	Name table.Text
	// Instance, if set, is the ID of the instance that a page leads to from the point.
	Instance string
}

// A Mark is the shape, the colour and the dashes of a series. Any number will do.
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
	shapes
)

// Dot is a small grey mark, for the single values behind a mean.
const Dot Mark = -1

// colour is from Okabe and Ito's palette for colour-blind readers, without its
// yellow, which is too pale to print.
func (m Mark) colour() color.RGBA {
	if m == Dot {
		return color.RGBA{130, 130, 130, 255}
	}
	palette := [][3]uint8{{0, 114, 178}, {213, 94, 0}, {0, 0, 0}, {0, 158, 115}, {204, 121, 167}, {230, 159, 0}, {86, 180, 233}}
	c := palette[int(m)%len(palette)]
	return color.RGBA{c[0], c[1], c[2], 255}
}

func (m Mark) isFilled() bool {
	return m.shape() == FilledTriangle || m.shape() == Disc || m.shape() == FilledSquare
}

// shape returns the one of the first marks that has the same.
func (m Mark) shape() Mark {
	if m == Dot {
		return Disc
	}
	return m % shapes
}

// scale is the size of the mark against the others.
func (m Mark) scale() float64 {
	if m == Dot {
		return 0.4
	}
	return 1
}

// dashes returns the on and off lengths, in points.
func (m Mark) dashes() []float64 {
	return [][]float64{nil, {4, 2}, {1, 1.5}, {5, 1.5, 1, 1.5}, {8, 2}}[m%5]
}

// marked returns the points of a joined series that get a mark, the last among them.
func marked(points []Point) []Point {
	var out []Point
	step := max(1, len(points)/8)
	for i := (len(points) - 1) % step; i < len(points); i += step {
		out = append(out, points[i])
	}
	return out
}

// Data returns the points as a table.
func (f *Figure) Data() *table.Table {
	t := &table.Table{Stamp: f.Stamp}
	for _, s := range f.Series {
		for _, p := range s.Points {
			row := t.AddRow()
			row.Text("series", s.Name)
			row.Text("instance", p.Name)
			row.Words("x", strconv.FormatFloat(p.X, 'g', 8, 64)).Named(f.X.Label)
			row.Words("y", strconv.FormatFloat(p.Y, 'g', 8, 64)).Named(f.Y.Label)
		}
	}
	return t
}
