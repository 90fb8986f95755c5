package table

import (
	"fmt"
	"slices"
	"strings"
)

// Show says which columns people see, and in which order. By default they see all.
func (t *Table) Show(keys ...string) { t.shown = keys }

// Hide keeps these columns from people. Call it once the rows are made.
func (t *Table) Hide(keys ...string) {
	t.shown = slices.DeleteFunc(t.shownKeys(), func(key string) bool { return slices.Contains(keys, key) })
}

// Choose is Show for a user, who knows a column by its heading: as people see it, or as CSV has it.
func (t *Table) Choose(headings []string) error {
	var keys, known []string
	for _, c := range t.Columns {
		known = append(known, strings.TrimSpace(c.Heading().ID()))
	}
	for _, heading := range headings {
		i := slices.Index(known, heading)
		if i < 0 {
			i = slices.IndexFunc(t.Columns, func(c *Column) bool { return c.Heading().String() == heading })
		}
		if i < 0 {
			return fmt.Errorf("column %q in the table %s; it has %q", heading, t.Name, known)
		}
		t.Columns[i].optional = false
		keys = append(keys, t.Columns[i].Key)
	}
	t.Show(keys...)
	return nil
}

// Stack puts the rows of the parts in place of the table's own, each part with its label in a new
// column. People see that column first, and CSV has it last. The parts have the table's columns, or some of them.
func (t *Table) Stack(key string, labels []Text, parts []*Table) {
	parts = slices.Clone(parts)
	for k, part := range parts {
		parts[k] = new(*part) // One may be t itself, whose rows are about to go.
	}
	t.shown = slices.Insert(t.shownKeys(), 0, key)
	t.Rows, t.Rules = nil, nil
	for k, part := range parts {
		t.Rule()
		for _, cells := range part.Rows {
			row := t.AddRow()
			for i, c := range part.Columns {
				row.Set(c.Key, c.Kind, cells[i])
			}
			row.Label(key, labels[k]).Wrap()
		}
	}
}

func (t *Table) shownKeys() []string {
	if t.shown != nil {
		return slices.Clone(t.shown)
	}
	var keys []string
	for _, c := range t.Columns {
		keys = append(keys, c.Key)
	}
	return keys
}

// Without returns a copy that lacks these columns altogether.
func (t *Table) Without(keys ...string) *Table {
	var kept []int
	for i, c := range t.Columns {
		if !slices.Contains(keys, c.Key) {
			kept = append(kept, i)
		}
	}
	return t.pick(kept...)
}

// Shown returns a copy with only the columns that people see.
func (t *Table) Shown() *Table {
	var kept []int
	for _, key := range t.shownKeys() {
		if i := t.index(key); i >= 0 && (!t.Columns[i].optional || !t.saysNothing(i)) {
			kept = append(kept, i)
		}
	}
	return t.pick(kept...)
}

func (t *Table) saysNothing(column int) bool {
	nothing := []string{"0", "–", ""}
	if t.Columns[column].Kind == Labels {
		nothing = []string{t.Rows[0][column].Text.String()}
	}
	return !slices.ContainsFunc(t.Rows, func(row []Cell) bool { return !slices.Contains(nothing, row[column].Text.String()) })
}

// labels returns how many of the first columns name a row, which is at least one.
func (t *Table) labels() int {
	n := min(1, len(t.Columns))
	for n < len(t.Columns) && t.Columns[n].Kind == Labels {
		n++
	}
	return n
}

// grouped is Shown for rows that keep their order. Of several labels, the outer ones are
// then not repeated from the row above.
func (t *Table) grouped() *Table {
	shown := t.Shown()
	for k := len(shown.Rows) - 1; k > 0; k-- {
		row, above := shown.Rows[k], shown.Rows[k-1]
		for i := 0; i < shown.labels()-1 && slices.Equal(row[i].Text, above[i].Text); i++ {
			row[i].Text = nil
		}
	}
	return shown
}

func (t *Table) pick(columns ...int) *Table {
	part := *t
	part.Columns, part.Rows, part.shown = nil, make([][]Cell, len(t.Rows)), nil
	for _, i := range columns {
		part.Columns = append(part.Columns, t.Columns[i])
		for k, row := range t.Rows {
			part.Rows[k] = append(part.Rows[k], row[i])
		}
	}
	return &part
}
