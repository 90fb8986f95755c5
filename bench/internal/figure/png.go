package figure

import (
	"errors"
	"image/color"
	"io"
	"math"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font/opentype"
)

// pixels go to a point, which makes 360 to an inch.
const pixels = 5

type pngCanvas struct {
	image    *gg.Context
	typeface *opentype.Font
	err      error
}

func newPNG(size xy, typeface *opentype.Font) *pngCanvas {
	image := gg.NewContext(int(size.x*pixels), int(size.y*pixels))
	image.SetColor(color.White)
	image.Clear()
	image.SetLineCapButt()
	return &pngCanvas{image: image, typeface: typeface}
}

func (c *pngCanvas) finish(p pen) {
	c.image.SetColor(p.colour)
	c.image.SetLineWidth(p.width * pixels)
	var dashes []float64
	for _, length := range p.dashes {
		dashes = append(dashes, length*pixels)
	}
	c.image.SetDash(dashes...)
	if p.filled {
		c.image.FillPreserve()
	}
	c.image.Stroke()
}

func (c *pngCanvas) path(points []xy, p pen) {
	for _, at := range points {
		c.image.LineTo(at.x*pixels, at.y*pixels)
	}
	if p.closed {
		c.image.ClosePath()
	}
	c.finish(p)
}

func (c *pngCanvas) circle(at xy, radius float64, p pen) {
	c.image.DrawCircle(at.x*pixels, at.y*pixels, radius*pixels)
	c.finish(p)
}

func (c *pngCanvas) text(s string, at xy, size, _ float64, upwards bool, colour color.RGBA) {
	face, err := opentype.NewFace(c.typeface, &opentype.FaceOptions{Size: size * pixels, DPI: 72})
	c.err = errors.Join(c.err, err)
	if err != nil {
		return
	}
	c.image.Push()
	defer c.image.Pop()
	if upwards {
		c.image.RotateAbout(-math.Pi/2, at.x*pixels, at.y*pixels)
	}
	c.image.SetFontFace(face)
	c.image.SetColor(colour)
	c.image.DrawString(s, at.x*pixels, at.y*pixels)
}

func (*pngCanvas) tip(xy, string, []string) {}

func (c *pngCanvas) write(w io.Writer) error { return errors.Join(c.err, c.image.EncodePNG(w)) }
