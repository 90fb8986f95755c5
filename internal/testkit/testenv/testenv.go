// Package testenv gives tests what may be missing from a machine: the benchmark
// data, and other programs.
package testenv

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

// Data returns a path in the folder that PCOVER_DATA names, or skips the test.
func Data(tb testing.TB, path string) string {
	tb.Helper()
	root := os.Getenv("PCOVER_DATA")
	if root == "" {
		tb.Skip("PCOVER_DATA is not set")
	}
	return filepath.Join(root, path)
}

// Rows returns the lines of a file of tab-separated values, after its heading.
func Rows(tb testing.TB, path string) [][]string {
	tb.Helper()
	var rows [][]string
	for line := range strings.Lines(Read(tb, path)) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	return rows[1:]
}

// Read returns the content of a file.
func Read(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

// Write makes a file and its folders, and returns its path.
func Write(tb testing.TB, dir, name, content string) string {
	tb.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		tb.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		tb.Fatal(err)
	}
	return path
}

// Net reads a net in any format, with targets in the syntax of --target.
func Net(tb testing.TB, net string, targets ...string) *petri.Problem {
	tb.Helper()
	p, err := format.Read(tb.Context(), strings.NewReader(net), "net", format.Options{Targets: targets})
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// PaperNet is the net of the paper's Figure 1, in Tina's format.
const PaperNet = "pl p1 (1) tr t1 p1 -> p2 tr t2 p2 -> p3*2 tr t3 p3 -> p2*2"
