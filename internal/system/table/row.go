package table

import "slices"

// A Kind says what a column holds.
type Kind int

// The kinds of columns.
const (
	// Labels name the row. They are repeated if a wide table goes on in further parts.
	Labels Kind = iota
	Prose
	// Numbers are set flush right, and sorted by value.
	Numbers
)

// A Column is a heading and how its cells are set.
type Column struct {
	// Key picks the column out of its table. It is also the heading, unless Named gives another.
	Key   string
	Kind  Kind
	name  Text
	group Text
	wraps bool
	// optional leaves the column out, for people, if it says nothing.
	optional bool
}

// Named gives the column a heading other than its key.
func (c *Column) Named(name Text) *Column {
	c.name = name
	return c
}

// Under puts the column under a heading that it shares with its neighbours.
func (c *Column) Under(group Text) *Column {
	c.group = group
	return c
}

// Wrap lets the cells take several lines where the page is narrow.
func (c *Column) Wrap() *Column {
	c.wraps = true
	return c
}

// Optional keeps the column from people if it has only zeros and dashes, or only one label.
func (c *Column) Optional() *Column {
	c.optional = true
	return c
}

// Heading returns the name of the column with that of its group.
func (c *Column) Heading() Text { return Join(" ", c.group, c.name) }

// A Row is one that is being filled. A cell that it is not given is a dash.
type Row struct {
	table *Table
	index int
}

// AddRow appends a row.
func (t *Table) AddRow() Row {
	t.Rows = append(t.Rows, slices.Repeat([]Cell{Dash()}, len(t.Columns)))
	return Row{t, len(t.Rows) - 1}
}

// Label fills a column that names the row.
func (r Row) Label(key string, text Text) *Column { return r.Set(key, Labels, NoNumber(text)) }

// Words fills a column of prose.
func (r Row) Words(key, words string) *Column { return r.Text(key, Words(words)) }

// Text fills a column of prose that may have names in it.
func (r Row) Text(key string, text Text) *Column { return r.Set(key, Prose, NoNumber(text)) }

// Int fills a column of numbers with a count.
func (r Row) Int(key string, n int) *Column { return r.Number(key, Int(n)) }

// Number fills a column of numbers.
func (r Row) Number(key string, cell Cell) *Column { return r.Set(key, Numbers, cell) }

// Set fills the column with this key, and makes it if the table has none.
func (r Row) Set(key string, kind Kind, cell Cell) *Column {
	t := r.table
	i := t.index(key)
	if i < 0 {
		i = len(t.Columns)
		t.Columns = append(t.Columns, &Column{Key: key, Kind: kind, name: Words(key)})
		for k := range t.Rows {
			t.Rows[k] = append(t.Rows[k], Dash())
		}
	}
	t.Rows[r.index][i] = cell
	return t.Columns[i]
}

// After returns the cells that come after a column, to be changed.
func (r Row) After(key string) []*Cell {
	var cells []*Cell
	row := r.table.Rows[r.index]
	for i := r.table.index(key) + 1; i < len(row); i++ {
		cells = append(cells, &row[i])
	}
	return cells
}

// Down returns the cells of a column from the given row on, to be changed.
func (t *Table) Down(key string, from int) []*Cell {
	var cells []*Cell
	column := t.index(key)
	for _, row := range t.Rows[from:] {
		cells = append(cells, &row[column])
	}
	return cells
}

// index returns the position of a column, or -1.
func (t *Table) index(key string) int {
	return slices.IndexFunc(t.Columns, func(c *Column) bool { return c.Key == key })
}
