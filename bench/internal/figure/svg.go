package figure

import (
	"fmt"
	"io"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// An svgCanvas tells the viewer how wide each text is. The layout then holds even
// if the viewer lacks the font, which is too large to embed in every figure.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, s string) {
	c.widths = append(c.widths, face.Width(s))
	c.Canvas.FillString(face, at, s)
}

func (c *svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var plain strings.Builder
	if _, err := c.Canvas.WriteTo(&plain); err != nil {
		return 0, err
	}
	parts := strings.Split(plain.String(), "<text ")
	for i := 1; i < len(parts) && i <= len(c.widths); i++ {
		parts[i] = fmt.Sprintf(`textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, c.widths[i-1].Points()) +
			strings.Replace(parts[i], "Liberation Serif", "Liberation Serif,Times New Roman,serif", 1)
	}
	n, err := io.WriteString(w, strings.Join(parts, "<text "))
	return int64(n), err
}
