package report_test

import (
	"encoding/csv"
	"flag"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

var update = flag.Bool("update", false, "write the golden reports again") //nolint:gochecknoglobals // Flags of tests are global.

// TestStoredCampaigns reports on small parts of real campaigns, which between them have every kind of run.
func TestStoredCampaigns(t *testing.T) {
	for _, name := range []string{"reproduce", "precision", "search", "whole"} {
		source, err := result.Load(t.Context(), "testdata/"+name+".jsonl.gz")
		if err != nil {
			t.Fatal(err)
		}
		files := written(t, view.View{}, source)
		t.Run(name+" keeps what was released", func(t *testing.T) { checkReleased(t, "testdata/"+name+"-bf99384.txtar", files) })
		t.Run(name+" reads as its golden file", func(t *testing.T) { checkGolden(t, "testdata/"+name+".md", files["report.md"]) })
	}
}

func checkGolden(t *testing.T, golden, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(golden, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if changes := diff.Diff("want", []byte(testenv.Read(t, golden)), "got", []byte(got)); changes != nil {
		t.Errorf("the report differs from %s; if that is meant, run the test with -update:\n%s", golden, changes)
	}
}

// checkReleased holds the names of files and macros, and the columns of CSV files with their cells.
func checkReleased(t *testing.T, archive string, files map[string]string) {
	t.Helper()
	released, err := txtar.ParseFile(archive)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range released.Files {
		switch path.Ext(file.Name) {
		case ".csv":
			checkColumns(t, file.Name, files[file.Name], string(file.Data))
		case ".tex":
			for _, definition := range regexp.MustCompile(`(?m)^\\newcommand\{.*?\}\{.*?\}%`).FindAllString(string(file.Data), -1) {
				if name, _, _ := strings.Cut(definition, "}"); strings.Contains(name, "Mean") { // As in checkColumns.
					definition = name + "}"
				}
				if !strings.Contains(files[file.Name], definition) {
					t.Errorf("%s lacks the released %s", file.Name, definition)
				}
			}
		default:
			for name := range strings.FieldsSeq(string(file.Data)) {
				if files[name] == "" {
					t.Errorf("the released file %s is missing or empty", name)
				}
			}
		}
	}
}

// checkColumns allows new rows, and nothing else.
func checkColumns(t *testing.T, name, got, released string) {
	t.Helper()
	gotRows, err := csv.NewReader(strings.NewReader(got)).ReadAll()
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	releasedRows, _ := csv.NewReader(strings.NewReader(released)).ReadAll()
	// That release took means over instances, and they are now over families. So of these only the columns are held.
	if name == "tables/precision.csv" || name == "tables/workloads.csv" || strings.HasPrefix(name, "figures/mean-precision") {
		releasedRows = releasedRows[:1]
	}
	for _, want := range releasedRows {
		if !slices.ContainsFunc(gotRows, func(row []string) bool { return slices.Equal(row, want) }) {
			t.Errorf("%s lacks the released row %q; it is\n%.1000s", name, want, got)
			return
		}
	}
}
