package netfiles_test

import (
	"slices"
	"testing"

	"github.com/pcover/pcover/internal/nets/netfiles"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

func TestTwinsAreNotInstances(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"a.spec", "a.spec.tts", "a.spec.tts.prop", "b/main.tts", "b/c.pnml.gz", ".hidden/d.spec", "notes.txt"} {
		testenv.Write(t, dir, name, "")
	}
	if got, err := netfiles.Find(dir); err != nil || !slices.Equal(got, []string{"a.spec", "b/c.pnml.gz", "b/main.tts"}) {
		t.Error(got, err)
	}
	if got, _ := netfiles.Twin(dir+"/a.spec", ".prop"); got != dir+"/a.spec.tts.prop" {
		t.Error(got)
	}
}

func TestOnlyTheJSONThatHoldsANetIsFound(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"ours.json":    `{"version":1,"places":[],"transitions":[]}`,
		"sorted.json":  "\ufeff{\r\n \"init\": {}, \"places\": [], \"transitions\": []}",
		"tools.json":   `{"version": 1, "tools": []}`,
		"info.json":    `{"version": 1, "file": "a.net", "places": ["p"]}`,
		"nothing.json": "",
	} {
		testenv.Write(t, dir, name, content)
	}
	got, err := netfiles.Find(dir)
	if want := []string{"ours.json", "sorted.json"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
