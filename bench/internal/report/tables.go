package report

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/table"
)

// catalog declares every table. One that gets no rows from the results is left out.
func catalog() []builder {
	return []builder{
		one(decidedTable), one(outcomesTable), one(timeTable), one(searchTable), one(rankingTable), one(pairwiseTable),
		eachExperiment(workloadsTable), eachExperiment(precisionTable), eachExperiment(costTable), eachExperiment(beyondTable),
		eachComparison(pruningTable), one(preprocessingTable), one(wholeTable), one(setupTable), one(claimsTable),
		one(instancesTable), eachComparison(pruningInstancesTable), one(preprocessingInstancesTable), one(wholeInstancesTable),
		one(runsTable),
	}
}

// A builder makes the tables of one kind.
type builder func(*Data) []*reportTable

// A reportTable is a table with its place in a report.
type reportTable struct {
	table.Table
	detail detail
	// onRequest keeps a summary from being printed unless it is named.
	onRequest bool
	// csv, if set, stands for the table in CSV, where scripts rely on the columns that were released.
	csv *table.Table
}

// A detail is what a row stands for.
type detail int

const (
	summary detail = iota
	byInstance
	byRun
)

func newTable(name, title string) *reportTable {
	return &reportTable{Table: table.Table{Name: name, Title: title}}
}

func one(build func(*Data) *reportTable) builder {
	return func(d *Data) []*reportTable { return []*reportTable{build(d)} }
}

// eachExperiment makes a table for each experiment, and says in its notes where the candidates came from.
func eachExperiment(build func(*Data, experiment) *reportTable) builder {
	return func(d *Data) (tables []*reportTable) {
		for _, e := range d.experiments {
			t := build(d, e)
			t.Name += e.suffix
			t.Stamp = stampOf(e.workloads...)
			t.Notes = append(t.Notes, workloadNote(d, e.workloads...), doubt(d, e.searches(), e.judged()...))
			tables = append(tables, t)
		}
		return tables
	}
}

// eachComparison does the same for each comparison.
func eachComparison(build func(*Data, comparison) *reportTable) builder {
	return func(d *Data) (tables []*reportTable) {
		for _, m := range d.comparisons {
			t := build(d, m)
			t.Name += m.suffix
			if m.suffix != "" {
				t.Title += " (" + m.tool.shown.String() + ")"
			}
			t.Stamp = stampOf(m)
			t.Notes = append(t.Notes, m.countingNote(), workloadNote(d, m), doubt(d, m.searches, m.shown...))
			t.onRequest = isSummedUp(d, m)
			tables = append(tables, t)
		}
		return tables
	}
}

// tables returns every table that has rows. Each carries the warnings.
func (d *Data) tables() []*reportTable {
	warnings := d.Warnings
	if len(warnings) > 6 {
		warnings = append(warnings[:5:5], fmt.Sprintf("The report has %d more warnings.", len(warnings)-5))
	}
	var all []*reportTable
	for _, build := range catalog() {
		all = append(all, build(d)...)
	}
	for _, t := range all {
		t.Stamp = joined("; ", d.stamp(), t.Stamp)
		t.Caption = table.Join(" ", t.Caption, d.selection())
		for _, warning := range warnings {
			t.Note("%s", warning)
		}
	}
	return slices.DeleteFunc(all, func(t *reportTable) bool { return len(t.Rows) == 0 })
}

// Print writes the tables with these names, or by default the summaries.
func (d *Data) Print(w io.Writer, format string, names []string) error {
	tables := d.tables()
	var known, summaries []string
	for _, t := range tables {
		known = append(known, t.Name)
		if t.detail == summary && !t.onRequest {
			summaries = append(summaries, t.Name)
		}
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
		k := slices.Index(known, name)
		if k < 0 {
			return fmt.Errorf("these results have no table %q; they have %s", name, strings.Join(slices.Sorted(slices.Values(known)), ", "))
		}
		if i > 0 {
			out.WriteString("\n")
		}
		if err := tables[k].write(&out, format, style.Page); err != nil {
			return err
		}
	}
	_, err := w.Write(out.Bytes())
	return err
}

func (t *reportTable) write(out *bytes.Buffer, format string, page table.Page) error {
	switch format {
	case "latex":
		out.WriteString(t.Float(page))
	case "tabular":
		out.WriteString(t.Tabular(page))
	case "csv":
		data := *cmp.Or(t.csv, &t.Table)
		data.Stamp = t.Stamp
		return data.Write(out, format)
	default:
		return t.Write(out, format)
	}
	return nil
}
