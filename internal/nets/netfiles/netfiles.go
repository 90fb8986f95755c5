// Package netfiles finds the nets in a folder, and the twins of a net.
package netfiles

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri/format"
)

// Find returns the nets below a folder, as sorted paths relative to it. A file
// that has a .spec twin is the same question again, and is left out.
func Find(dir string) ([]string, error) {
	root, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return nil, err
	}
	var nets []string
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		hidden := err == nil && path != root && strings.HasPrefix(entry.Name(), ".")
		switch kind := format.ByName(path); {
		case hidden && entry.IsDir():
			return filepath.SkipDir
		case err != nil || hidden || entry.IsDir() || kind == "" || !holdsNet(path, kind):
		case kind == "spec" || !isTwin(path):
			name, _ := filepath.Rel(root, path) // It is below root.
			nets = append(nets, name)
		}
		return err
	})
	if err == nil && len(nets) == 0 {
		err = fmt.Errorf("%s holds no .spec, .tts, .pnml, .lola, .net, .tpn or .pl file, and no net in a .json file", dir)
	}
	return nets, err
}

// holdsNet looks at the start of a file whose extension has other uses. A .pl file may be
// Perl or other Prolog, and a .json file may hold tools, results or a proof.
func holdsNet(path, kind string) bool {
	var start string
	switch kind {
	case "pl":
		start = `(^|[\r\n])\s*(place|transition)\(`
	case "json":
		start = `^\s*{\s*("version"\s*:\s*\d+\s*,\s*)?("(places|transitions|parametric|targets)"\s*:\s*\[|"init"\s*:\s*{)`
	default:
		return true
	}
	f, err := os.Open(path)
	if err != nil {
		return true // Reading it will say why.
	}
	defer f.Close()
	in, err := text.Open(context.Background(), f)
	if err != nil {
		return true
	}
	head, _ := in.Peek(text.BufferSize) // A short file is no error.
	return regexp.MustCompile(start).Match(head)
}

// Expand replaces each folder among the paths by the nets below it.
func Expand(paths []string) ([]string, error) {
	var files []string
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files = append(files, path)
			continue
		}
		nets, err := Find(path)
		if err != nil {
			return nil, err
		}
		for _, name := range nets {
			files = append(files, filepath.Join(path, name))
		}
	}
	return files, nil
}

func stem(path string) string {
	path = strings.TrimSuffix(path, ".gz")
	return strings.TrimSuffix(path, filepath.Ext(path))
}

// isTwin reports whether x.tts or x.spec.tts, say, has an x.spec beside it.
func isTwin(path string) bool {
	spec := strings.TrimSuffix(stem(path), ".spec") + ".spec"
	return exists(spec) || exists(spec+".gz")
}

// Twin returns the file beside a net that has the given extension.
func Twin(path, extension string) (string, bool) {
	for _, twin := range []string{path + extension, stem(path) + extension, path + ".tts" + extension, stem(path) + ".tts" + extension} {
		if exists(twin) {
			return twin, true
		}
	}
	return "", false
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
