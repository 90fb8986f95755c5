package main

import (
	"encoding/csv"
	"encoding/xml"
	"image/png"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

const awkward = `=a_b % & # <script>alert(1) "c" \d{e}$~^[é]世.spec`

// awkwardReport reproduces on enough instances for a long table, some of whose
// names mean something in LaTeX, HTML and CSV. A tool has such a name too.
func awkwardReport(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	net := testenv.Read(t, "../../docs/examples/mutex.spec")
	testenv.Write(t, dir, "s_1 &/"+awkward, net)
	testenv.Write(t, dir, "s_1 &/[b].spec", strings.Replace(net, "lock = 1", "lock = 2", 1))
	config := testenv.Write(t, dir, "tools.json", `{"version": 1, "tools": [{"name": "=t_1 <b>%&", "pcover": ["check", "--without", "pairs"]}]}`)
	call(t, 0, dir, "pcover", "reproduce", "s_1 &", "--out", "out", "--config", config, "--tools", "=t_1 <b>%&", "--repeat", "2", "--jobs", "2",
		"--invariants", "sign,pairs+is,is,ic,exact")
	for i := range 40 {
		testenv.Write(t, dir, "s_1 &/more/"+strings.Repeat("long_", i+1)+".spec", net)
	}
	testenv.Write(t, dir, "s_1 &/refused<b>.spec", "</script><b>")
	call(t, 0, dir, "pcover", "bench", "run", "s_1 &", "--out", "out", "--jobs", "2")
	call(t, 0, dir, "pcover", "bench", "report", "out", "--out", "out/report")
	return dir + "/out/report"
}

func TestReportWithAwkwardNames(t *testing.T) {
	report := awkwardReport(t)
	t.Run("files", func(t *testing.T) { checkFiles(t, report) })
	t.Run("article", func(t *testing.T) { typeset(t, report, "report.tex") })
	t.Run("llncs", func(t *testing.T) { checkClass(t, report+"/..", "lncs", `\documentclass{llncs}`) })
	// To balance the columns of its last page, acmart overfills it by a point or two, whatever the text.
	t.Run("acmart", func(t *testing.T) {
		checkClass(t, report+"/..", "acm", `\documentclass[sigconf,balance=false]{acmart}`)
	})
	t.Run("chromium", func(t *testing.T) { checkPage(t, report) })
	t.Run("print", func(t *testing.T) { checkPrint(t, report) })
}

func checkFiles(t *testing.T, report string) {
	t.Helper()
	for _, name := range []string{"a-icover-vs-qcover", "b-icover-vs-qcover-pp", "c-qcover-pp-vs-qcover", "d-pruning", "e-places-left", "f-transitions-left", "cactus"} {
		stem := filepath.Join(report, "figures", name)
		_, errPNG := png.Decode(strings.NewReader(testenv.Read(t, stem+".png")))
		errSVG := xml.Unmarshal([]byte(testenv.Read(t, stem+".svg")), &struct{}{})
		if errPNG != nil || errSVG != nil || !strings.HasPrefix(testenv.Read(t, stem+".pdf"), "%PDF") || !strings.Contains(testenv.Read(t, stem+".tex"), "coordinates") {
			t.Errorf("%s: %v, %v", name, errPNG, errSVG)
		}
	}
	tables, _ := filepath.Glob(report + "/tables/*.csv")
	for _, path := range tables {
		checkWidth(t, pcover(t, "bench", "report", report+"/..", "--table", strings.TrimSuffix(filepath.Base(path), ".csv")))
	}
	rows, err := csv.NewReader(strings.NewReader(testenv.Read(t, report+"/tables/instances.csv"))).ReadAll()
	if err != nil || rows[1][0] != "'"+awkward {
		t.Errorf("%q, %v", rows[1], err)
	}
}

// typeset runs pdflatex, and fails if anything sticks out of its page or its column.
func typeset(t *testing.T, dir, document string) {
	t.Helper()
	class := regexp.MustCompile(`\\documentclass[^{]*{(\w+)}`).FindStringSubmatch(testenv.Read(t, filepath.Join(dir, document)))
	testenv.NeedLaTeX(t, class[1])
	log := call(t, 0, dir, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", document)
	if faults := regexp.MustCompile(`(?m)^(Overfull|LaTeX Warning: Float too large).*\n.*`).FindAllString(log, -1); faults != nil {
		t.Error(strings.Join(faults, "\n"))
	}
}

// checkClass sets the whole figure and every table in a publisher's own class.
func checkClass(t *testing.T, campaign, style, class string) {
	t.Helper()
	dir := t.TempDir()
	pcover(t, "bench", "report", campaign, "--style", style, "--out", dir+"/r")
	document := class + `\input{r/preamble}\input{r/macros}\begin{document}\title{A}\author{B}\maketitle\input{r/figures/evaluation}`
	tables, _ := filepath.Glob(dir + "/r/tables/*-tabular.tex")
	for _, path := range tables {
		document += `\input{r/tables/` + strings.TrimSuffix(filepath.Base(path), "-tabular.tex") + `}\clearpage`
	}
	if len(tables) < 14 {
		t.Errorf("there are only %v", tables)
	}
	testenv.Write(t, dir, "paper.tex", document+`\input{r/notes}\end{document}`)
	typeset(t, dir, "paper.tex")
	if loadsPGF := strings.Contains(testenv.Read(t, dir+"/paper.log"), "pgf.sty"); loadsPGF != (style != "acm") {
		t.Errorf("with the style %s, pgf is loaded: %v", style, loadsPGF)
	}
}

func TestNoTypeInAFigureIsBelowSixPoints(t *testing.T) {
	testenv.Need(t, "pdftohtml")
	for _, form := range []string{"pgfplots", "pdf"} {
		dir := t.TempDir()
		pcover(t, "bench", "report", "../../docs/results/reproduce.jsonl.gz", "--figures", form, "--out", dir+"/r")
		testenv.Write(t, dir, "paper.tex", `\documentclass{llncs}\input{r/preamble}\begin{document}\input{r/figures/evaluation}\input{r/figures/cactus}\end{document}`)
		typeset(t, dir, "paper.tex")
		// Sizes are rounded, after the zoom.
		fonts := call(t, 0, dir, "pdftohtml", "-xml", "-stdout", "-zoom", "3", "paper.pdf")
		if small := regexp.MustCompile(`<fontspec .*size="(\d|1[0-7])".*`).FindString(fonts); small != "" || !strings.Contains(fonts, `size="18"`) {
			t.Errorf("%s: %s", form, small)
		}
	}
}

func TestAnIncompleteCampaignIsMarkedEverywhere(t *testing.T) {
	out := t.TempDir()
	args := []string{"bench", "run", "textbook", "--include", "mutex/", "--tools", "icover,auto,compare", "--out", out}
	count := func() (marked, files int) {
		pcover(t, "bench", "report", out, "--out", out+"/report")
		paths, _ := filepath.Glob(out + "/report/*/*")
		for _, path := range append(paths, out+"/report/macros.tex", out+"/report/index.html") {
			if slices.Contains([]string{".tex", ".md", ".svg", ".html"}, filepath.Ext(path)) {
				files++
				if strings.Contains(testenv.Read(t, path), "INCOMPLETE") {
					marked++
				}
			}
		}
		return marked, files
	}
	pcover(t, args...)
	lines := strings.SplitAfter(testenv.Read(t, out+"/results.jsonl"), "\n")
	testenv.Write(t, out, "results.jsonl", strings.Join(lines[:18], ""))
	if marked, files := count(); marked != files || files < 20 {
		t.Errorf("%d of %d files are marked", marked, files)
	}
	pcover(t, args...)
	if marked, _ := count(); marked != 0 {
		t.Errorf("%d files of a whole campaign are marked", marked)
	}
}

func TestHelpFitsATerminal(t *testing.T) {
	var walk func(command ...string) int
	walk = func(command ...string) int {
		help, pages := pcover(t, append(command, "--help")...), 1
		checkWidth(t, help)
		_, list, _ := strings.Cut(help, "Commands:\n")
		list, _, _ = strings.Cut(list, "\n\n")
		for _, name := range regexp.MustCompile(`(?m)^  (\w+)`).FindAllStringSubmatch(list, -1) {
			pages += walk(append(slices.Clone(command), name[1])...)
		}
		return pages
	}
	if pages := walk(); pages < 20 {
		t.Errorf("only %d pages were found", pages)
	}
}

func checkWidth(t *testing.T, text string) {
	t.Helper()
	for line := range strings.Lines(text) {
		if utf8.RuneCountInString(strings.TrimSuffix(line, "\n")) > 80 {
			t.Errorf("too wide: %s", line)
		}
	}
}
