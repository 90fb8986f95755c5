// Package table holds tables apart from their rendering, and renders them as
// terminal text, Markdown, CSV and LaTeX. Whatever a cell holds stays text in
// each of them.
package table

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// A Table carries its notes, so that no figure travels without its method.
type Table struct {
	Name    string // for files and labels
	Title   string
	Columns []Column
	Rows    [][]Cell
	Notes   []string
}

// A Column is a heading and how its cells are set.
type Column struct {
	Name    string
	Numeric bool // set flush right, and sorted by value
	Wraps   bool // may take several lines where the page is narrow
}

// A Cell is text and, in a numeric column, the value to sort it by.
type Cell struct {
	Text  string
	Value float64
}

// Columns makes a column of each name. A leading "#" makes it numeric, and a
// leading "~" lets it wrap.
func Columns(names ...string) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		c := Column{Name: name, Numeric: strings.HasPrefix(name, "#"), Wraps: strings.HasPrefix(name, "~")}
		if c.Numeric || c.Wraps {
			c.Name = name[1:]
		}
		columns[i] = c
	}
	return columns
}

// Add appends a row of cells, strings and integers.
func (t *Table) Add(values ...any) {
	row := make([]Cell, len(values))
	for i, value := range values {
		switch v := value.(type) {
		case Cell:
			row[i] = v
		case int:
			row[i] = Cell{strconv.Itoa(v), float64(v)}
		case int64:
			row[i] = Cell{strconv.FormatInt(v, 10), float64(v)}
		default:
			row[i] = Cell{fmt.Sprint(v), math.MaxFloat64} // Words sort after numbers.
		}
	}
	t.Rows = append(t.Rows, row)
}

// Number shows three significant digits, but no less than thousandths.
func Number(v float64) Cell {
	decimals := 3
	for limit := 0.9995; decimals > 0 && v >= limit; limit *= 10 {
		decimals--
	}
	return Cell{strconv.FormatFloat(v, 'f', decimals, 64), v}
}

// Percent shows part/whole. Only all is 100%, only none is 0%, and a share of
// nothing is "n/a".
func Percent(part, whole int64) Cell {
	if whole == 0 {
		return Cell{"n/a", math.MaxFloat64}
	}
	v := 100 * float64(part) / float64(whole)
	switch {
	case part == whole || part == 0:
		return Cell{fmt.Sprintf("%.0f%%", v), v}
	case v < 0.05:
		return Cell{"<0.1%", v}
	}
	return Cell{fmt.Sprintf("%.1f%%", min(v, 99.9)), v}
}

// Printable replaces what would break a line or steer a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '\ufffd'
		}
		return r
	}, s)
}

// Write renders the table as "text", "markdown", "csv" or "latex".
func (t *Table) Write(w io.Writer, format string) error {
	switch format {
	case "text":
		return t.grid(w, "%s\n", "%s\n", Printable, renderer.NewBlueprint(), true)
	case "markdown":
		return t.grid(w, "**%s**\n\n", "\n%s\n", Markdown, renderer.NewMarkdown(), false)
	case "csv":
		return t.csv(w)
	case "latex":
		_, err := io.WriteString(w, t.latex())
		return err
	}
	return fmt.Errorf("unknown table format %q: choose text, markdown, csv or latex", format)
}

func (t *Table) texts(escape func(string) string) (header []string, rows [][]string) {
	for _, c := range t.Columns {
		header = append(header, escape(c.Name))
	}
	for _, row := range t.Rows {
		texts := make([]string, len(row))
		for i, cell := range row {
			texts[i] = escape(cell.Text)
		}
		rows = append(rows, texts)
	}
	return header, rows
}

// grid puts long headings on two lines if stacked, which Markdown does not allow.
func (t *Table) grid(w io.Writer, titleFormat, noteFormat string, escape func(string) string, r tw.Renderer, stacked bool) error {
	var align tw.CellAlignment
	for _, c := range t.Columns {
		if align.PerColumn = append(align.PerColumn, tw.AlignLeft); c.Numeric {
			align.PerColumn[len(align.PerColumn)-1] = tw.AlignRight
		}
	}
	var out strings.Builder
	if t.Title != "" {
		fmt.Fprintf(&out, titleFormat, escape(t.Title))
	}
	grid := tablewriter.NewTable(&out, tablewriter.WithRenderer(r), tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAlignmentConfig(align), tablewriter.WithRowAlignmentConfig(align))
	header, rows := t.texts(escape)
	for i, c := range t.Columns {
		if first, rest := halves(header[i]); stacked && c.Numeric && rest != "" {
			header[i] = first + "\n" + rest
		}
	}
	grid.Header(header)
	if err := grid.Bulk(rows); err != nil {
		return err
	}
	if err := grid.Render(); err != nil {
		return err
	}
	for _, note := range t.Notes {
		fmt.Fprintf(&out, noteFormat, escape(note))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// Markdown escapes s for a cell or a paragraph.
func Markdown(s string) string {
	var out strings.Builder
	for _, r := range Printable(s) {
		if strings.ContainsRune("\\`*_[]<>|&$~", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

// csv leaves out the title and the notes, so that any reader takes it.
func (t *Table) csv(w io.Writer) error {
	header, rows := t.texts(func(s string) string {
		// A spreadsheet would run such a cell as a formula.
		if s != "" && s != "-" && strings.ContainsRune("=+-@\t\r", rune(s[0])) {
			return "'" + s
		}
		return s
	})
	return csv.NewWriter(w).WriteAll(append([][]string{header}, rows...))
}
