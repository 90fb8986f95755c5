package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/table"
)

// Pgfplots returns a tikzpicture in the document's fonts. It holds its own data, so
// that it can be \input from anywhere. It is exactly as wide as the look says, or
// as the line if that is less.
func (f *Figure) Pgfplots(l Look) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%% Needs \\usepackage{pgfplots}. %s\n", f.Caption.LaTeX())
	fmt.Fprintf(&out, "\\begingroup\\edef\\pcoverframe{\\the\\dimexpr\\ifdim\\linewidth<%.1fpt\\linewidth\\else%.1[1]fpt\\fi-%dpt\\relax}%%\n", l.Width, leftMargin+rightMargin)
	out.WriteString(legibleScripts(fontSize-1) + legibleScripts(leastType))
	fmt.Fprintf(&out, "\\begin{tikzpicture}[baseline=0pt, trim left=-%dpt, trim right={\\the\\dimexpr\\pcoverframe+%dpt\\relax}]\n", leftMargin, rightMargin)
	fmt.Fprintf(&out, "\\begin{axis}[at={(0pt,0pt)}, scale only axis, width=\\pcoverframe, height={%g*\\pcoverframe}, clip=false,\n", aspect)
	f.options(&out, l)
	for _, guide := range f.Guides {
		fmt.Fprintf(&out, "\\addplot[gray, very thin, forget plot] coordinates {%s};\n", f.coordinates(guide[:]))
	}
	entries, _ := f.legend(l)
	for _, s := range entries {
		fmt.Fprintf(&out, "\\addlegendimage{%s}\\addlegendentry{%s}\n", s.style(markRadius), s.Name.LaTeX())
	}
	for _, s := range f.Series {
		if s.Joined {
			f.plot(&out, s.style(markRadius)+", no markers", s.Points)
			f.plot(&out, Series{Mark: s.Mark}.style(markRadius), marked(s.Points))
		}
	}
	f.plotClusters(&out, f.clusters(l))
	out.WriteString("\\end{axis}\n\\end{tikzpicture}\\endgroup%\n")
	return out.String()
}

func texFont(size float64) string { return fmt.Sprintf(`\fontsize{%g}{%g}\selectfont`, size, size+1) }

// legibleScripts sets the exponents and subscripts of a size of type, which are 5 points by
// default. It does what \DeclareMathSizes does, but only until the group ends.
func legibleScripts(size int) string {
	define := func(name string, size int) string {
		return fmt.Sprintf(`\expandafter\gdef\csname %s@size\endcsname{%d}`, name, size)
	}
	return fmt.Sprintf("\\expandafter\\def\\csname S@%d\\endcsname{%s}%%\n", size, define("tf", size)+define("sf", leastType)+define("ssf", leastType))
}

// fitted returns the font in which a line takes no more than its room, if that is legible.
func fitted(s table.Text, room float64) string {
	return texFont(max(leastType, min(fontSize, float64(int(room/s.Ems())))))
}

func (f *Figure) options(out *strings.Builder, l Look) {
	width, height := l.frame()
	var lines []string
	for _, heading := range f.headings(l) {
		lines = append(lines, "{"+fitted(heading, width+2*rightMargin)+" "+heading.LaTeX()+"}")
	}
	if len(lines) > 0 {
		fmt.Fprintf(out, "  title={%s}, every axis title/.style={at={(0.5,1)}, anchor=south, align=center, inner sep=2pt, font=%s},\n", strings.Join(lines, `\\`), texFont(fontSize))
	}
	fmt.Fprintf(out, "  tick align=outside, tick pos=left, major tick length=2pt, minor tick length=1pt, tick style={black}, tick label style={font=%s, inner sep=1.5pt},\n", texFont(fontSize-1))
	fmt.Fprintf(out, "  %s,\n  every axis x label/.style={at={(0.5,0)}, yshift=-20pt, anchor=base, inner sep=1pt, font=%s},\n", f.X.options("x"), fitted(f.X.Label, width+2*rightMargin))
	fmt.Fprintf(out, "  %s,\n  every axis y label/.style={at={(0,0.5)}, xshift=-26pt, rotate=90, anchor=base, inner sep=1pt, font=%s},\n", f.Y.options("y"), fitted(f.Y.Label, height+24))
	_, columns := f.legend(l)
	fmt.Fprintf(out, "  legend style={at={(0.5,0)}, xshift=-%dpt, yshift=-23pt, anchor=north, draw=none, fill=none, inner sep=0pt, nodes={inner xsep=2pt, inner ysep=1pt, text height=5pt, text depth=1.5pt}, font=%s,\n"+
		"    /tikz/every even column/.append style={column sep=4pt}}, legend columns=%d, legend cell align=left,\n"+
		"  legend image code/.code={\\draw[mark repeat=2, mark phase=2, #1] plot coordinates {(0pt,0pt) (%dpt,0pt) (%dpt,0pt)};}]\n",
		(leftMargin-rightMargin)/2, texFont(fontSize-1), columns, thumbnail/2, thumbnail)
}

