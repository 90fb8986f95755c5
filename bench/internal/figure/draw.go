package figure

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"

	"github.com/pcover/pcover/internal/system/table"
)

// A canvas is one format of image. Lengths are in points, from the top left.
type canvas interface {
	// path draws lines through the points, or fills them.
	path(points []xy, p pen)
	circle(centre xy, radius float64, p pen)
	// text starts at a point of its baseline. Its width is given, for a viewer that lacks the font.
	text(s string, at xy, size, width float64, upwards bool, c color.RGBA)
	// tip says what a viewer shows when it points near a place, and which instances are there.
	tip(at xy, text string, instances []string)
	write(w io.Writer) error
}

type xy struct{ x, y float64 }

type pen struct {
	colour         color.RGBA
	width          float64
	dashes         []float64
	closed, filled bool
}

func black() color.RGBA { return color.RGBA{A: 255} }

// A drawing is a figure on its way onto a canvas.
type drawing struct {
	*Figure
	canvas
	face font.Face // at faceSize
	// embedsFont says that no other font can stand in for a character that ours lacks.
	embedsFont         bool
	top, width, height float64 // of the frame
}

const (
	faceSize   = 1000
	lineHeight = fontSize + 2
	belowFrame = 24 // for the ticks and the label of the x axis
)

// Image renders the figure as "pdf", "svg" or "png".
func (f *Figure) Image(w io.Writer, format string, l Look) error {
	typeface, err := opentype.Parse(liberationserifregular.TTF)
	if err != nil {
		return err
	}
	d := &drawing{Figure: f, top: 3, embedsFont: format != "svg"}
	if d.face, err = opentype.NewFace(typeface, &opentype.FaceOptions{Size: faceSize, DPI: 72}); err != nil {
		return err
	}
	d.width, d.height = l.frame()
	headings := f.headings(l)
	d.top += lineHeight * float64(len(headings))
	entries, columns := f.legend(l)
	size := xy{l.Width, d.top + d.height + f.depth(l)}
	switch format {
	case "pdf":
		d.canvas = newPDF(size)
	case "svg":
		d.canvas = newSVG(size, f.Title.String())
	case "png":
		d.canvas = newPNG(size, typeface)
	default:
		return fmt.Errorf("unknown image format %q", format)
	}
	for i, heading := range headings {
		d.centred(heading, xy{leftMargin + d.width/2, lineHeight*float64(i+1) - 2}, l.Width-leftMargin, false)
	}
	d.axes()
	d.series(l)
	d.key(entries, columns, l)
	return d.write(w)
}

// headings are the lines above the frame.
func (f *Figure) headings(l Look) []table.Text {
	var lines []table.Text
	if l.Titles {
		lines = append(lines, f.Title)
	}
	if f.Stamp != "" {
		lines = append(lines, table.Words(f.Stamp))
	}
	return lines
}

func (d *drawing) at(p Point) xy {
	return xy{leftMargin + d.width*d.X.fraction(p.X), d.top + d.height*(1-d.Y.fraction(p.Y))}
}

// A run is text that is raised by so many ems, and then is smaller.
type run struct {
	text  string
	raise float64
}

// sizeIn returns the size of the run in a line of the given size.
func (r run) sizeIn(line float64) float64 {
	if r.raise == 0 {
		return line
	}
	// TeX's points are a little smaller than PDF's, so LaTeX shrinks an image a little.
	return min(line, max(0.72*line, 1.01*leastType))
}

func (d *drawing) runsOf(s table.Text) []run {
	var runs []run
	for _, span := range s.Spans() {
		r := run{text: d.legible(span.Text)}
		if span.Subscript {
			r.raise = -0.18
		}
		runs = append(runs, r)
	}
	return runs
}

// legible gives a character that would be dropped by its number, as the LaTeX of a report does.
func (d *drawing) legible(s string) string {
	var out strings.Builder
	for _, r := range s {
		if _, inFont := d.face.GlyphAdvance(r); inFont || !d.embedsFont {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "<U+%04X>", r)
		}
	}
	return out.String()
}

func (d *drawing) length(size float64, runs ...run) float64 {
	sum := 0.0
	for _, r := range runs {
		sum += r.sizeIn(size) * float64(font.MeasureString(d.face, r.text)) / 64 / faceSize
	}
	return sum
}

// label writes runs, of which the given share lies before the point.
func (d *drawing) label(runs []run, at xy, size, before float64, upwards bool, c color.RGBA) {
	along := -before * d.length(size, runs...)
	for _, r := range runs {
		start, width := xy{at.x + along, at.y - size*r.raise}, d.length(size, r)
		if upwards {
			start = xy{at.x - size*r.raise, at.y - along}
		}
		d.text(r.text, start, r.sizeIn(size), width, upwards, c)
		along += width
	}
}

// centred shrinks a line that is longer than its room.
func (d *drawing) centred(s table.Text, at xy, room float64, upwards bool) {
	runs := d.runsOf(s)
	size := float64(fontSize)
	for size > 1 && d.length(size, runs...) > room {
		size -= 0.1
	}
	d.label(runs, at, size, 0.5, upwards, black())
}

