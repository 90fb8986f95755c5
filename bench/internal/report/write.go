package report

import (
	"bytes"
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
func (d *Data) Write(dir string) error {
	f := &files{content: map[string]*bytes.Buffer{}, includesPDF: d.view.IncludesPDF()}
	style, width, _ := d.view.Page() // The view is valid.
	look := figure.Look{Width: width, Titles: d.view.Titles == nil || *d.view.Titles}
	tables, figures := d.tables(), d.figures()
	for _, s := range tables {
		f.check(s.write(f.at("tables/"+s.Name+".csv"), "csv", style.Page))
		for suffix, format := range map[string]string{".tex": "latex", "-tabular.tex": "tabular", ".md": "markdown"} {
			if s.detail != byRun {
				f.check(s.write(f.at("tables/"+s.Name+suffix), format, style.Page))
			}
		}
	}
	for _, fig := range figures {
		for _, format := range []string{"pdf", "svg", "png"} {
			f.check(fig.Image(f.at("figures/"+fig.Name+"."+format), format, look))
		}
		f.at("figures/" + fig.Name + ".tex").WriteString(f.picture(fig, look))
		f.check(fig.Data().Write(f.at("figures/"+fig.Name+".csv"), "csv"))
	}
	f.check(d.page(f.at("index.html"), dir, tables, figures))
	tables = slices.DeleteFunc(tables, func(s *reportTable) bool { return s.detail == byRun })
	f.at("macros.tex").WriteString(macros(d))
	f.markdown(tables, figures)
	f.latex(tables, figures, evaluationOf(d, figures, style, look))
	if f.err != nil {
		return f.err
	}
	return f.publish(dir)
}

func (f *files) markdown(tables []*reportTable, figures []*figure.Figure) {
	out := f.at("report.md")
	out.WriteString("# pcover report\n")
	for _, fig := range figures {
		fmt.Fprintf(out, "\n![%s](figures/%s.png)\n\n%s\n", fig.Title.Markdown(), fig.Name, remarks(fig).Markdown())
	}
	for _, s := range tables {
		fmt.Fprintf(out, "\n%s", f.at("tables/"+s.Name+".md"))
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