func (a Axis) options(name string) string {
	ticks, labels := make([]string, len(a.Ticks)), make([]string, len(a.Ticks))
	for i, v := range a.Ticks {
		base, exponent := a.tickLabel(v)
		ticks[i], labels[i] = fmt.Sprintf("%.6g", a.plotted(v)), base
		if exponent != "" {
			labels[i] = fmt.Sprintf("$%s^{%s}$", base, exponent)
		}
	}
	mode := map[bool]string{false: "normal", true: "log"}[a.Log]
	return fmt.Sprintf("%slabel={%s}, %[1]smode=%[3]s, %[1]smin=%.6[4]g, %[1]smax=%.6[5]g, %[1]stick={%[6]s}, %[1]sticklabels={%[7]s}, scaled %[1]s ticks=false",
		name, a.Label.LaTeX(), mode, a.Min, a.Max, strings.Join(ticks, ","), strings.Join(labels, ","))
}

func (m Mark) pgfColour() string {
	c := m.colour()
	return fmt.Sprintf("color={rgb,255:red,%d;green,%d;blue,%d}", c.R, c.G, c.B)
}

func (s Series) style(radius float64) string {
	shape := s.Mark.shape()
	radius *= s.Mark.scale()
	// pgf measures some shapes to a corner and others to a side.
	radius *= []float64{1, 1.2, 1.2, 0.85, 1, 1.2, 1.2, 0.85}[shape]
	style := fmt.Sprintf("%s, mark=%s, mark size=%.2fpt, mark options={solid, line width=0.5pt}", s.Mark.pgfColour(),
		[]string{"o", "triangle*", "x", "square", "*", "triangle", "+", "square*"}[shape], radius)
	if !s.Joined {
		return style + ", only marks"
	}
	style += ", line width=0.7pt"
	if dashes := s.Mark.dashes(); dashes != nil {
		style += ", dash pattern="
		for pair := range slices.Chunk(dashes, 2) {
			style += fmt.Sprintf("on %gpt off %gpt ", pair[0], pair[1])
		}
	}
	return strings.TrimSpace(style)
}

func (f *Figure) plot(out *strings.Builder, style string, points []Point) {
	if len(points) > 0 {
		fmt.Fprintf(out, "\\addplot[%s, forget plot] coordinates {\n%s\n};\n", style, f.coordinates(f.distinct(points)))
	}
}

// plotClusters makes one plot of all marks that look alike.
func (f *Figure) plotClusters(out *strings.Builder, clusters []cluster) {
	var styles []string
	points := map[string][]Point{}
	for _, p := range clusters {
		style := Series{Mark: p.mark}.style(p.radius())
		if points[style] = append(points[style], p.Point); len(points[style]) == 1 {
			styles = append(styles, style)
		}
	}
	for _, style := range styles {
		f.plot(out, style, points[style])
	}
	for _, p := range clusters {
		at := "(axis cs:" + f.coordinates([]Point{p.Point})[1:]
		if len(p.label) > 0 {
			fmt.Fprintf(out, "\\node[%s, font=%s, inner sep=0pt, xshift=%.1fpt, yshift=%.1fpt] at %s {%s};\n",
				p.ink().pgfColour(), texFont(leastType), p.offset.x, p.offset.y, at, p.label.LaTeX())
		}
		if from, to := p.leader[0], p.leader[1]; from != to {
			fmt.Fprintf(out, "\\draw[%s, line width=0.3pt] ([xshift=%.1fpt, yshift=%.1fpt]%s -- ([xshift=%.1fpt, yshift=%.1fpt]%[4]s;\n",
				p.ink().pgfColour(), from.x, from.y, at[1:], to.x, to.y)
		}
	}
}

func (f *Figure) coordinates(points []Point) string {
	texts := make([]string, len(points))
	for i, p := range points {
		texts[i] = fmt.Sprintf("(%.5g,%.5g)", f.X.plotted(p.X), f.Y.plotted(p.Y))
	}
	return strings.Join(texts, "\n")
}

// distinct leaves out of a very long series the points that another one hides,
// since TeX's memory is small. The last always stays.
func (f *Figure) distinct(points []Point) []Point {
	if len(points) <= 1000 {
		return points
	}
	const cells = 60 // about a millimetre each
	seen := map[[2]int]bool{}
	var out []Point
	for i, p := range points {
		if cell := [2]int{int(cells * f.X.fraction(p.X)), int(cells * f.Y.fraction(p.Y))}; !seen[cell] || i == len(points)-1 {
			seen[cell], out = true, append(out, p)
		}
	}
	return out
}