func (a Axis) tickRuns(v float64) []run {
	base, exponent := a.tickLabel(v)
	if exponent == "" {
		return []run{{base, 0}}
	}
	return []run{{base, 0}, {strings.Replace(exponent, "-", "−", 1), 0.4}}
}

func (d *drawing) axes() {
	for _, guide := range d.Guides {
		d.path([]xy{d.at(guide[0]), d.at(guide[1])}, pen{colour: color.RGBA{150, 150, 150, 255}, width: 0.3})
	}
	thin := pen{colour: black(), width: 0.4}
	left, right, bottom := float64(leftMargin), leftMargin+d.width, d.top+d.height
	d.path([]xy{{left, d.top}, {right, d.top}, {right, bottom}, {left, bottom}}, pen{colour: black(), width: 0.4, closed: true})
	for _, v := range d.X.Ticks {
		x := left + d.width*d.X.fraction(v)
		d.path([]xy{{x, bottom}, {x, bottom + 2}}, thin)
		d.label(d.X.tickRuns(v), xy{x, bottom + 10}, fontSize-1, 0.5, false, black())
	}
	for _, v := range d.Y.Ticks {
		y := bottom - d.height*d.Y.fraction(v)
		d.path([]xy{{left, y}, {left - 2, y}}, thin)
		d.label(d.Y.tickRuns(v), xy{left - 3.5, y + 2.3}, fontSize-1, 1, false, black())
	}
	d.centred(d.X.Label, xy{left + d.width/2, bottom + 20}, d.width+2*rightMargin, false)
	d.centred(d.Y.Label, xy{fontSize + 1, d.top + d.height/2}, d.height+4, true)
}

func (d *drawing) series(l Look) {
	for _, s := range d.Series {
		if !s.Joined || len(s.Points) == 0 {
			continue
		}
		var line []xy
		for _, p := range s.Points {
			line = append(line, d.at(p))
			alone := cluster{Point: p, members: []Point{p}}
			d.tip(d.at(p), d.describe(s.Name.Spoken().String()+": ", alone), alone.instances())
		}
		d.path(line, s.Mark.line())
		for _, p := range marked(s.Points) {
			d.mark(s.Mark, d.at(p), markRadius)
		}
	}
	for _, p := range d.clusters(l) {
		at := d.at(p.Point)
		d.mark(p.mark, at, p.radius())
		from := func(offset xy) xy { return xy{at.x + offset.x, at.y - offset.y} }
		d.tip(at, d.describe("", p), p.instances())
		if len(p.label) > 0 {
			d.label(d.runsOf(p.label), from(xy{p.offset.x, p.offset.y - 0.34*labelSize}), labelSize, 0.5, false, p.ink().colour())
		}
		if p.leader != [2]xy{} {
			d.path([]xy{from(p.leader[0]), from(p.leader[1])}, pen{colour: p.ink().colour(), width: 0.3})
		}
	}
}

func (d *drawing) describe(prefix string, p cluster) string {
	const most = 25
	var lines []string
	for _, member := range p.members[:min(most, len(p.members))] {
		lines = append(lines, prefix+member.Name.Spoken().String())
	}
	if more := len(p.members) - most; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(append(lines, fmt.Sprintf("%s: %.4g; %s: %.4g", d.X.Label.Spoken(), p.X, d.Y.Label.Spoken(), p.Y)), "\n")
}

func (m Mark) line() pen { return pen{colour: m.colour(), width: 0.7, dashes: m.dashes()} }

func (d *drawing) mark(m Mark, at xy, radius float64) {
	shape := m.shape()
	radius *= m.scale()
	p := pen{colour: m.colour(), width: 0.5, closed: true, filled: m.isFilled()}
	corners := func(degrees ...float64) []xy {
		var points []xy
		for _, angle := range degrees {
			sin, cos := math.Sincos(angle * math.Pi / 180)
			points = append(points, xy{at.x + 1.2*radius*cos, at.y - 1.2*radius*sin})
		}
		return points
	}
	switch shape {
	case Ring, Disc:
		d.circle(at, radius, p)
	case Triangle, FilledTriangle:
		d.path(corners(90, 210, 330), p)
	case Square, FilledSquare:
		d.path(corners(45, 135, 225, 315), p)
	case Cross:
		d.path(corners(45, 225), p)
		d.path(corners(135, 315), p)
	default:
		d.path(corners(0, 180), p)
		d.path(corners(90, 270), p)
	}
}

// key draws the legend below the axes, where it can hide no point.
func (d *drawing) key(entries []Series, columns int, l Look) {
	widths, total := legendWidths(entries, columns), float64(-entryGap)
	for _, width := range widths {
		total += width
	}
	var x float64
	for i, s := range entries {
		if i%columns == 0 {
			x = max(1, min(leftMargin+(d.width-total)/2, l.Width-total))
		}
		y := d.top + d.height + belowFrame + lineHeight*(float64(i/columns)+0.5)
		if s.Joined {
			d.path([]xy{{x, y}, {x + thumbnail, y}}, s.Mark.line())
		}
		d.mark(s.Mark, xy{x + s.sample()/2, y}, markRadius)
		d.label(d.runsOf(s.Name), xy{x + s.sample() + 2, y + 2.3}, fontSize-1, 0, false, black())
		x += widths[i%columns]
	}
}
