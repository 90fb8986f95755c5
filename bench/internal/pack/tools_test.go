package pack

import (
	"archive/tar"
	"bytes"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

// unpack writes the files of an archive into a new folder.
func unpack(t *testing.T, archive io.Reader) (dir string) {
	t.Helper()
	dir, files := t.TempDir(), tar.NewReader(archive)
	for header, err := files.Next(); err == nil; header, err = files.Next() {
		content, _ := io.ReadAll(files)
		testenv.Write(t, dir, header.Name, string(content))
	}
	return dir
}

func TestPackedToolsNameThePackedFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	testenv.Write(t, ".", "lib/run.sh", "the script")
	if err := os.Chmod(testenv.Write(t, ".", "order.py", "the order"), 0o777); err != nil {
		t.Fatal(err)
	}
	tools, err := tool.Choice{
		Names:   []string{"wrapped", "with-o"},
		Own:     []tool.Tool{{Name: "wrapped", Command: []string{"sh", "lib/run.sh", "{file}"}, Output: "pcover", Files: []string{"lib"}}},
		Plugins: tool.ParsePlugins(tool.Order, []string{"o=./order.py"}), Sweep: "o=k=3",
	}.Tools()
	if err != nil {
		t.Fatal(err)
	}
	var content bytes.Buffer
	a := &archive{tar: tar.NewWriter(&content), names: map[string]bool{}}
	Pack{Source: result.Source{Runs: []*result.Run{{Tool: tools[0]}, {Tool: tools[1]}}}}.tools(t.Context(), a, &recipe{})
	a.check(a.tar.Close())

	t.Chdir(unpack(t, &content))
	packed, err := tool.Load(t.Context(), "tools.json")
	if err != nil || a.err != nil {
		t.Fatal(err, a.err)
	}
	for path, want := range map[string]string{packed[0].Command[1]: "the script", packed[1].Plugins()["o-k3"]: "the order"} {
		if got := testenv.Read(t, path); got != want {
			t.Errorf("%s holds %q, want %q", path, got, want)
		}
	}
	if got := packed[1]; got.Swept["o-k3"].Value != "3" || !strings.HasSuffix(got.String(), "o-k3=--k=3") {
		t.Errorf("got %v with the settings %v, want the argument and the setting k=3", got, got.Swept)
	}
}
