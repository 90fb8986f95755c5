package document

import (
	"fmt"
	"html"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/maruel/natural"

	"github.com/pcover/pcover/internal/system/table"
)

// grid returns the HTML of a table. It is not left to the template, which takes seconds for the
// rows of a large campaign. The classes ask the library sortable to sort upwards first, and
// to keep absent values last.
func (p *page) grid(t *Table) template.HTML {
	shown := t.Shown()
	var out strings.Builder
	out.WriteString(`<table class="sortable asc n-last"><thead><tr>`)
	keys := make([][]string, len(shown.Columns))
	for i, c := range shown.Columns {
		keys[i] = sortKeys(shown, i)
		fmt.Fprintf(&out, `<th class="%s"><button>%s</button></th>`, classOf(c, table.Cell{}), markup(c.Heading()))
	}
	out.WriteString("</tr></thead>\n<tbody>\n")
	end := "</tbody></table>"
	for k, row := range shown.Rows {
		if k == len(shown.Rows)-t.Totals {
			out.WriteString("</tbody><tfoot>\n")
			end = "</tfoot></table>"
		}
		out.WriteString("<tr>")
		for i, cell := range row {
			attributes, content := p.cell(cell)
			fmt.Fprintf(&out, `<td class="%s" data-sort="%s"%s>%s</td>`, classOf(shown.Columns[i], cell), keys[i][k], attributes, content)
		}
		out.WriteString("</tr>\n")
	}
	return template.HTML(out.String() + end)
}

func classOf(c *table.Column, cell table.Cell) string {
	switch {
	case c.Kind != table.Numbers:
		return "words"
	case cell.Best:
		return "number best"
	}
	return "number"
}

// sortKeys returns a number for each row, or "" if it has none. That of a name is its rank
// in natural order, so that ring2 comes before ring10.
func sortKeys(t *table.Table, column int) []string {
	keys := make([]string, len(t.Rows))
	if t.Columns[column].Kind == table.Numbers {
		for k, row := range t.Rows {
			if row[column].IsNumber() {
				keys[k] = strconv.FormatFloat(row[column].Value, 'g', -1, 64)
			}
		}
		return keys
	}
	var names []string
	rank := map[string]int{}
	for k, row := range t.Rows {
		keys[k] = row[column].Text.String()
		if _, seen := rank[keys[k]]; !seen {
			rank[keys[k]] = 0
			names = append(names, keys[k])
		}
	}
	slices.SortFunc(names, func(a, b string) int {
		if natural.Less(a, b) {
			return -1
		}
		return 1
	})
	for k, name := range names {
		rank[name] = k
	}
	for k, name := range keys {
		keys[k] = strconv.Itoa(rank[name])
	}
	return keys
}

// cell returns what the scripts need to know of a cell, and its content with any link.
func (p *page) cell(c table.Cell) (attributes, content string) {
	content = string(markup(c.Text))
	if !strings.Contains(content, "<") { // A long path may then break after a folder.
		content = strings.ReplaceAll(content, "/", "/<wbr>")
	}
	switch about := c.About.(type) {
	case Named:
		attributes = fmt.Sprintf(` data-instance="%d"`, p.position[string(about)])
	case Counted:
		if len(about) > 0 {
			content = fmt.Sprintf(`<a href="#each?only=%s">%s</a>`, p.ranges(about), content)
		}
	case Runs:
		attributes = fmt.Sprintf(` data-tool="%s" data-name="%s" data-outcome="%s"`,
			html.EscapeString(about.Tool.ID()), html.EscapeString(about.Tool.Spoken().String()), about.Outcome)
		if n, kept := p.Logs.add(about, p.Instances[p.position[about.Repeats[0].ID()]].Name); kept {
			content = fmt.Sprintf(`<a href="#log-%d">%s</a>`, n, content)
		}
	}
	return attributes, content
}

// ranges returns the positions of instances in a short form, as "0-4,7".
func (p *page) ranges(ids []string) string {
	positions := make([]int, len(ids))
	for k, id := range ids {
		positions[k] = p.position[id]
	}
	slices.Sort(positions)
	positions = slices.Compact(positions)
	var ranges []string
	for first := 0; first < len(positions); {
		last := first
		for last+1 < len(positions) && positions[last+1] == positions[last]+1 {
			last++
		}
		text := strconv.Itoa(positions[first])
		if last > first {
			text += "-" + strconv.Itoa(positions[last])
		}
		ranges = append(ranges, text)
		first = last + 1
	}
	return strings.Join(ranges, ",")
}
