package table

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	"github.com/olekukonko/tablewriter/renderer"
	"golang.org/x/term"
)

const (
	// LineWidth is the columns that all text for a terminal fits in.
	LineWidth = 80
	// A column is not wrapped to less than leastWrapped, nor left wider than mostUnwrapped.
	leastWrapped, mostUnwrapped = 16, 30
	// frame is what the rules and the padding add to each column.
	frame = 3
)

// TerminalWidth returns the columns of w, or 0 if it is not a terminal.
func TerminalWidth(w io.Writer) int {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
		return columns
	}
	return LineWidth
}

// Wrap breaks a line into lines of at most so many columns: at spaces if it can,
// and else after a slash, a comma or an underscore.
func Wrap(s string, width int) string {
	var lines []string
	for runewidth.StringWidth(s) > width {
		fits := runewidth.Truncate(s, width, "")
		end := strings.LastIndexByte(s[:len(fits)+1], ' ')
		if end <= 0 {
			if end = strings.LastIndexAny(fits, "/,_") + 1; end <= len(fits)/2 {
				end = len(fits)
			}
		}
		if end == 0 { // Not even one character fits.
			break
		}
		lines, s = append(lines, s[:end]), strings.TrimLeft(s[end:], " ")
	}
	return strings.Join(append(lines, s), "\n")
}

// text continues a table that is too wide in further tables, with the same keys.
func (t *Table) text(w io.Writer) error {
	var out strings.Builder
	if t.Title != "" {
		out.WriteString(Wrap(Printable(t.Title), LineWidth) + "\n")
	}
	for _, part := range t.blocks() {
		least, natural := part.widths()
		widths := share(least, natural)
		header, rows := part.texts(Text.String)
		for _, row := range append(rows, header) {
			for i := range row {
				row[i] = Wrap(row[i], widths[i])
			}
		}
		if err := part.grid(&out, renderer.NewBlueprint(), header, rows); err != nil {
			return err
		}
	}
	for _, remark := range t.Remarks() {
		out.WriteString(Wrap(remark.String(), LineWidth) + "\n")
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// widths returns what each column needs, and what it could use.
func (t *Table) widths() (least, natural []int) {
	for i, c := range t.Columns {
		width := 1
		for word := range strings.FieldsSeq(c.Heading().String()) {
			width = max(width, runewidth.StringWidth(word))
		}
		for _, row := range t.Rows {
			width = max(width, runewidth.StringWidth(row[i].Text.String()))
		}
		least = append(least, min(width, mostUnwrapped))
		if c.wraps {
			least[i] = min(width, leastWrapped)
		}
		first, rest := Words(c.Heading().String()), Text(nil)
		if c.Kind == Numbers {
			first, rest = halves(first)
		}
		natural = append(natural, max(width, runewidth.StringWidth(first.String()), runewidth.StringWidth(rest.String())))
	}
	return least, natural
}

func total(widths []int) int {
	sum := 1
	for _, w := range widths {
		sum += w + frame
	}
	return sum
}

// share hands out the rest of the line, one column of it at a time.
func share(least, natural []int) []int {
	widths := slices.Clone(least)
	for grown := true; grown; {
		grown = false
		for i := range widths {
			if widths[i] < natural[i] && total(widths) < LineWidth {
				widths[i], grown = widths[i]+1, true
			}
		}
	}
	for total(widths) > LineWidth && slices.Max(widths) > 2 {
		widths[slices.Index(widths, slices.Max(widths))]--
	}
	return widths
}

func (t *Table) blocks() []*Table {
	least, _ := t.widths()
	keys := t.labels()
	var blocks []*Table
	var columns, widths []int
	for i := range t.Columns {
		if len(columns) > keys && total(widths)+least[i]+frame > LineWidth {
			blocks, columns, widths = append(blocks, t.pick(columns...)), columns[:keys], widths[:keys]
		}
		columns, widths = append(columns, i), append(widths, least[i])
	}
	return append(blocks, t.pick(columns...))
}
