package report

import (
	"bytes"
	_ "embed" // for the page
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/atomicfile"
	"github.com/pcover/pcover/internal/system/table"
)

//go:embed page.html
var page string

// manifest lists the files of a report, which a later report may replace.
const manifest = ".pcover-report"

func lncs() table.Page  { return table.Page{Column: 347, Text: 347} }
func look() figure.Look { return figure.Look{Width: 170, Titles: true} }

// Tables returns every table that has rows. Each carries the warnings.
func (d *Data) Tables() []*table.Table {
	all := slices.Concat([]*table.Table{d.claimsTable(), d.decidedTable(), d.timeTable(), d.pairsTable()},
		d.pruningTables(), d.preprocessingTables(), []*table.Table{d.instanceTable(), d.setupTable(), d.runTable()})
	slices.SortStableFunc(all, func(a, b *table.Table) int { return detail(a) - detail(b) })
	warnings := d.Warnings
	if len(warnings) > 6 {
		warnings = append(warnings[:5:5], fmt.Sprintf("The report has %d more warnings.", len(warnings)-5))
	}
	for _, t := range all {
		t.Notes = append(t.Notes, warnings...)
	}
	return slices.DeleteFunc(all, func(t *table.Table) bool { return len(t.Rows) == 0 })
}

// detail is 0 for a summary, 1 for a row an instance, and 2 for a row a run.
func detail(t *table.Table) int {
	switch {
	case t.Name == "runs":
		return 2
	case strings.Contains(t.Name, "instances"):
		return 1
	}
	return 0
}

// Print writes the tables with these names, or by default the summaries. The
// claims go last, where a terminal shows them.
func (d *Data) Print(w io.Writer, format string, names []string) error {
	byName := map[string]*table.Table{}
	var summaries []string
	for _, t := range d.Tables() {
		if byName[t.Name] = t; detail(t) == 0 && !slices.Contains([]string{"claims", "setup", "pairwise"}, t.Name) {
			summaries = append(summaries, t.Name)
		}
	}
	if byName["claims"] != nil {
		summaries = append(summaries, "claims")
	}
	switch {
	case len(names) == 0 && format == "csv": // Several tables would not be one CSV file.
		names = []string{"runs"}
	case len(names) == 0:
		names = summaries
	}
	var out bytes.Buffer
	for i, name := range names {
		if byName[name] == nil {
			return fmt.Errorf("these results have no table %q; they have %s", name, strings.Join(slices.Sorted(maps.Keys(byName)), ", "))
		}
		if i > 0 {
			out.WriteString("\n")
		}
		if format == "latex" {
			out.WriteString(byName[name].Float(lncs()) + byName[name].NotesLaTeX())
		} else if err := byName[name].Write(&out, format); err != nil {
			return err
		}
	}
	_, err := w.Write(out.Bytes())
	return err
}

// files holds a report by relative path, and the first error in making it.
type files struct {
	content map[string]*bytes.Buffer
	err     error
}

func (f *files) at(path string) *bytes.Buffer {
	if f.content[path] == nil {
		f.content[path] = &bytes.Buffer{}
	}
	return f.content[path]
}

func (f *files) check(err error) { f.err = errors.Join(f.err, err) }

// Write puts the whole report into a folder. It replaces an earlier report
// there, and nothing else.
func (d *Data) Write(dir string) error {
	f := &files{content: map[string]*bytes.Buffer{}}
	tables, figures := d.Tables(), d.figures()
	for _, t := range tables {
		if f.check(t.Write(f.at("tables/"+t.Name+".csv"), "csv")); detail(t) < 2 {
			f.at("tables/" + t.Name + ".tex").WriteString(t.Float(lncs()) + t.NotesLaTeX())
			f.check(t.Write(f.at("tables/"+t.Name+".md"), "markdown"))
		}
	}
	tables = slices.DeleteFunc(tables, func(t *table.Table) bool { return detail(t) == 2 })
	for _, fig := range figures {
		for _, format := range []string{"pdf", "svg", "png"} {
			f.check(fig.Image(f.at("figures/"+fig.Name+"."+format), format, look()))
		}
		f.at("figures/" + fig.Name + ".tex").WriteString(fig.Pgfplots(look()))
		f.check(fig.Data().Write(f.at("figures/"+fig.Name+".csv"), "csv"))
	}
	f.at("macros.tex").WriteString(d.macros())
	f.markdown(tables, figures)
	f.latex(tables, figures)
	f.html(d.Warnings, tables, figures)
	if f.err != nil {
		return f.err
	}
	return f.publish(dir)
}

