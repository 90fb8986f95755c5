package figure

import (
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/pcover/pcover/internal/system/table"
)

const fontSize = 9

// Image renders the figure as "pdf", "svg" or "png".
func (f *Figure) Image(w io.Writer, format string) error {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font.Size = table.Printable(f.Title), fontSize+1
	var legend []entry
	for _, guide := range f.Guides {
		p.Add(&plotter.Line{XYs: f.xys(guide[:], 1), LineStyle: draw.LineStyle{Color: color.Gray{Y: 150}, Width: 0.4}})
	}
	for i, s := range f.Series {
		if len(s.Points) == 0 {
			continue
		}
		points := &plotter.Scatter{XYs: f.xys(s.Points, 1), GlyphStyle: draw.GlyphStyle{Color: color.Black, Radius: 2, Shape: s.Mark.glyph()}}
		e := entry{table.Printable(s.Name), []plot.Thumbnailer{points}}
		if s.Joined {
			line := &plotter.Line{XYs: points.XYs, LineStyle: draw.LineStyle{Color: color.Black, Width: 0.7}}
			for _, length := range dashes(i) {
				line.Dashes = append(line.Dashes, vg.Length(length))
			}
			points.XYs, e.looks = f.xys(s.Points, s.spacing()), append(e.looks, line)
			p.Add(line)
		}
		p.Add(points)
		legend = append(legend, e)
	}
	f.X.apply(&p.X)
	f.Y.apply(&p.Y)

	rows := legendRows(legend, p.X.Tick.Label)
	below := vg.Length(len(rows)) * legendLine
	canvas, err := newCanvas(format, width*vg.Centimeter, (height-0.5)*vg.Centimeter+below)
	if err != nil {
		return err
	}
	whole := draw.New(canvas)
	p.Draw(draw.Crop(whole, 2, -4, below+3, -2))
	drawLegend(whole, rows, p.X.Tick.Label)
	_, err = canvas.WriteTo(w)
	return err
}

func newCanvas(format string, w, h vg.Length) (vg.CanvasWriterTo, error) {
	switch format {
	case "pdf":
		return vgpdf.New(w, h), nil
	case "svg":
		return &svgCanvas{Canvas: vgsvg.New(w, h)}, nil
	case "png":
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(300))}, nil
	}
	return nil, fmt.Errorf("unknown image format %q", format)
}

// xys takes every step-th point, counting back from the last.
func (f *Figure) xys(points []Point, step int) plotter.XYs {
	var out plotter.XYs
	for i := (len(points) - 1) % step; i < len(points); i += step {
		out = append(out, plotter.XY{X: f.X.position(points[i].X), Y: f.Y.position(points[i].Y)})
	}
	return out
}

// apply leaves the scale linear, as the library pads a logarithmic one wrongly.
func (a Axis) apply(to *plot.Axis) {
	to.Label.Text, to.Min, to.Max, to.Padding = table.Printable(a.Label), a.position(a.Min), a.position(a.Max), 0
	to.Label.TextStyle.Font.Size, to.Tick.Label.Font.Size, to.Tick.Length = fontSize, fontSize-1, 3
	to.Label.Padding = 2
	var ticks plot.ConstantTicks
	for _, v := range a.Ticks {
		ticks = append(ticks, plot.Tick{Value: a.position(v), Label: tickLabel(v)})
	}
	to.Tick.Marker = ticks
}

func (m Mark) glyph() draw.GlyphDrawer {
	return []draw.GlyphDrawer{
		draw.RingGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.SquareGlyph{},
		draw.CircleGlyph{}, draw.TriangleGlyph{}, draw.PlusGlyph{}, draw.BoxGlyph{},
	}[m%marks]
}

// The legend goes below the axes, where it can hide no point.
const legendLine, thumbnail, legendGap vg.Length = 11, 18, 8

type entry struct {
	name  string
	looks []plot.Thumbnailer
}

func (e entry) width(style draw.TextStyle) vg.Length {
	return thumbnail + 2 + style.Width(e.name) + legendGap
}

func legendRows(entries []entry, style draw.TextStyle) (rows [][]entry) {
	if len(entries) == 1 && entries[0].name == "" {
		return nil
	}
	var used vg.Length
	for _, e := range entries {
		if used += e.width(style); len(rows) == 0 || used > width*vg.Centimeter {
			rows, used = append(rows, nil), e.width(style)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
	}
	return rows
}

func drawLegend(c draw.Canvas, rows [][]entry, style draw.TextStyle) {
	style.XAlign, style.YAlign = draw.XLeft, draw.YCenter
	for i, row := range rows {
		x, y := c.Center().X+legendGap/2, 2+vg.Length(len(rows)-1-i)*legendLine
		for _, e := range row {
			x -= e.width(style) / 2
		}
		for _, e := range row {
			box := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x, Y: y}, Max: vg.Point{X: x + thumbnail, Y: y + legendLine}}}
			for _, look := range e.looks {
				look.Thumbnail(&box)
			}
			c.FillText(style, vg.Point{X: x + thumbnail + 2, Y: y + legendLine/2 + 1}, e.name)
			x += e.width(style)
		}
	}
}
