package report

import (
	_ "embed" // for the page
	"fmt"
	"html"
	"html/template"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/table"
	"github.com/pcover/pcover/internal/system/text"
)

//go:embed page.html
var pageSource string

// So much of a log is in the page, and so much of all logs. The rest is a link.
const maxLog, maxLogs = 16 << 10, 24 << 20

// A page is what page.html is filled with.
type page struct {
	Warnings        []string
	Figures         []pageFigure
	Tables          []pageTable
	Tools, Outcomes []string
	Logs            []pageLog

	dir    string
	logOf  map[*result.Run]int
	logged int // bytes
}

type pageFigure struct{ SVG, Caption template.HTML }

type pageTable struct {
	*table.Table
	Filtered bool
	Body     template.HTML
}

type pageLog struct {
	Title string `json:"title"`
	Text  string `json:"text"`
	Link  string `json:"link"`
}

func (d *Data) page(w io.Writer, dir string, tables []*reportTable, figures []*figure.Figure) error {
	p := &page{Warnings: d.Warnings, dir: dir, logOf: map[*result.Run]int{}, Logs: []pageLog{}}
	for _, f := range figures {
		var svg strings.Builder
		if err := f.Image(&svg, "svg", figure.Look{Width: 230, Titles: true}); err != nil {
			return err
		}
		p.Figures = append(p.Figures, pageFigure{template.HTML(svg.String()), markup(remarks(f))})
	}
	for _, c := range d.tools() {
		p.Tools = append(p.Tools, c.name)
	}
	for _, s := range tables {
		t := s.Shown()
		p.Tables = append(p.Tables, pageTable{t, s.detail != summary, p.body(t)})
	}
	slices.Sort(p.Outcomes)
	t, err := template.New("page").Funcs(template.FuncMap{"markup": markup}).Parse(pageSource)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// markup escapes text, and sets the subscripts of its names.
func markup(s table.Text) template.HTML {
	var out strings.Builder
	for _, span := range s.Spans() {
		text := html.EscapeString(span.Text)
		if span.Subscript {
			out.WriteString("<sub>" + text + "</sub>")
		} else {
			out.WriteString(text)
		}
	}
	return template.HTML(out.String())
}

// body is not left to the template, which takes seconds for the rows of a large campaign.
func (p *page) body(t *table.Table) template.HTML {
	var out strings.Builder
	for _, row := range t.Rows {
		out.WriteString("<tr>")
		for i, c := range row {
			out.WriteString("<td")
			if t.Columns[i].Kind == table.Numbers {
				fmt.Fprintf(&out, ` class="number%s" data-value="%g"`, map[bool]string{true: " best"}[c.Best], c.Value)
			}
			text := string(markup(c.Text))
			if about, ok := c.About.(*repeats); ok {
				fmt.Fprintf(&out, ` data-tool="%s" data-outcome="%s"`, html.EscapeString(about.tool), about.outcome)
				if !slices.Contains(p.Outcomes, string(about.outcome)) {
					p.Outcomes = append(p.Outcomes, string(about.outcome))
				}
				if n, found := p.log(about); found {
					text = fmt.Sprintf(`<a href="#log-%d">%s</a>`, n, text)
				}
			}
			out.WriteString(">" + text + "</td>")
		}
		out.WriteString("</tr>\n")
	}
	return template.HTML(out.String())
}

// log returns the number of the log of a cell's first run, if that is still there.
func (p *page) log(c *repeats) (n int, found bool) {
	r := c.runs[0]
	if n, found = p.logOf[r]; found {
		return n, true
	}
	if info, err := os.Lstat(r.LogPath()); err != nil || !info.Mode().IsRegular() {
		return 0, false
	}
	entry := pageLog{Title: c.tool + " on " + r.ID(), Text: "This log is not in the page, which would be too large."}
	from, _ := filepath.Abs(p.dir) // Without a working folder, there is no link.
	to, _ := filepath.Abs(r.LogPath())
	if path, err := filepath.Rel(from, to); err == nil {
		entry.Link = (&url.URL{Path: "./" + path}).EscapedPath()
	}
	if p.logged < maxLogs {
		data, err := os.ReadFile(to)
		if err != nil {
			return 0, false
		}
		if len(data) > maxLog {
			data = slices.Concat(data[:maxLog/2], []byte("\n[the middle is only in the file]\n"), data[len(data)-maxLog/2:])
		}
		entry.Text, p.logged = text.UTF8(string(data)), p.logged+len(data)
	}
	p.logOf[r], p.Logs = len(p.Logs), append(p.Logs, entry)
	return p.logOf[r], true
}