func (f *files) markdown(tables []*table.Table, figures []*figure.Figure) {
	out := f.at("report.md")
	out.WriteString("# pcover report\n")
	for _, fig := range figures {
		fmt.Fprintf(out, "\n![%s](figures/%s.png)\n\n%s\n", table.Markdown(fig.Title), fig.Name, table.Markdown(fig.Caption))
	}
	for _, t := range tables {
		fmt.Fprintf(out, "\n%s", f.at("tables/"+t.Name+".md"))
	}
}

// latex writes a document that shows how to \input each file.
func (f *files) latex(tables []*table.Table, figures []*figure.Figure) {
	out := f.at("report.tex")
	out.WriteString("\\documentclass{article}\n\\usepackage[a4paper, margin=2cm]{geometry}\n\\usepackage{booktabs, longtable, pgfplots}\n" +
		"\\pgfplotsset{compat=1.14}\n\\input{macros}\n\\begin{document}\n\\section*{pcover report on \\pcoverInstances{} instances}\n\\noindent\n")
	for _, fig := range figures {
		fmt.Fprintf(out, "\\begin{minipage}[t]{0.48\\linewidth}\\vspace{0pt}\\centering\\input{figures/%s}\\par\\footnotesize %s\\bigskip\\end{minipage}\\hspace{0pt plus 1fil}\n",
			fig.Name, table.LaTeX(fig.Caption))
	}
	for i, t := range tables {
		if i == 0 || detail(t) > 0 {
			out.WriteString("\\clearpage\n")
		}
		fmt.Fprintf(out, "\\input{tables/%s}\n", t.Name)
	}
	out.WriteString("\\end{document}\n")
}

func (f *files) html(warnings []string, tables []*table.Table, figures []*figure.Figure) {
	type image struct {
		*figure.Figure
		Source template.URL
	}
	var images []image
	for _, fig := range figures {
		encoded := base64.StdEncoding.EncodeToString(f.at("figures/" + fig.Name + ".svg").Bytes())
		images = append(images, image{fig, template.URL("data:image/svg+xml;base64," + encoded)})
	}
	t, err := template.New("page").Parse(page)
	if f.check(err); err == nil {
		f.check(t.Execute(f.at("index.html"), map[string]any{"Warnings": warnings, "Tables": tables, "Figures": images}))
	}
}

func (f *files) publish(dir string) error {
	listed, _ := os.ReadFile(filepath.Join(dir, manifest)) // There may be no earlier report.
	earlier, paths := strings.Fields(string(listed)), slices.Sorted(maps.Keys(f.content))
	for _, path := range paths {
		if err := atomicfile.Absent(filepath.Join(dir, path)); err != nil && !slices.Contains(earlier, path) {
			return fmt.Errorf("%w, and is not from an earlier report", err)
		}
	}
	for _, stale := range earlier {
		if f.content[stale] == nil && filepath.IsLocal(stale) {
			_ = os.Remove(filepath.Join(dir, stale)) // It may be gone already.
		}
	}
	// The list goes first, so that a report that is cut short can be replaced.
	f.at(manifest).WriteString(strings.Join(paths, "\n") + "\n")
	for _, path := range append([]string{manifest}, paths...) {
		full := filepath.Join(dir, path)
		if err := os.MkdirAll(filepath.Dir(full), 0o777); err != nil {
			return err
		}
		if err := atomicfile.Replace(full, atomicfile.Bytes(f.content[path].Bytes())); err != nil {
			return err
		}
	}
	return nil
}
