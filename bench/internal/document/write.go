package document

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/atomicfile"
)

// manifest lists the files of a report, which a later report may replace.
const manifest = ".pcover-report"

// files holds a report by relative path, and the first error in making it.
type files struct {
	content map[string]*bytes.Buffer
	err     error
	// includesPDF says that LaTeX gets figures as PDF files, and not as pgfplots source.
	includesPDF bool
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
func (r *Report) Write(ctx context.Context, dir string) error {
	f := &files{content: map[string]*bytes.Buffer{}, includesPDF: r.View.IncludesPDF()}
	style, width, _ := r.View.Page() // The view is valid.
	look := figure.Look{Width: width, Titles: r.View.Titles == nil || *r.View.Titles}
	var steps []func()
	for _, t := range r.Tables {
		steps = append(steps, func() { r.tableFiles(f, t) })
	}
	for _, fig := range r.Figures {
		steps = append(steps, func() { f.figure(fig.Figure, look) })
	}
	steps = append(steps,
		func() { f.check(r.page(f.at("index.html"), dir)) },
		func() { r.markdown(f) },
		func() { r.latex(f, style, look) })
	for _, step := range steps {
		step()
		if err := errors.Join(f.err, context.Cause(ctx)); err != nil {
			return err
		}
	}
	return f.publish(dir)
}

func (r *Report) tableFiles(f *files, t *Table) {
	stem := "tables/" + t.Name
	f.check(r.writeTable(f.at(stem+".csv"), t, "csv"))
	if t.OnlyData {
		return
	}
	f.check(r.writeTable(f.at(stem+".tex"), t, "latex"))
	f.check(r.writeTable(f.at(stem+"-tabular.tex"), t, "tabular"))
	f.check(r.writeTable(f.at(stem+".md"), t, "markdown"))
	f.at(stem + "-notes.tex").WriteString(t.NotesLaTeX())
}

func (f *files) figure(fig *figure.Figure, look figure.Look) {
	stem := "figures/" + fig.Name
	for _, format := range []string{"pdf", "svg", "png"} {
		f.check(fig.Image(f.at(stem+"."+format), format, look))
	}
	f.at(stem + ".tex").WriteString(f.picture(fig, look))
	f.check(fig.Data().Write(f.at(stem+".csv"), "csv"))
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
