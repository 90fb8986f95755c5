package report

import (
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/table"
)

// reworded returns words for people, where CSV keeps those that scripts know.
func reworded(id, shown string) table.Text { return table.Reworded(id, table.Words(shown)) }

// absent is a dash. In CSV it is "n/a", which scripts know from these columns.
func absent() table.Cell { return table.NoNumber(reworded("n/a", "–")) }

// outOf returns a count with its denominator, which sorts by the count.
func outOf[N int | int64](part, whole N) table.Cell {
	return table.Cell{Text: table.Textf("%s of %s", table.Count(part, ""), table.Count(whole, "")), Value: float64(part)}
}

// between returns a range, as "90.1–97.2", or a dash if it has no ends.
func between(low, high table.Cell) table.Cell {
	if !low.IsNumber() {
		return low
	}
	bare := func(c table.Cell) string { return strings.TrimSuffix(c.Text.String(), "%") }
	return table.Cell{Text: table.Words(bare(low) + "–" + bare(high)), Value: low.Value}
}

// inWords returns "a, b and c".
func inWords(names []table.Text) table.Text {
	if len(names) < 2 {
		return table.Join("", names...)
	}
	last := len(names) - 1
	return table.Textf("%s and %s", table.Join(", ", names[:last]...), names[last])
}

// each returns the value of a function for each of the items.
func each[Item, Value any](items []Item, valueOf func(Item) Value) []Value {
	values := make([]Value, len(items))
	for i, item := range items {
		values[i] = valueOf(item)
	}
	return values
}

// only returns the items that pass a test.
func only[Item any](items []Item, keep func(Item) bool) []Item {
	return slices.DeleteFunc(slices.Clone(items), func(item Item) bool { return !keep(item) })
}

func listOf(tools []*toolRuns) table.Text {
	return inWords(each(tools, func(tool *toolRuns) table.Text { return tool.shown }))
}

// joined joins the parts that are not empty.
func joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), separator)
}
