// Package document writes a finished report: to a terminal, or as a folder with a page, Markdown,
// LaTeX and images. It knows tables and figures, and nothing of how they were computed.
package document

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/system/table"
)

// A Report is all that is said of some results.
type Report struct {
	Findings []Finding
	Terms    []Term
	Tables   []*Table
	Figures  []*Figure
	// Panels are the figures that LaTeX also gets as one float, and Selection is what its
	// caption must say of instances that were left out.
	Panels    []*figure.Figure
	Selection table.Text
	Instances []Instance
	Macros    string // the content of macros.tex
	View      view.View
}

// A Topic is one of the reader's questions. The page takes them in this order.
type Topic int

// The topics.
const (
	Found Topic = iota
	Tools
	Invariants
	Setup
	EachInstance
)

func (t Topic) question() string {
	return []string{"What was found", "Which tool is best", "Which invariant prunes best, and at what cost", "What was run", "Each instance"}[t]
}

// A Finding is one line of the summary.
type Finding struct {
	Text  table.Text
	Table string // the name of the one that has its numbers
	// Warning says that it spoils the figures.
	Warning bool
}

// A Term is the name of a tool or an invariant, and what it means.
type Term struct {
	Topic         Topic
	Name, Meaning table.Text
}

// A Table has a place in a report.
type Table struct {
	table.Table
	Topic Topic
	// OnRequest keeps it from being printed unless it is named. On the page it starts folded.
	OnRequest bool
	// OnlyData keeps it out of LaTeX and Markdown.
	OnlyData bool
	// Totals counts the last rows, which stay last however the page sorts the others.
	Totals int
	// CSV, if set, stands for the table in CSV, where scripts rely on the columns that were released.
	CSV *table.Table
}

// A Figure has a place in a report.
type Figure struct {
	*figure.Figure
	Topic Topic
	// OnRequest says that it starts folded on the page.
	OnRequest bool
}

// An Instance is what the page's filters know of one.
type Instance struct {
	ID      string `json:"id"`
	Name    string `json:"name"`
	Family  string `json:"family"`
	Verdict string `json:"verdict"`
}

// A cell can be about one of these three, which the page then links to.
type (
	// Named is the ID of the instance that the cell's row is for.
	Named string
	// Counted lists the IDs of the instances that the cell counts.
	Counted []string
	// Runs are those of one tool on one instance.
	Runs struct {
		Tool    table.Text
		Outcome result.Outcome
		Repeats []*result.Run
		// Shown is the position of the one whose log opens first.
		Shown int
	}
)

// Print writes the tables with these names. By default it writes those that sum up.
func (r *Report) Print(w io.Writer, format string, names []string) error {
	var known, usual []string
	for _, t := range r.Tables {
		known = append(known, t.Name)
		if t.Topic != EachInstance && !t.OnRequest {
			usual = append(usual, t.Name)
		}
	}
	switch {
	case len(names) == 0 && format == "csv": // Several tables would not be one CSV file.
		names = []string{"runs"}
	case len(names) == 0:
		names = usual
	}
	var out bytes.Buffer
	for i, name := range names {
		k := slices.Index(known, name)
		if k < 0 {
			return fmt.Errorf("these results have no table %q; they have %s", name, strings.Join(slices.Sorted(slices.Values(known)), ", "))
		}
		if i > 0 {
			out.WriteString("\n")
		}
		if err := r.writeTable(&out, r.Tables[k], format); err != nil {
			return err
		}
	}
	_, err := w.Write(out.Bytes())
	return err
}

func (r *Report) writeTable(out *bytes.Buffer, t *Table, format string) error {
	style, _, _ := r.View.Page() // The view is valid.
	switch {
	case format == "latex":
		out.WriteString(t.Float(style.Page))
	case format == "tabular":
		out.WriteString(t.Tabular(style.Page))
	case format == "csv":
		data := *cmp.Or(t.CSV, &t.Table)
		data.Stamp = t.Stamp
		return data.Write(out, format)
	case t.Topic == Found:
		r.writeFindings(out, format)
	default:
		return t.Write(out, format)
	}
	return nil
}

// writeFindings writes the summary as a list, in which sentences read better than in a grid.
func (r *Report) writeFindings(out *bytes.Buffer, format string) {
	for _, f := range r.Findings {
		if format == "markdown" {
			fmt.Fprintf(out, "- %s (%s)\n", f.Text.Markdown(), f.Table)
			continue
		}
		lines := table.Wrap(fmt.Sprintf("%s [table:%s]", f.Text, f.Table), table.LineWidth-2)
		fmt.Fprintf(out, "- %s\n", strings.ReplaceAll(lines, "\n", "\n  "))
	}
}
