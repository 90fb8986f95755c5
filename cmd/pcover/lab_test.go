package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

func comparisons(t *testing.T, args ...string) []engine.Comparison {
	t.Helper()
	var answer struct{ Comparisons []engine.Comparison }
	if err := json.Unmarshal([]byte(pcover(t, append([]string{"compare", "--json"}, args...)...)), &answer); err != nil {
		t.Fatal(err)
	}
	return answer.Comparisons
}

// The file has what the original ICover prints in its mode comp, without the throttle.
func TestPublishedCountsEqualTheOriginals(t *testing.T) {
	rows := testenv.Rows(t, testenv.Data(t, "icover-comp.tsv"))
	for _, row := range rows {
		c := comparisons(t, testenv.Data(t, "paper/"+row[0]), "--published", "--unthrottled", "--rounds")[0]
		is, ic := c.Invariants[0], c.Invariants[1]
		if got := strings.Fields(fmt.Sprint(len(c.Rounds), ic.Tested, ic.Pruned, is.Pruned)); !slices.Equal(got, row[1:]) || is.Name != "is" || ic.Name != "ic-int" {
			t.Errorf("%s: %v, want %v", row[0], got, row[1:])
		}
	}
	if len(rows) == 0 {
		t.Error("nothing was compared")
	}
}

// findZ3ForPython puts first on the PATH a python3 that has the module z3.
func findZ3ForPython(t *testing.T) {
	t.Helper()
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		if python := filepath.Join(dir, "python3"); exec.CommandContext(t.Context(), python, "-c", "import z3").Run() == nil {
			t.Setenv("PATH", dir+string(filepath.ListSeparator)+os.Getenv("PATH"))
			return
		}
	}
	testenv.Need(t, "a python3 with the module z3")
}

// The two share no code, and must be the same set.
func TestThePythonExampleEqualsTraps(t *testing.T) {
	findZ3ForPython(t)
	dir, _ := export(t, "textbook")
	nets, _ := filepath.Glob(dir + "/mutex/*.spec")
	var beyondIS int64
	for _, c := range comparisons(t, append(nets, "--plugin", "python=../../docs/examples/traps.py", "--invariants", "python,is-int,traps")...) {
		if c.Beyond["python"]["traps"] != 0 || c.Beyond["traps"]["python"] != 0 || c.Partial {
			t.Errorf("%+v", c)
		}
		beyondIS += c.Beyond["python"]["is-int"]
	}
	if beyondIS == 0 {
		t.Error("no trap was needed")
	}
}

// A program in another module may import only what is public.
func TestTheGoExampleBuildsInAnotherModule(t *testing.T) {
	root, _ := filepath.Abs("../..")
	dir := t.TempDir()
	testenv.Write(t, dir, "main.go", testenv.Read(t, root+"/docs/examples/own/main.go"))
	testenv.Write(t, dir, "go.mod", "module example.org/own\n\ngo 1.26\n")
	net := testenv.Write(t, dir, "a.net", "tr t key -> key gold nt pcover_target 1 gold")
	call(t, 0, dir, "go", "work", "init", ".", root)
	if got := call(t, 0, dir, "go", "run", ".", net); got != "is prunes 0 of 1\nsiphons prunes 1 of 1\nic prunes 1 of 1\n" {
		t.Error(got)
	}
}

func TestAPackedCampaignIsRedoneElsewhere(t *testing.T) {
	testenv.Need(t, "python3", "tar")
	here, there := t.TempDir(), t.TempDir()
	net := testenv.Read(t, "../../docs/examples/mutex.spec")
	testenv.Write(t, here, "it's $(a) suite/"+awkward, net)
	testenv.Write(t, here, "it's $(a) suite/bug.spec", strings.Replace(net, "lock = 1", "lock = 2", 1))
	plugin, _ := filepath.Abs("../../docs/examples/budget.py")
	call(t, 0, here, "pcover", "bench", "run", "it's $(a) suite", "--tools", "icover,compare", "--plugin", "budget="+plugin, "--out", "out")
	call(t, 0, here, "pcover", "bench", "pack", "out", "--nets", "--out", there+"/packed.tar.gz")
	call(t, 1, here, "pcover", "bench", "pack", "out", "--out", there+"/packed.tar.gz")
	before := storedRuns(t, here+"/out")
	if err := os.RemoveAll(here); err != nil {
		t.Fatal(err)
	}
	call(t, 0, there, "tar", "-xf", "packed.tar.gz")
	call(t, 0, there, "packed/redo.sh")
	if after := storedRuns(t, there+"/packed/redone"); len(after) != 4 || !slices.Equal(essence(after), essence(before)) {
		t.Errorf("from %v to %v", before, after)
	}
	if table := testenv.Read(t, there+"/packed/redone/report/tables/pruning.csv"); !strings.Contains(table, "complete,budget,2,") {
		t.Error(table)
	}
}
