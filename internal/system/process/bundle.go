package process

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Bundle is a program with the other files that it needs, such as its modules.
type Bundle struct {
	root  string // the deepest folder that holds them all
	paths []string
}

// NewBundle finds a program as Find does. Each of the others is a file or a folder.
func NewBundle(program string, others []string) (Bundle, error) {
	path, err := Find(program)
	if err != nil {
		return Bundle{}, err
	}
	return NewFiles(append([]string{path}, others...))
}

// NewFiles makes a bundle of one or more files and folders, none of which need be a program.
func NewFiles(paths []string) (b Bundle, err error) {
	b.paths = slices.Clone(paths)
	for i := range b.paths {
		if b.paths[i], err = filepath.Abs(b.paths[i]); err != nil {
			return Bundle{}, err
		}
	}
	b.root = filepath.Dir(b.paths[0])
	for _, path := range b.paths {
		for !filepath.IsLocal(b.name(path)) {
			b.root = filepath.Dir(b.root)
		}
	}
	return b, nil
}

func (b Bundle) name(path string) string {
	name, _ := filepath.Rel(b.root, path) // It cannot fail on absolute paths.
	return name
}

// Names returns the program and then the others, as paths from the deepest folder
// that holds them all. A copy works if it keeps these names.
func (b Bundle) Names() []string {
	names := make([]string, len(b.paths))
	for i, path := range b.paths {
		names[i] = b.name(path)
	}
	return names
}

// Files returns the path of each file by its name. Within a folder it leaves out
// hidden entries, and the cache that Python writes when the program runs.
func (b Bundle) Files() (map[string]string, error) {
	files := map[string]string{}
	for _, path := range b.paths {
		if err := b.collect(path, files); err != nil {
			return nil, err
		}
	}
	return files, nil
}

func (b Bundle) collect(path string, files map[string]string) error {
	info, err := os.Stat(path) // It fails on a loop of symbolic links.
	switch {
	case err != nil:
		return err
	case info.Mode().IsRegular():
		files[b.name(path)] = path
		return nil
	case !info.IsDir():
		return fmt.Errorf("%s is neither a file nor a folder", path)
	}
	entries, err := os.ReadDir(path)
	for _, entry := range slices.DeleteFunc(entries, isIncidental) {
		if err := b.collect(filepath.Join(path, entry.Name()), files); err != nil {
			return err
		}
	}
	return err
}

func isIncidental(entry fs.DirEntry) bool {
	return strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__pycache__"
}

// Hash returns the SHA-256 of a program that has no other files. Otherwise it hashes
// a line for each file in the order of their names: its SHA-256, two spaces and its name.
func (b Bundle) Hash(ctx context.Context) (string, error) {
	files, err := b.Files()
	if err != nil {
		return "", err
	}
	if len(b.paths) == 1 && files[b.name(b.paths[0])] != "" {
		return HashFile(ctx, b.paths[0])
	}
	all := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		hash, err := HashFile(ctx, files[name])
		if err != nil {
			return "", err
		}
		fmt.Fprintf(all, "%s  %s\n", hash, name)
	}
	return hex.EncodeToString(all.Sum(nil)), nil
}

// HashBundle returns the Hash of a NewBundle.
func HashBundle(program string, others []string) (string, error) {
	b, err := NewBundle(program, others)
	if err != nil {
		return "", err
	}
	return b.Hash(context.Background())
}
