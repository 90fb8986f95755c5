package report

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/table"
)

// A sheet is a table of a report.
type sheet struct {
	*table.Table
	// print, if set, is its form for LaTeX and Markdown, where a page is narrow.
	print  *table.Table
	detail detail
}

// A detail is what a row stands for.
type detail int

const (
	summary detail = iota
	byInstance
	byRun
)

func (s sheet) printed() *table.Table { return cmp.Or(s.print, s.Table) }

func (s sheet) forms() []*table.Table { return slices.Compact([]*table.Table{s.Table, s.printed()}) }

// sheets returns every table that has rows. Each carries the warnings.
func (d *Data) sheets() []sheet {
	all := slices.Concat(
		[]sheet{{Table: d.claimsTable()}, d.decidedTable(), {Table: d.timeTable()}, {Table: d.rankingTable()}, {Table: d.pairsTable()}},
		d.pruningTables(), d.preprocessingTables(),
		[]sheet{{Table: d.instanceTable(), detail: byInstance}, {Table: d.setupTable()}, {Table: d.runTable(), detail: byRun}})
	slices.SortStableFunc(all, func(a, b sheet) int { return int(a.detail - b.detail) })
	warnings := d.Warnings
	if len(warnings) > 6 {
		warnings = append(warnings[:5:5], fmt.Sprintf("The report has %d more warnings.", len(warnings)-5))
	}
	for _, s := range all {
		for _, t := range s.forms() {
			t.Notes, t.Stamp = slices.Concat(t.Notes, warnings), d.stamp()
		}
	}
	return slices.DeleteFunc(all, func(s sheet) bool { return len(s.Rows) == 0 })
}

// Print writes the tables with these names, or by default the summaries. The
// claims go last, where a terminal shows them.
func (d *Data) Print(w io.Writer, format string, names []string) error {
	byName := map[string]sheet{}
	var summaries []string
	for _, s := range d.sheets() {
		kind, _, _ := strings.Cut(s.Name, "-")
		if byName[s.Name] = s; s.detail == summary && !slices.Contains([]string{"claims", "setup", "pairwise", "ranking", "beyond"}, kind) {
			summaries = append(summaries, s.Name)
		}
	}
	if byName["claims"].Table != nil {
		summaries = append(summaries, "claims")
	}
	switch {
	case len(names) == 0 && format == "csv": // Several tables would not be one CSV file.
		names = []string{"runs"}
	case len(names) == 0:
		names = summaries
	}
	style, _, _ := d.view.Page() // The view is valid.
	var out bytes.Buffer
	for i, name := range names {
		if byName[name].Table == nil {
			return fmt.Errorf("these results have no table %q; they have %s", name, strings.Join(slices.Sorted(maps.Keys(byName)), ", "))
		}
		if i > 0 {
			out.WriteString("\n")
		}
		if err := byName[name].write(&out, format, style.Page); err != nil {
			return err
		}
	}
	_, err := w.Write(out.Bytes())
	return err
}

func (s sheet) write(out *bytes.Buffer, format string, page table.Page) error {
	switch format {
	case "latex":
		out.WriteString(s.printed().Float(page))
	case "tabular":
		out.WriteString(s.printed().Tabular(page))
	case "markdown":
		return s.printed().Write(out, format)
	default:
		return s.Write(out, format)
	}
	return nil
}
