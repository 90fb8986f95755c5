package table

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

const (
	// longRows is the most rows of a float. A longer table breaks across pages.
	longRows = 36
	// lineLength is about how many characters of \small fill a line of an article.
	lineLength = 78
)

// LaTeX escapes s for pdflatex, whatever the font encoding.
func LaTeX(s string) string {
	const accented = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ–†"
	var out strings.Builder
	for _, r := range s {
		switch {
		case strings.ContainsRune("_%&#$", r):
			out.WriteString(`\` + string(r))
		case strings.ContainsRune("\\{}\"^~`", r):
			fmt.Fprintf(&out, `{\ttfamily\char%d}`, r)
		case strings.ContainsRune("<>|", r):
			fmt.Fprintf(&out, `\ensuremath{%c}`, r)
		case strings.ContainsRune("[]*-", r): // not an argument of \\, and no ligature
			fmt.Fprintf(&out, `{%c}`, r)
		case r >= ' ' && r <= '~' || strings.ContainsRune(accented, r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `\ensuremath{\langle}U+%04X\ensuremath{\rangle}`, r)
		}
	}
	return out.String()
}

// latex needs the packages booktabs and longtable.
func (t *Table) latex() string {
	spec, size := t.latexColumns()
	var head, body, notes strings.Builder
	header, rows := t.texts(LaTeX)
	for i, c := range t.Columns {
		if first, rest := halves(c.Name); c.Numeric && rest != "" {
			header[i] = `\begin{tabular}[b]{@{}r@{}}` + LaTeX(first) + `\\` + LaTeX(rest) + `\end{tabular}`
		}
	}
	fmt.Fprintf(&head, "\\toprule\n%s \\\\\n\\midrule\n", strings.Join(header, " & "))
	breakable := strings.NewReplacer("/", `/\allowbreak{}`, `\_`, `\_\allowbreak{}`)
	for _, row := range rows {
		for i, c := range t.Columns {
			if c.Wraps {
				row[i] = `\parbox[t]{\hsize}{\raggedright\strut ` + breakable.Replace(row[i]) + `\strut}`
			}
		}
		fmt.Fprintf(&body, "%s \\\\\n", strings.Join(row, " & "))
	}
	if len(t.Notes) > 0 {
		fmt.Fprintf(&notes, "\\par\\smallskip\\noindent\\parbox{\\linewidth}{\\footnotesize %s}\n", LaTeX(strings.Join(t.Notes, " ")))
	}
	caption := fmt.Sprintf(`\caption{%s}\label{tab:pcover-%s}`, LaTeX(t.Title), t.Name)
	if len(t.Rows) > longRows {
		return fmt.Sprintf("\\begingroup%s\n\\begin{longtable}{%s}\n%s \\\\\n%s\\endfirsthead\n%[4]s\\endhead\n\\bottomrule\n\\endfoot\n%s\\end{longtable}\n%s\\endgroup\n",
			size, spec, caption, &head, &body, &notes)
	}
	return fmt.Sprintf("\\begin{table}[htbp]\n\\centering\n%s\n\\smallskip%s\n\\begin{tabular}{%s}\n%s%s\\bottomrule\n\\end{tabular}\n%s\\end{table}\n",
		caption, size, spec, &head, &body, &notes)
}

// halves splits a heading into two lines that are as even as can be.
func halves(heading string) (first, rest string) {
	first = heading
	for i, r := range heading {
		if r == ' ' && max(i, len(heading)-i-1) < max(len(first), len(rest)) {
			first, rest = heading[:i], heading[i+1:]
		}
	}
	return first, rest
}

// latexColumns picks the largest type in which the table should fit a line, and
// shares what is left of the line among the columns that wrap.
func (t *Table) latexColumns() (spec, size string) {
	widths := make([]float64, len(t.Columns))
	fixed, wrapping := 0.0, 0.0
	for i, c := range t.Columns {
		first, rest := halves(c.Name)
		width := len(c.Name)
		if c.Numeric {
			width = max(len(first), len(rest))
		}
		for _, row := range t.Rows {
			width = max(width, utf8.RuneCountInString(row[i].Text))
		}
		if widths[i] = float64(min(width, 60)); c.Wraps {
			wrapping += widths[i]
		} else {
			fixed += float64(width)
		}
		fixed += 1.5 // between columns
	}
	line := float64(lineLength)
	size = `\small`
	for _, smaller := range []struct {
		command string
		line    float64
	}{{`\footnotesize`, 85}, {`\scriptsize`, 96}, {`\tiny`, 108}} {
		if fixed+wrapping*0.4 > line {
			size, line = smaller.command, smaller.line
		}
	}
	for i, c := range t.Columns {
		switch {
		case c.Wraps:
			share := min(widths[i]+2, max(line-fixed, 15)*widths[i]/wrapping)
			spec += fmt.Sprintf(`p{%.3f\linewidth}`, share/line)
		case c.Numeric:
			spec += "r"
		default:
			spec += "l"
		}
	}
	return "@{}" + spec + "@{}", size + `\setlength{\tabcolsep}{0.4em}`
}
