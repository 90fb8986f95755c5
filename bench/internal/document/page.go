package document

import (
	"embed"
	"fmt"
	"html"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/table"
)

// The page holds its style and its scripts, so that it works offline and can be sent as one file.
//
//go:embed page.html page.css filter.js points.js logs.js sortable/sortable.min.js
var assets embed.FS

// A page is what page.html is filled with.
type page struct {
	*Report
	Sections []section
	Logs     *logs
	// position gives that of each instance in Instances, by its ID. Addresses use these numbers.
	position map[string]int
}

func (r *Report) page(w io.Writer, dir string) error {
	p := &page{Report: r, Sections: r.sections(), Logs: newLogs(dir), position: map[string]int{}}
	for k, i := range r.Instances {
		p.position[i.ID] = k
	}
	t, err := template.New("page.html").Funcs(template.FuncMap{
		"markup": markup, "svg": svg, "grid": p.grid, "title": p.title, "style": asset[template.CSS], "script": asset[template.JS],
	}).ParseFS(assets, "page.html")
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

func asset[Content ~string](name string) (Content, error) {
	data, err := assets.ReadFile(name)
	return Content(data), err
}

// title returns that of a table, for a link to it.
func (p *page) title(name string) string {
	if k := slices.IndexFunc(p.Tables, func(t *Table) bool { return t.Name == name }); k >= 0 {
		return p.Tables[k].Title
	}
	return name
}

func (s section) ID() string { return []string{"found", "tools", "invariants", "run", "each"}[s.Topic] }

func (s section) HasFilter() bool { return s.Topic == EachInstance }

// FoldedFigures returns the figures that start folded, or the others.
func (s section) FoldedFigures(folded bool) []*Figure {
	return slices.DeleteFunc(slices.Clone(s.Figures), func(f *Figure) bool { return f.OnRequest != folded })
}

func svg(f *Figure) (template.HTML, error) {
	var out strings.Builder
	err := f.Image(&out, "svg", figure.Look{Width: 230, Titles: true})
	return template.HTML(out.String()), err
}

// markup escapes text, and sets the subscripts of its names.
func markup(s table.Text) template.HTML {
	var out strings.Builder
	for _, span := range s.Spans() {
		text := html.EscapeString(span.Text)
		if span.Subscript {
			text = fmt.Sprintf("<sub>%s</sub>", text)
		}
		out.WriteString(text)
	}
	return template.HTML(out.String())
}
