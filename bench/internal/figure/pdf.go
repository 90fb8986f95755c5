package figure

import (
	"image/color"
	"io"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"codeberg.org/go-pdf/fpdf"
)

type pdfCanvas struct{ doc *fpdf.Fpdf }

// newPDF embeds the font, as publishers ask. The same figure gives the same bytes.
func newPDF(size xy) pdfCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: size.x, Ht: size.y}})
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	doc.AddUTF8FontFromBytes("serif", "", slices.Clone(liberationserifregular.TTF)) // It writes to them.
	doc.SetFont("serif", "", fontSize)
	doc.AddPage()
	return pdfCanvas{doc}
}

// use sets the pen, and returns the library's name for its style.
func (c pdfCanvas) use(p pen) string {
	c.doc.SetDrawColor(int(p.colour.R), int(p.colour.G), int(p.colour.B))
	c.doc.SetFillColor(int(p.colour.R), int(p.colour.G), int(p.colour.B))
	c.doc.SetLineWidth(p.width)
	c.doc.SetDashPattern(p.dashes, 0)
	if p.filled {
		return "DF"
	}
	return "D"
}

func (c pdfCanvas) path(points []xy, p pen) {
	style := c.use(p)
	c.doc.MoveTo(points[0].x, points[0].y)
	for _, at := range points[1:] {
		c.doc.LineTo(at.x, at.y)
	}
	if p.closed {
		c.doc.ClosePath()
	}
	c.doc.DrawPath(style)
}

func (c pdfCanvas) circle(at xy, radius float64, p pen) { c.doc.Circle(at.x, at.y, radius, c.use(p)) }

func (c pdfCanvas) text(s string, at xy, size, _ float64, upwards bool, colour color.RGBA) {
	c.doc.SetFontSize(size)
	c.doc.SetTextColor(int(colour.R), int(colour.G), int(colour.B))
	if upwards {
		c.doc.TransformBegin()
		defer c.doc.TransformEnd()
		c.doc.TransformRotate(90, at.x, at.y)
	}
	c.doc.Text(at.x, at.y, strings.Map(func(r rune) rune {
		if r > 0xffff { // The library's tables end there.
			return '?'
		}
		return r
	}, s))
}

func (pdfCanvas) tip(xy, string, []string) {}

func (c pdfCanvas) write(w io.Writer) error { return c.doc.Output(w) }
