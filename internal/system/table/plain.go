package table

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

func (t *Table) grid(out io.Writer, r tw.Renderer, header []string, rows [][]string) error {
	var align tw.CellAlignment
	for _, c := range t.Columns {
		align.PerColumn = append(align.PerColumn, tw.AlignLeft)
		if c.Kind == Numbers {
			align.PerColumn[len(align.PerColumn)-1] = tw.AlignRight
		}
	}
	grid := tablewriter.NewTable(out, tablewriter.WithRenderer(r), tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAlignmentConfig(align), tablewriter.WithRowAlignmentConfig(align))
	grid.Header(header)
	if err := grid.Bulk(rows); err != nil {
		return err
	}
	return grid.Render()
}

func (t *Table) markdown(w io.Writer) error {
	var out strings.Builder
	if t.Title != "" {
		fmt.Fprintf(&out, "**%s**\n\n", Words(t.Title).Markdown())
	}
	header, rows := t.texts(Text.Markdown)
	for k, row := range t.Rows {
		for i, cell := range row {
			if cell.Best {
				rows[k][i] = "**" + rows[k][i] + "**"
			}
		}
	}
	if err := t.grid(&out, renderer.NewMarkdown(), header, rows); err != nil {
		return err
	}
	if remarks := t.Remarks(); len(remarks) > 0 {
		fmt.Fprintf(&out, "\n%s\n", Join(" ", remarks...).Markdown())
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// csv leaves out the title and the notes, so that any reader takes it. A stamp is
// one more column.
func (t *Table) csv(w io.Writer) error {
	header, rows := t.texts(func(text Text) string {
		// A spreadsheet would run such a cell as a formula.
		s := text.ID()
		if s != "" && s != "-" && strings.ContainsRune("=+-@\t\r", rune(s[0])) {
			return "'" + s
		}
		return s
	})
	for i := range header {
		header[i] = strings.TrimSpace(header[i])
	}
	if t.Stamp != "" {
		header = append(header, "warning")
		for k := range rows {
			rows[k] = append(rows[k], t.Stamp)
		}
	}
	return csv.NewWriter(w).WriteAll(append([][]string{header}, rows...))
}
