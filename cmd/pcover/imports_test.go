package main

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A package may import those of its own layer and of the layers before it. Within
// a layer, Go's rule for "internal" folders does the rest.
func TestImportsRunOneWay(t *testing.T) {
	layers := [][]string{
		{"internal/system"},
		{"petri", "internal/nets", "internal/testkit"},
		{"cover"},
		{"smt", "preprocess"},
		{"cover/engine"},
		{"bench"},
		{"cmd", "docs"},
	}
	layerOf := func(path string) int {
		for ; path != "."; path = filepath.Dir(path) {
			if i := slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, path) }); i >= 0 {
				return i
			}
		}
		return -1
	}
	err := filepath.WalkDir("../..", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		pkg, _ := build.ImportDir(dir, 0) // A folder without Go files has no imports.
		from := strings.TrimPrefix(dir, "../../")
		for _, path := range pkg.Imports {
			if to, ours := strings.CutPrefix(path, "github.com/pcover/pcover/"); ours && (layerOf(to) > layerOf(from) || layerOf(to) < 0) {
				t.Errorf("%s imports %s", from, to)
			}
			if path == "C" && pkg.Name != "dynlib" && pkg.Name != "clp" {
				t.Errorf("%s uses cgo", from)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
