package testenv_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

// A recorder keeps what would have ended a test.
type recorder struct {
	testing.TB
	ending string
}

func (r *recorder) Skip(args ...any)  { r.end("skip", args) }
func (r *recorder) Fatal(args ...any) { r.end("fail", args) }

func (r *recorder) end(how string, args []any) {
	if r.ending == "" {
		r.ending = how + ": " + fmt.Sprint(args...)
	}
}

func TestAProgramThatIsMissingOrBrokenSkipsTheTest(t *testing.T) {
	dir := t.TempDir()
	for name, script := range map[string]string{
		"z3":       "exit 0",
		"dot":      "echo no layout engine; exit 1",
		"pdflatex": "echo '! File libertine.sty not found.'; echo more; exit 1",
	} {
		if err := os.Chmod(testenv.Write(t, dir, name, "#!/bin/sh\n"+script), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir)
	need := func(program string) func(testing.TB) { return func(tb testing.TB) { testenv.Need(tb, program) } }
	for _, c := range []struct {
		name, allTools string
		need           func(testing.TB)
		want           string
	}{
		{"it works", "", need("z3"), ""},
		{"it is missing", "", need("cvc5"), "skip: cvc5 is not installed"},
		{"it is broken", "", need("dot"), "skip: dot fails on a trivial input (exit status 1): no layout engine"},
		{"it is broken in CI", "1", need("dot"), "fail: dot fails"},
		{"a class lacks a package", "", func(tb testing.TB) { testenv.NeedLaTeX(tb, "acmart") },
			"skip: with the class acmart, pdflatex fails on a trivial input (exit status 1): ! File libertine.sty not found."},
	} {
		t.Setenv("PCOVER_ALL_TOOLS", c.allTools)
		r := &recorder{TB: t}
		c.need(r)
		if !strings.HasPrefix(r.ending, c.want) || c.want == "" && r.ending != "" {
			t.Errorf("%s: got %q, want %q", c.name, r.ending, c.want)
		}
	}
}
