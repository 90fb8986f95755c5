package table

import (
	"fmt"
	"math"
	"slices"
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
	s := t.set(page)
	caption := BreakableLaTeX(strings.TrimSpace(t.Title + ". " + t.Caption))
	if t.Stamp != "" {
		caption += ` \textbf{` + BreakableLaTeX(t.Stamp) + "}"
	}
	caption = fmt.Sprintf(`\caption{%s}\label{tab:pcover-%s}`, caption, t.Name)
	environment := "table"
	if s.wide {
		environment = "table*"
	}
	var out strings.Builder
	for k, rows := range s.pages() {
		fmt.Fprintf(&out, "\\begin{%s}[htbp]\n\\centering\n%s\n\\providecommand{\\resizebox}[3]{#3}%%\n"+
			"\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%s%%\n%s}\n\\end{%[1]s}\n",
			environment, caption, s.font(), s.tabular(rows[0], rows[1], ""))
		caption = fmt.Sprintf(`{\small Table~\ref{tab:pcover-%s}, continued. \textbf{%s}\par\smallskip}`, t.Name, BreakableLaTeX(t.Stamp))
		if k%8 == 7 { // LaTeX holds only so many floats.
			out.WriteString("\\clearpage\n")
		}
	}
	return out.String()
}

// Tabular returns the bare table, in the font of the place where it is put.
func (t *Table) Tabular(page Page) string {
	s := t.set(page)
	foot := ""
	if t.Stamp != "" {
		// In a box of no width, so that it does not stretch the last column.
		foot = fmt.Sprintf("\\multicolumn{%d}{@{}l@{}}{\\makebox[0pt][l]{\\parbox[t]{%.0fpt}{\\raggedright\\strut\\textbf{%s}}}} \\\\\n",
			len(s.Columns), 0.6*s.line, BreakableLaTeX(t.Stamp))
	}
	return fmt.Sprintf("{%s%%\n%s}%%\n", columnGap, s.tabular(0, len(s.Rows), foot))
}

// NotesLaTeX returns a paragraph with what the float leaves out.
func (t *Table) NotesLaTeX() string {
	notes := t.Notes
	if t.Stamp != "" {
		notes = append([]string{t.Stamp}, notes...)
	}
	return fmt.Sprintf("{\\raggedright\\noindent\\textit{%s.} %s\\par}\n", BreakableLaTeX(t.Title), BreakableLaTeX(strings.Join(notes, " ")))
}

const (
	columnGap    = `\setlength{\tabcolsep}{0.4em}`
	columnGapEms = 0.8
	// wrappedEms is the least that a column which wraps is given.
	wrappedEms = 11
)

// A setting is a table with its measures on a page.
type setting struct {
	*Table
	size     float64   // of the type, in points
	line     float64   // the width that it may take
	wide     bool      // across both columns
	ems      []float64 // by column
	wrapped  []bool
	decimals []int // the most digits after the point
}

// set picks the largest type in which the table fits a column, or else the page.
func (t *Table) set(page Page) *setting {
	s := &setting{Table: t.Trimmed()}
	fixed, wrapping, least := s.measure()
	for _, choice := range [][2]float64{{page.Column, 9}, {page.Column, 8}, {page.Text, 9}, {page.Text, 8}, {page.Text, 7}} {
		s.line, s.size = choice[0], choice[1]
		// Smaller type is better than many rows of two lines, but only down to 8 points.
		if (fixed+max(least, wrapping/map[bool]float64{true: 1.2, false: 2.5}[s.size == 9 && len(s.Rows) > pageLines/2]))*s.size <= s.line {
			break
		}
	}
	s.wide = s.line > page.Column
	room := max(s.line/s.size-fixed, least)
	if wrapping <= room {
		return s
	}
	for i, c := range s.Columns {
		if c.Wraps && s.ems[i] > wrappedEms {
			s.ems[i], s.wrapped[i] = wrappedEms+(room-least)*(s.ems[i]-wrappedEms)/(wrapping-least), true
		}
	}
	return s
}

// measure returns the ems of the columns that cannot wrap, and what the others
// could use and need.
func (s *setting) measure() (fixed, wrapping, least float64) {
	n := len(s.Columns)
	s.ems, s.wrapped, s.decimals = make([]float64, n), make([]bool, n), make([]int, n)
	for i, c := range s.Columns {
		first, rest := s.heading(c)
		s.ems[i] = max(Ems(first), Ems(rest))
		whole := 0.0
		for _, row := range s.Rows {
			if before, after, isNumber := cutNumber(row[i].Text); c.Numeric && isNumber {
				s.decimals[i], whole = max(s.decimals[i], len(after)), max(whole, Ems(row[i].Text)-Ems(after)+0.06*float64(len(before)))
			}
			s.ems[i] = max(s.ems[i], Ems(row[i].Text))
		}
		if s.ems[i] = min(max(s.ems[i], whole+0.53*float64(s.decimals[i])), 60); c.Wraps {
			wrapping, least = wrapping+s.ems[i], least+min(s.ems[i], wrappedEms)
		} else {
			fixed += s.ems[i]
		}
	}
	return fixed + columnGapEms*float64(n-1), wrapping, least
}

