package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	columnGap    = `\setlength{\tabcolsep}{0.4em}`
	columnGapEms = 0.8
	// wrappedEms is the least that a column which wraps is given.
	wrappedEms = 11
)

// A setting is a table with its measures on a page.
type setting struct {
	*Table
	size float64 // of the type, in points
	line float64 // the width that it may take
	wide bool    // across both columns
	// overflows says that it is well past the line, even in the smallest type.
	overflows bool
	ems       []float64 // by column
	wrapped   []bool
	decimals  []int  // the most digits after the point
	long      []bool // some number has five digits before it, so all are set in threes
}

// set picks the largest type in which the table fits a column, or else the page.
func (t *Table) set(page Page) *setting {
	s := &setting{Table: t}
	fixed, wrapping, least := s.measure()
	for _, choice := range [][2]float64{{page.Column, 9}, {page.Column, 8}, {page.Text, 9}, {page.Text, 8}, {page.Text, 7}} {
		s.line, s.size = choice[0], choice[1]
		// Smaller type is better than many rows of two lines, but only down to 8 points.
		if (fixed+max(least, wrapping/map[bool]float64{true: 1.2, false: 2.5}[s.size == 9 && len(s.Rows) > pageLines/2]))*s.size <= s.line {
			break
		}
	}
	s.wide, s.overflows = s.line > page.Column, (fixed+least)*s.size > 1.1*s.line
	room := max(s.line/s.size-fixed, least)
	if wrapping <= room {
		return s
	}
	for i, c := range s.Columns {
		if c.wraps && s.ems[i] > wrappedEms {
			s.ems[i], s.wrapped[i] = wrappedEms+(room-least)*(s.ems[i]-wrappedEms)/(wrapping-least), true
		}
	}
	return s
}

// measure returns the ems of the columns that cannot wrap, and what the others
// could use and need.
func (s *setting) measure() (fixed, wrapping, least float64) {
	n := len(s.Columns)
	s.ems, s.wrapped, s.decimals, s.long = make([]float64, n), make([]bool, n), make([]int, n), make([]bool, n)
	for i, c := range s.Columns {
		first, rest := s.heading(c)
		s.ems[i] = max(first.Ems(), rest.Ems())
		whole := 0.0
		for _, row := range s.Rows {
			if before, after, isNumber := cutNumber(row[i].Text); c.Kind == Numbers && isNumber {
				s.decimals[i], whole = max(s.decimals[i], len(after)), max(whole, row[i].Text.Ems()-Words(after).Ems()+0.06*float64(len(before)))
				s.long[i] = s.long[i] || len(before) > 4
			}
			s.ems[i] = max(s.ems[i], row[i].Text.Ems())
		}
		s.ems[i] = min(max(s.ems[i], whole+0.53*float64(s.decimals[i])), 60)
		if c.wraps {
			wrapping, least = wrapping+s.ems[i], least+min(s.ems[i], wrappedEms)
		} else {
			fixed += s.ems[i]
		}
	}
	return fixed + columnGapEms*float64(n-1), wrapping, least
}

func (s *setting) heading(c *Column) (first, rest Text) {
	if c.Kind == Numbers {
		return halves(c.name)
	}
	return c.name, nil
}

// cutNumber splits a cell such as "12.5%" into "12" and ".5".
func cutNumber(text Text) (whole, fraction string, isNumber bool) {
	number := strings.TrimSuffix(strings.TrimLeft(text.String(), "†<"), "%")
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
		case c.Kind == Numbers:
			spec += "r"
		default:
			spec += "l"
		}
	}
	return "@{}" + spec + "@{}"
}

// groupSize returns how many columns share the group that starts at this one, or 0 if none starts there.
func (t *Table) groupSize(column int) int {
	group := t.Columns[column].group
	if len(group) == 0 || column > 0 && slices.Equal(group, t.Columns[column-1].group) {
		return 0
	}
	n := 1
	for column+n < len(t.Columns) && slices.Equal(group, t.Columns[column+n].group) {
		n++
	}
	return n
}

func (s *setting) head() string {
	var groups, header []string
	rules := ""
	for i, c := range s.Columns {
		first, rest := s.heading(c)
		header = append(header, first.LaTeX())
		if len(rest) > 0 {
			header[i] = `\begin{tabular}[b]{@{}r@{}}` + first.LaTeX() + `\\` + rest.LaTeX() + `\end{tabular}`
		}
		if len(c.group) == 0 {
			groups = append(groups, "")
		} else if n := s.groupSize(i); n > 0 {
			groups = append(groups, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, n, c.group.LaTeX()))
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
	text, padding := c.Text.LaTeX(), ""
	if whole, fraction, isNumber := cutNumber(c.Text); isNumber && s.Columns[column].Kind == Numbers {
		if s.long[column] {
			text = strings.Replace(text, whole, inThrees(whole, `\,`), 1)
		}
		// Room for the digits that it lacks lines the points up. A percentage is exact then, and gets zeros.
		if len(fraction) < s.decimals[column] {
			zeros := ("." + strings.Repeat("0", s.decimals[column]-1))[len(fraction):]
			if number, isPercent := strings.CutSuffix(text, `\%`); isPercent {
				text = number + zeros + `\%`
			} else {
				padding = `\phantom{` + zeros + "}"
			}
		}
	}
	if s.wrapped[column] {
		text = `\parbox[t]{\hsize}{\raggedright\hangindent=1em\strut ` + c.Text.BreakableLaTeX() + `\strut}`
	}
	if c.Best {
		text = `\textbf{` + text + "}"
	}
	return text + padding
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
				lines = max(lines, math.Ceil(cell.Text.Ems()/(0.8*s.ems[i])))
			}
		}
		if used += lines; used > pageLines*9/s.size && k > 0 {
			pages, used = append(pages, [2]int{k, k}), lines
		}
		pages[len(pages)-1][1] = k + 1
	}
	return pages
}
