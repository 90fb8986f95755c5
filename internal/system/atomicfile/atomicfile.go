// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Create writes a new file, and fails if the path exists.
func Create(path string, write func(io.Writer) error) error {
	return publish(path, write, func(temp string) error {
		// Unlike a rename, a link never replaces.
		err := os.Link(temp, path)
		if err == nil {
			return nil
		}
		if err := Absent(path); err != nil {
			return err
		}
		return os.Rename(temp, path) // The file system has no hard links.
	})
}

// Replace writes a file that may exist. It is for what can be made again, such
// as a report, and for users who asked to overwrite.
func Replace(path string, write func(io.Writer) error) error {
	return publish(path, write, func(temp string) error { return os.Rename(temp, path) })
}

// Absent returns an error, which wraps fs.ErrExist, if the path exists.
func Absent(path string) error {
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s: %w", path, fs.ErrExist)
	}
	return nil
}

// Bytes returns a writer function for fixed content.
func Bytes(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

func publish(path string, write func(io.Writer) error, move func(temp string) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	temp := filepath.Join(filepath.Dir(path), ".pcover-"+rand.Text())
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(temp)
	w := bufio.NewWriter(f)
	if err := errors.Join(write(w), w.Flush(), f.Sync(), f.Close()); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return move(temp)
}
