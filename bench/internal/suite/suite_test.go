package suite_test

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

func TestAPartOfASuiteKeepsItsNames(t *testing.T) {
	dir := t.TempDir()
	testenv.Write(t, dir, "s/expected.tsv", "\ufeffinstance\texpected\r\n\"a/x.spec\"\tCoverable\r\n")
	testenv.Write(t, dir, "s/a/x.spec", "")
	got, err := suite.Resolve(t.Context(), dir+"/s/a", "", io.Discard)
	if err != nil || got[0].ID() != "s/a/x.spec" || got[0].Expected != engine.Coverable {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestAMirrorThatLacksAFileGivesTheRest(t *testing.T) {
	testenv.Need(t, "git")
	mirror, dir := t.TempDir(), t.TempDir()+"/paper"
	git := func(args ...string) string {
		output, err := exec.CommandContext(t.Context(), "git", append([]string{"-C", mirror, "-c", "user.name=test", "-c", "user.email=test@example.org"}, args...)...).Output()
		if err != nil {
			t.Fatal(args, err)
		}
		return strings.TrimSpace(string(output))
	}
	git("init")
	testenv.Write(t, mirror, "stable/benchmarks/mist/PN/basicME.spec", "kept")
	large := testenv.Write(t, mirror, "stable/benchmarks/large.pl", "lost")
	git("add", ".")
	git("commit", "-m", "pinned")
	blob := git("hash-object", large)
	if err := os.Remove(filepath.Join(mirror, ".git/objects", blob[:2], blob[2:])); err != nil {
		t.Fatal(err)
	}
	for _, lacking := range []bool{true, false} {
		err := suite.FetchPaper(t.Context(), mirror, git("rev-parse", "HEAD"), dir)
		missing := suite.Missing(dir)
		if err != nil || testenv.Read(t, dir+"/mist/PN/basicME.spec") != "kept" || slices.Contains(missing, "large.pl") != lacking ||
			slices.Contains(missing, "mist/PN/basicME.spec") || !slices.Contains(missing, "mist/PN/kanban.spec") {
			t.Errorf("%v; %.100v", err, missing)
		}
		git("hash-object", "-w", large) // The mirror is mended.
	}
}
