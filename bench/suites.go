package bench

import (
	"cmp"
	"context"
	"io"

	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/internal/system/table"
)

// ListSuites prints the named suites or, given a suite, its instances.
func ListSuites(ctx context.Context, w io.Writer, name string) error {
	if name != "" {
		instances, err := suite.Resolve(ctx, name, "", w)
		if err != nil {
			return err
		}
		var t table.Table
		for _, i := range instances {
			row := t.AddRow()
			row.Label("instance", table.Words(i.Name))
			row.Words("expected", string(cmp.Or(i.Expected, "unknown")))
		}
		return t.Write(w, "text")
	}
	var t table.Table
	add := func(name string, instances int, what, where string) {
		row := t.AddRow()
		row.Label("suite", table.Words(name))
		row.Int("instances", instances)
		row.Words("what", what)
		row.Words("where", where)
	}
	for _, builtin := range suite.Builtins() {
		instances, err := suite.Resolve(ctx, "suite:"+builtin.Name, "", w)
		if err != nil {
			return err
		}
		add(builtin.Name, len(instances), builtin.About, "built in")
	}
	where, fetched, _ := suite.PaperDir() // With no cache folder, it is not fetched.
	if !fetched {
		where = "run: pcover suite fetch paper"
	}
	add("paper", len(suite.PaperVerdicts()), "the paper's benchmarks", where)
	return t.Write(w, "text")
}

// ExportSuite writes a built-in suite into a new folder.
func ExportSuite(name, dir string) error { return suite.Export(name, dir) }

// MissingFromPaper names the files that the suite in a folder from FetchPaper lacks.
func MissingFromPaper(dir string) []string { return suite.Missing(dir) }

// FetchPaper gets the paper's suite with git, unless the user's cache has it whole,
// and returns its folder. By default it takes the pinned commit of blondimi/qcover. If
// the repository lacks files, it keeps the rest: see MissingFromPaper.
func FetchPaper(ctx context.Context, repository, commit string) (dir string, err error) {
	dir, fetched, err := suite.PaperDir()
	if err != nil || fetched && len(suite.Missing(dir)) == 0 {
		return dir, err
	}
	return dir, suite.FetchPaper(ctx, cmp.Or(repository, suite.PaperRepository), cmp.Or(commit, suite.PaperCommit), dir)
}
