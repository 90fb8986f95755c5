package format_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/nets/netfiles"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri/format"
)

// testdata/samples.tsv says what becomes of each real file. For PNML, its counts
// are those of the samples' SOURCES.tsv, less the nodes that are repeated across
// pages or stand for a subprocess.
func TestRealFiles(t *testing.T) {
	root := testenv.Data(t, "samples")
	wanted := map[string]string{}
	for _, row := range testenv.Rows(t, "testdata/samples.tsv") {
		wanted[filepath.Join(root, row[0])] = row[1]
	}
	files, err := netfiles.Expand([]string{root + "/lola", root + "/net", root + "/pnml", root + "/spec"})
	if err != nil || len(files) != len(wanted) {
		t.Fatalf("%d files for %d rows: %v", len(files), len(wanted), err)
	}
	for _, file := range files {
		var got string
		if p, err := format.ReadFile(t.Context(), file, format.Options{}); err != nil {
			got = strings.Replace(err.Error(), file, "refused", 1)
		} else {
			arcs := 0
			for _, tr := range p.Transitions {
				arcs += len(tr.Pre) + len(tr.Post)
			}
			got = fmt.Sprintf("%d places, %d transitions, %d arcs, %d tokens, %d targets", len(p.Places), len(p.Transitions), arcs, p.Init.Total(), len(p.Targets))
		}
		if wanted[file] == "" || !strings.HasPrefix(got, wanted[file]) {
			t.Errorf("%s:\n got %s\nwant %s", file, got, wanted[file])
		}
	}
}
