package atomicfile_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"testing"

	"github.com/pcover/pcover/internal/system/atomicfile"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

func TestAFileIsWholeOrUnchanged(t *testing.T) {
	dir := t.TempDir()
	path := testenv.Write(t, dir, "a", "old")
	broken := func(w io.Writer) error {
		return errors.Join(atomicfile.Bytes(make([]byte, 1<<20))(w), io.ErrShortWrite)
	}
	if !errors.Is(atomicfile.Create(path, atomicfile.Bytes(nil)), fs.ErrExist) || atomicfile.Replace(path, broken) == nil || atomicfile.Create(dir+"/b", broken) == nil {
		t.Error("a failure passes")
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 || testenv.Read(t, path) != "old" {
		t.Error(entries)
	}
	if err := atomicfile.Replace(path, atomicfile.Bytes([]byte("new"))); err != nil || testenv.Read(t, path) != "new" {
		t.Error(err)
	}
}
