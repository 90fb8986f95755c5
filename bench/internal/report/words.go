package report

import (
	"fmt"

	"github.com/pcover/pcover/internal/system/table"
)

// brief returns a name that is short in print, and stays as it was in CSV.
func brief(id, shown string) string {
	return table.Name{ID: id, Plain: shown, Drawn: shown, TeX: table.LaTeX(shown)}.String()
}

// inPrint returns words that differ only where they go into an author's paper.
func inPrint(plain, printed string) string {
	return table.Name{ID: plain, Plain: plain, Drawn: printed, TeX: table.LaTeX(printed)}.String()
}

// outOf returns a count with its denominator, which sorts by the count.
func outOf[N int | int64](part, whole N) table.Cell {
	return table.Cell{Text: fmt.Sprintf("%s of %s", table.Count(part, ""), table.Count(whole, "")), Value: float64(part)}
}

// heading adds a row that names those below it.
func heading(t *table.Table, text string) {
	t.Rule()
	t.Rows = append(t.Rows, make([]table.Cell, len(t.Columns)))
	t.Rows[len(t.Rows)-1][0] = table.Cell{Text: text, Heading: true}
}
