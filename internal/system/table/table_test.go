package table_test

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/internal/system/table"
	"github.com/pcover/pcover/internal/testkit/oracle"
)

func TestFiguresDoNotMislead(t *testing.T) {
	for want, got := range map[string]table.Cell{
		"100%": table.Percent(7, 7), "99.9%": table.Percent(999_999, 1_000_000), "0%": table.Percent(0, 3),
		"<0.1%": table.Percent(1, 1_000_000), "n/a": table.Percent(0, 0), "33.3%": table.Percent(1, 3),
		"0.012": table.Number(0.0123), "1.23": table.Number(1.234), "10.0": table.Number(9.999), "1235": table.Number(1234.6),
	} {
		if got.Text.String() != want {
			t.Errorf("got %q, want %q", got.Text, want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	var tab table.Table
	tab.AddRow().Words("name", "=a|b_<c>,\"\n\x1b")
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
	if got, want := table.Words(`\input{x}_%`).LaTeX(), `{\ttfamily\char92}input{\ttfamily\char123}x{\ttfamily\char125}\_\%`; got != want {
		t.Errorf("LaTeX: %s", got)
	}
}

func TestAnyTableFitsATerminalAndLosesNothing(t *testing.T) {
	oracle.Check(t, 300, func(t *rapid.T) {
		word := rapid.StringOfN(rapid.SampledFrom([]rune("xx世 /_")), 0, 120, -1)
		tab := table.Table{Title: word.Draw(t, "title")}
		tab.Note("%s", word.Draw(t, "note"))
		row, labels, want := tab.AddRow(), rapid.IntRange(1, 2).Draw(t, "labels"), 0
		for i := range rapid.IntRange(1, 14).Draw(t, "columns") {
			kind, cell := table.Labels, word.Draw(t, "cell")
			if i >= labels { // Labels are repeated, so only the other cells are counted.
				kind = rapid.SampledFrom([]table.Kind{table.Prose, table.Numbers}).Draw(t, "kind")
				cell = strings.ReplaceAll(cell, "x", "y")
			}
			column := row.Set(fmt.Sprint(word.Draw(t, "heading"), i), kind, table.NoNumber(table.Words(cell)))
			if rapid.Bool().Draw(t, "wraps") {
				column.Wrap()
			}
			want += strings.Count(cell, "y")
		}
		var out strings.Builder
		if err := tab.Write(&out, "text"); err != nil || strings.Count(out.String(), "y") != want {
			t.Fatalf("%v\n%s", err, &out)
		}
		for line := range strings.SplitSeq(out.String(), "\n") {
			if utf8.RuneCountInString(line)+strings.Count(line, "世") > 80 {
				t.Fatal(&out)
			}
		}
	})
}

func TestPrintAlignsAndTrimsWhatCSVKeeps(t *testing.T) {
	tab := table.Table{Name: "x", Stamp: "INCOMPLETE"}
	tab.Note("a note")
	for k, name := range []table.Text{table.Spelled{ID: "is", Plain: "is", Drawn: "I_{S}", TeX: "$I_S$"}.Text(), table.Words("$I_S$")} {
		tab.Rule()
		row := tab.AddRow()
		row.Label("set", name)
		row.Int("failed", 0).Optional()
		row.Number("time", table.Number([]float64{12.34, 0.5}[k]))
		row.Int("late", k+1)
	}
	tab.Show("set", "late", "failed", "time")
	table.MarkBest(tab.Down("time", 0), table.Least)
	page := table.Page{Column: 347, Text: 347}
	for _, got := range []string{tab.Float(page), tab.Tabular(page)} {
		if !strings.Contains(got, "$I_S$ & 1 & 12.3\\phantom{00} \\\\\n\\midrule\n\\$I\\_S\\$ & 2 & \\textbf{0.500} \\\\") ||
			!strings.Contains(got, "INCOMPLETE") || strings.Contains(got, "a note") {
			t.Error(got)
		}
	}
	var out strings.Builder
	_ = tab.Write(&out, "csv")
	if !strings.HasPrefix(out.String(), "set,failed,time,late,warning\nis,0,12.3,1,INCOMPLETE\n") {
		t.Error(&out)
	}
}

func TestLongNumbersAreGroupedInPrintOnly(t *testing.T) {
	tab := table.Table{Caption: table.Textf("%s and %s", table.Count(1234567, "search"), table.Count(1, "net"))}
	for k, n := range []int{6368897, 1234} {
		row := tab.AddRow()
		row.Int("n", n)
		row.Number("share", table.Percent(1, int64(1+2*k)))
	}
	got := tab.Float(table.Page{Column: 347, Text: 347})
	for _, want := range []string{`6\,368\,897 & 100.0\%`, `1\,234 & 33.3\%`, `1\,234\,567 searches and 1 net}`} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in %s", want, got)
		}
	}
	var out strings.Builder
	_ = tab.Write(&out, "csv")
	if out.String() != "n,share\n6368897,100%\n1234,33.3%\n" {
		t.Error(&out)
	}
}

func TestAWideTableIsSplitAndNotShrunk(t *testing.T) {
	var tab table.Table
	row := tab.AddRow()
	row.Label("suite", table.Words("key"))
	for i := range 20 {
		row.Int(fmt.Sprint(i), 7000+i).Named(table.Words("no-duplicates"))
	}
	got := tab.Float(table.Page{Column: 347, Text: 347})
	parts := strings.Count(got, `\toprule`)
	if parts < 3 || strings.Count(got, "key & 70") != parts || strings.Count(got, "& 70") != 20 || strings.Count(got, `\begin{table}`) != 1 || strings.Contains(got, `\fontsize{7}`) {
		t.Error(got)
	}
}
