package table_test

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/system/table"
)

func TestFiguresDoNotMislead(t *testing.T) {
	for want, got := range map[string]table.Cell{
		"100%": table.Percent(7, 7), "99.9%": table.Percent(999_999, 1_000_000), "0%": table.Percent(0, 3),
		"<0.1%": table.Percent(1, 1_000_000), "n/a": table.Percent(0, 0), "33.3%": table.Percent(1, 3),
		"0.012": table.Number(0.0123), "1.23": table.Number(1.234), "10.0": table.Number(9.999), "1235": table.Number(1234.6),
	} {
		if got.Text != want {
			t.Errorf("got %q, want %q", got.Text, want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	tab := table.Table{Columns: table.Columns("name")}
	tab.Add("=a|b_<c>,\"\n\x1b")
	render := func(format string) string {
		var out strings.Builder
		if err := tab.Write(&out, format); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	if rows, err := csv.NewReader(strings.NewReader(render("csv"))).ReadAll(); err != nil || rows[1][0] != "'=a|b_<c>,\"\n\x1b" {
		t.Errorf("CSV: %q, %v", rows, err)
	}
	if got := render("markdown"); !strings.Contains(got, `=a\|b\_\<c\>`) {
		t.Errorf("Markdown: %s", got)
	}
	if got := render("text"); strings.Contains(got, "\x1b") {
		t.Errorf("the text can steer a terminal: %q", got)
	}
	if got, want := table.LaTeX(`\input{x}_%`), `{\ttfamily\char92}input{\ttfamily\char123}x{\ttfamily\char125}\_\%`; got != want {
		t.Errorf("LaTeX: %s", got)
	}
}
