package figure

import (
	"encoding/json"
	"fmt"
	"html"
	"image/color"
	"io"
	"strings"
)

type svgCanvas struct {
	body strings.Builder
	tips strings.Builder // last, so that no mark lies over them
}

func newSVG(size xy, title string) *svgCanvas {
	c := &svgCanvas{}
	fmt.Fprintf(&c.body, `<svg xmlns="http://www.w3.org/2000/svg" width="%.1fpt" height="%.1fpt" viewBox="0 0 %.1[1]f %.1[2]f" role="img" aria-label="%s"`+
		` font-family="Liberation Serif,Times New Roman,serif">`+"\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n", size.x, size.y, html.EscapeString(title))
	return c
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func (p pen) svg() string {
	fill := "none"
	if p.filled {
		fill = hex(p.colour)
	}
	style := fmt.Sprintf(`fill="%s" stroke="%s" stroke-width="%g"`, fill, hex(p.colour), p.width)
	if p.dashes != nil {
		style += fmt.Sprintf(` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(p.dashes), "[]"))
	}
	return style
}

func (c *svgCanvas) path(points []xy, p pen) {
	c.body.WriteString(`<path d="M`)
	for _, at := range points {
		fmt.Fprintf(&c.body, "%.2f,%.2f ", at.x, at.y)
	}
	if p.closed {
		c.body.WriteString("Z")
	}
	fmt.Fprintf(&c.body, "\" %s/>\n", p.svg())
}

func (c *svgCanvas) circle(at xy, radius float64, p pen) {
	fmt.Fprintf(&c.body, `<circle cx="%.2f" cy="%.2f" r="%.2f" %s/>`+"\n", at.x, at.y, radius, p.svg())
}

// text fixes its own width, since the font is too large to embed in every figure.
func (c *svgCanvas) text(s string, at xy, size, width float64, upwards bool, colour color.RGBA) {
	turn := ""
	if upwards {
		turn = " rotate(-90)"
	}
	fmt.Fprintf(&c.body, `<text transform="translate(%.2f %.2f)%s" font-size="%.2f" textLength="%.2f" lengthAdjust="spacingAndGlyphs" fill="%s" style="white-space:pre">%s</text>`+"\n",
		at.x, at.y, turn, size, width, hex(colour), html.EscapeString(s))
}

func (c *svgCanvas) tip(at xy, text string, instances []string) {
	ids, _ := json.Marshal(instances) // Strings cannot fail.
	fmt.Fprintf(&c.tips, `<circle class="point" cx="%.2f" cy="%.2f" r="2.5" fill="none" pointer-events="all" data-instances="%s"><title>%s</title></circle>`+"\n",
		at.x, at.y, html.EscapeString(string(ids)), html.EscapeString(text))
}

func (c *svgCanvas) write(w io.Writer) error {
	_, err := io.WriteString(w, c.body.String()+c.tips.String()+"</svg>\n")
	return err
}
