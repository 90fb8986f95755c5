package table

import (
	"fmt"
	"strings"
)

// A Page is the room that a document has, in points.
type Page struct {
	Column, Text float64 // They are equal in one column.
}

// pageLines is the most lines of a float. A longer table goes on in further floats,
// which unlike a longtable work in two columns and can shrink.
const pageLines = 38

// Float returns the table with its caption, for \input. It needs the package booktabs.
// With graphicx it also shrinks to the line, if all else fails.
func (t *Table) Float(page Page) string {
	caption := Join(" ", Words(t.Title+"."), t.Caption).BreakableLaTeX()
	if t.Stamp != "" {
		caption += ` \textbf{` + breakableTeX(t.Stamp) + "}"
	}
	caption = fmt.Sprintf(`\caption{%s}\label{tab:pcover-%s}`, caption, t.Name)
	parts := t.parts(page)
	environment := "table"
	if parts[0].wide || len(parts) > 1 && page.Column < page.Text {
		environment = "table*"
	}
	var floats [][]string
	room := 0
	for _, s := range parts {
		for _, rows := range s.pages() {
			// Parts share a float only if they are short, and each is whole.
			lines := rows[1] - rows[0] + 4
			if room -= lines; room < 0 || rows != [2]int{0, len(s.Rows)} {
				floats, room = append(floats, nil), pageLines-lines
			}
			floats[len(floats)-1] = append(floats[len(floats)-1],
				fmt.Sprintf("\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%s%%\n%s}\n", s.font(), s.tabular(rows[0], rows[1], "")))
		}
	}
	var out strings.Builder
	for k, tabulars := range floats {
		fmt.Fprintf(&out, "\\begin{%s}[htbp]\n\\centering\n%s\n\\providecommand{\\resizebox}[3]{#3}%%\n%s\\end{%[1]s}\n",
			environment, caption, strings.Join(tabulars, "\\par\\medskip\n"))
		caption = fmt.Sprintf(`{\small Table~\ref{tab:pcover-%s}, continued. \textbf{%s}\par\smallskip}`, t.Name, breakableTeX(t.Stamp))
		if k%8 == 7 { // LaTeX holds only so many floats.
			out.WriteString("\\clearpage\n")
		}
	}
	return out.String()
}

// parts returns the table as it is set. One that is too wide for the smallest type goes on
// in further parts, with the same keys.
func (t *Table) parts(page Page) []*setting {
	t = t.grouped()
	if whole := t.set(page); !whole.overflows {
		return []*setting{whole}
	}
	across := Page{page.Text, page.Text}
	keys := t.labels()
	var parts []*setting
	var columns []int
	for i := range t.Columns {
		// The first two columns of a group stay together.
		next := []int{i}
		if t.groupSize(i) > 1 {
			next = append(next, i+1)
		}
		if len(columns) > keys && t.pick(append(columns, next...)...).set(across).size < 8 {
			parts, columns = append(parts, t.pick(columns...).set(across)), columns[:keys]
		}
		columns = append(columns, i)
	}
	return append(parts, t.pick(columns...).set(across))
}

// Tabular returns the bare table, in one piece and in the font of the place where it is put.
func (t *Table) Tabular(page Page) string {
	s := t.grouped().set(page)
	foot := ""
	if t.Stamp != "" {
		// In a box of no width, so that it does not stretch the last column.
		foot = fmt.Sprintf("\\multicolumn{%d}{@{}l@{}}{\\makebox[0pt][l]{\\parbox[t]{%.0fpt}{\\raggedright\\strut\\textbf{%s}}}} \\\\\n",
			len(s.Columns), 0.6*s.line, breakableTeX(t.Stamp))
	}
	return fmt.Sprintf("{%s%%\n%s}%%\n", columnGap, s.tabular(0, len(s.Rows), foot))
}

// NotesLaTeX returns a paragraph with what the float leaves out.
func (t *Table) NotesLaTeX() string {
	notes := t.Notes
	if t.Stamp != "" {
		notes = append([]Text{Words(t.Stamp)}, notes...)
	}
	return fmt.Sprintf("{\\raggedright\\noindent\\textit{%s.} %s\\par}\n", breakableTeX(t.Title), Join(" ", notes...).BreakableLaTeX())
}
