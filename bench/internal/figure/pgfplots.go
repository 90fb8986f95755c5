package figure

import (
	"fmt"
	"strings"

	"github.com/pcover/pcover/internal/system/table"
)

// Pgfplots returns a tikzpicture that holds its own data, so that it can be
// \input from anywhere.
func (f *Figure) Pgfplots() string {
	var out strings.Builder
	fmt.Fprintf(&out, "%% Needs \\usepackage{pgfplots}. %s\n", table.LaTeX(f.Caption))
	fmt.Fprintf(&out, "\\begin{tikzpicture}\n\\begin{axis}[width=%gcm, height=%gcm, font=\\footnotesize, title={%s},\n", width-0.8, height-0.8, table.LaTeX(f.Title))
	fmt.Fprintf(&out, "  %s,\n  %s,\n", f.X.options("x"), f.Y.options("y"))
	out.WriteString("  legend style={at={(0.45,-0.24)}, anchor=north, draw=none, font=\\scriptsize}, legend columns=3, legend cell align=left,\n" +
		"  /tikz/every even column/.append style={column sep=0.6em}]\n")
	for _, guide := range f.Guides {
		fmt.Fprintf(&out, "\\addplot[gray, very thin, forget plot] coordinates {(%g,%g) (%g,%g)};\n", guide[0].X, guide[0].Y, guide[1].X, guide[1].Y)
	}
	for i, s := range f.Series {
		if len(s.Points) == 0 {
			continue
		}
		points, style := f.distinct(s.Points), "only marks"
		if s.Joined {
			style = fmt.Sprintf("mark repeat=%d, mark options={solid}", Series{Points: points}.spacing())
			if d := dashes(i); d != nil {
				style += ", dash pattern="
				for k := 0; k < len(d); k += 2 {
					style += fmt.Sprintf("on %gpt off %gpt ", d[k], d[k+1])
				}
			}
		}
		mark := []string{"o", "triangle*", "x", "square", "*", "triangle", "+", "square*"}[s.Mark%marks]
		fmt.Fprintf(&out, "\\addplot[black, mark=%s, mark size=1.7pt, %s] coordinates {\n", mark, strings.TrimSpace(style))
		for _, p := range points {
			fmt.Fprintf(&out, "(%.5g,%.5g)\n", p.X, p.Y)
		}
		if out.WriteString("};\n"); s.Name != "" {
			fmt.Fprintf(&out, "\\addlegendentry{%s}\n", table.LaTeX(s.Name))
		}
	}
	out.WriteString("\\end{axis}\n\\end{tikzpicture}%\n")
	return out.String()
}

func (a Axis) options(name string) string {
	ticks, labels := make([]string, len(a.Ticks)), make([]string, len(a.Ticks))
	for i, v := range a.Ticks {
		ticks[i], labels[i] = fmt.Sprintf("%.6g", v), tickLabel(v)
	}
	mode := map[bool]string{false: "normal", true: "log"}[a.Log]
	return fmt.Sprintf("%slabel={%s}, %[1]smode=%[3]s, %[1]smin=%.6[4]g, %[1]smax=%.6[5]g, %[1]stick={%[6]s}, %[1]sticklabels={%[7]s}, scaled %[1]s ticks=false",
		name, table.LaTeX(a.Label), mode, a.Min, a.Max, strings.Join(ticks, ","), strings.Join(labels, ","))
}

// distinct leaves out of a very long series the points that another one hides,
// since TeX's memory is small. The last always stays.
func (f *Figure) distinct(points []Point) []Point {
	if len(points) <= 1000 {
		return points
	}
	seen := map[[2]int]bool{}
	var out []Point
	for i, p := range points {
		if cell := [2]int{f.X.cell(p.X), f.Y.cell(p.Y)}; !seen[cell] || i == len(points)-1 {
			seen[cell], out = true, append(out, p)
		}
	}
	return out
}

// cell says in which millimetre or so of the axis a value lies.
func (a Axis) cell(v float64) int {
	return int(60 * (a.position(v) - a.position(a.Min)) / (a.position(a.Max) - a.position(a.Min)))
}
