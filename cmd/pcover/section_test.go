package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

// The view and the LaTeX are those that docs/reports.md shows.
func TestAnEvaluationSectionFitsTwoPages(t *testing.T) {
	testenv.Need(t, "pdftotext")
	dir := t.TempDir()
	brief := pcover(t, "bench", "run", "suite:demo", "--tools", "backward,qcover,icover,compare", "--invariants", "pairs,is,ic,exact",
		"--max-candidates", "50", "--timeout", "300ms", "--jobs", "2", "--brief", "--out", dir+"/campaign")
	if !strings.Contains(brief, "24 instances") || !strings.HasSuffix(brief, "campaign/report/index.html\n") || strings.Contains(brief, "│") {
		t.Errorf("--brief printed\n%s\nwant the summary, no table, and the path of the page", brief)
	}
	pcover(t, "bench", "report", dir+"/campaign", "--view", "../../docs/examples/section.json", "--out", dir+"/report")
	testenv.Write(t, dir, "section.tex", testenv.Read(t, "../../docs/examples/section.tex"))
	typeset(t, dir, "section.tex")
	text := call(t, 0, dir, "pdftotext", "section.pdf", "-")
	if pages := strings.Count(text, "\f"); pages > 2 {
		t.Errorf("the section takes %d pages, want at most 2", pages)
	}
	text = regexp.MustCompile(`\s+`).ReplaceAllString(text, " ")
	for _, want := range []string{"The benchmarks", "Instances decided", "CPU time against size", "against its time for a test"} {
		if !strings.Contains(text, want) {
			t.Errorf("the section lacks %q:\n%s", want, text)
		}
	}
}
