// Package table holds tables apart from their rendering, and renders them as
// terminal text, Markdown, CSV and LaTeX. Whatever a cell holds stays text in
// each of them.
//
// A table is built row by row, and a column comes into being where a row first fills it:
//
//	row := t.AddRow()
//	row.Label("tool", table.Words("icover"))
//	row.Int("decided", 144)
//	row.Number("seconds", table.Number(5162))
package table

import (
	"fmt"
	"io"
	"slices"
)

// A Table carries its notes, so that no figure travels without its method. It has one layout for
// people, whatever the medium. CSV has all its columns, in the order in which they were made.
type Table struct {
	Name    string // for files and labels
	Title   string
	Columns []*Column
	Rows    [][]Cell
	// Caption is what a reader cannot do without, and Notes the rest of the method.
	Caption Text
	Notes   []Text
	// Stamp, if set, is a warning that stays on the table in every format.
	Stamp string
	// Rules lists the rows that start a group.
	Rules []int
	// shown, if not nil, has the keys of the columns that people see, in their order.
	shown []string
}

// Note adds a sentence to the notes. Its arguments are those of Textf.
func (t *Table) Note(format string, args ...any) { t.Notes = append(t.Notes, Textf(format, args...)) }

// Rule starts a group with the next row.
func (t *Table) Rule() { t.Rules = append(t.Rules, len(t.Rows)) }

// Remarks returns all that is said of the table, the stamp first.
func (t *Table) Remarks() []Text {
	remarks := slices.Concat([]Text{t.Caption}, t.Notes)
	if t.Stamp != "" {
		remarks = slices.Insert(remarks, 0, Words(t.Stamp+"."))
	}
	return slices.DeleteFunc(remarks, func(remark Text) bool { return len(remark) == 0 })
}

// Write renders the table as "text", "markdown" or "csv".
func (t *Table) Write(w io.Writer, format string) error {
	switch format {
	case "text":
		return t.grouped().text(w)
	case "markdown":
		return t.grouped().markdown(w)
	case "csv":
		return t.csv(w)
	}
	return fmt.Errorf("unknown table format %q", format)
}

// texts returns the headings and the cells, each as a medium spells it.
func (t *Table) texts(spell func(Text) string) (header []string, rows [][]string) {
	for _, c := range t.Columns {
		header = append(header, spell(c.Heading()))
	}
	for _, row := range t.Rows {
		texts := make([]string, len(row))
		for i, cell := range row {
			texts[i] = spell(cell.Text)
		}
		rows = append(rows, texts)
	}
	return header, rows
}