func (s *setting) heading(c Column) (first, rest string) {
	if c.Numeric {
		return halves(c.Name)
	}
	return c.Name, ""
}

// cutNumber splits a cell such as "12.5%" into "12" and ".5".
func cutNumber(text string) (whole, fraction string, isNumber bool) {
	number := strings.TrimSuffix(strings.TrimLeft(text, "†<"), "%")
	whole = number[:strings.IndexByte(number+".", '.')]
	return whole, number[len(whole):], whole != "" && strings.Trim(number, "0123456789.") == ""
}

func (s *setting) font() string {
	if s.size == 9 {
		return `\small` + columnGap
	}
	return fmt.Sprintf(`\fontsize{%g}{%g}\selectfont%s`, s.size, s.size+1.5, columnGap)
}

func (s *setting) spec() string {
	spec := ""
	for i, c := range s.Columns {
		switch {
		case s.wrapped[i]:
			spec += fmt.Sprintf(`p{%.3f\linewidth}`, s.ems[i]*s.size/s.line)
		case c.Numeric:
			spec += "r"
		default:
			spec += "l"
		}
	}
	return "@{}" + spec + "@{}"
}

func (s *setting) head() string {
	var groups, header []string
	rules := ""
	for i, c := range s.Columns {
		first, rest := s.heading(c)
		if header = append(header, LaTeX(first)); rest != "" {
			header[i] = `\begin{tabular}[b]{@{}r@{}}` + LaTeX(first) + `\\` + LaTeX(rest) + `\end{tabular}`
		}
		if c.Group == "" {
			groups = append(groups, "")
		} else if i == 0 || c.Group != s.Columns[i-1].Group {
			n := slices.IndexFunc(append(slices.Clip(s.Columns[i:]), Column{}), func(next Column) bool { return next.Group != c.Group })
			groups = append(groups, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, n, LaTeX(c.Group)))
			rules += fmt.Sprintf(`\cmidrule(l){%d-%d}`, i+1, i+n)
		}
	}
	if rules != "" {
		rules = strings.Join(groups, " & ") + " \\\\\n" + rules + "\n"
	}
	return "\\toprule\n" + rules + strings.Join(header, " & ") + " \\\\\n\\midrule\n"
}

func (s *setting) body(from, to int) string {
	var out strings.Builder
	for k := from; k < to; k++ {
		if k > from && slices.Contains(s.Rules, k) {
			out.WriteString("\\midrule\n")
		}
		cells := make([]string, len(s.Columns))
		for i, cell := range s.Rows[k] {
			cells[i] = s.cell(i, cell)
		}
		out.WriteString(strings.Join(cells, " & ") + " \\\\\n")
	}
	return out.String()
}

func (s *setting) cell(column int, c Cell) string {
	text := LaTeX(c.Text)
	if s.wrapped[column] {
		text = `\parbox[t]{\hsize}{\raggedright\hangindent=1em\strut ` + BreakableLaTeX(c.Text) + `\strut}`
	}
	if c.Heading {
		text = `\textit{` + text + "}"
	}
	if c.Best {
		text = `\textbf{` + text + "}"
	}
	// Room for the digits that it lacks lines the points up.
	if _, fraction, isNumber := cutNumber(c.Text); isNumber && s.Columns[column].Numeric && len(fraction) < s.decimals[column] {
		text += `\phantom{` + ("." + strings.Repeat("0", s.decimals[column]-1))[len(fraction):] + "}"
	}
	return text
}

func (s *setting) tabular(from, to int, foot string) string {
	return fmt.Sprintf("\\begin{tabular}{%s}\n%s%s\\bottomrule\n%s\\end{tabular}", s.spec(), s.head(), s.body(from, to), foot)
}

// pages returns the first row of each page, and that after its last.
func (s *setting) pages() [][2]int {
	pages, used := [][2]int{{}}, 0.0
	for k, row := range s.Rows {
		lines := 1.0
		for i, cell := range row {
			if s.wrapped[i] {
				lines = max(lines, math.Ceil(Ems(cell.Text)/(0.8*s.ems[i])))
			}
		}
		if row[0].Heading { // It must not end a page.
			lines = 2
		}
		if used += lines; used > pageLines*9/s.size && k > 0 {
			pages, used = append(pages, [2]int{k, k}), lines
		}
		pages[len(pages)-1][1] = k + 1
	}
	return pages
}
