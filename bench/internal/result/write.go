package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"syscall"
)

// DefaultFile is where a campaign that is not split keeps its results.
const DefaultFile = "results.jsonl"

// A Writer appends runs to a file that it alone may write. It is safe for
// concurrent use.
type Writer struct {
	mu   sync.Mutex
	file *os.File
	err  error // after a failed write, more would follow a torn line
}

// Open locks a results file, and takes off a last line that is unfinished. The
// lock goes when the process does, however it ends.
func Open(path string) (*Writer, error) {
	f, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	// Some cluster file systems have no locks. Tasks there never share a file.
	if errors.Is(syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK) {
		err = fmt.Errorf("another pcover is writing %s", path)
	} else {
		err = mend(f)
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return &Writer{file: f}, nil
}

func mend(f *os.File) error {
	data, err := io.ReadAll(f)
	end := bytes.LastIndexByte(data, '\n') + 1
	switch {
	case err != nil:
		return err
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) || bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return fmt.Errorf("%s is not plain UTF-8, so runs cannot be added to it", f.Name())
	case end == len(data):
		return nil
	case isTorn(data[end:]):
		return f.Truncate(int64(end))
	}
	_, err = f.WriteString("\n")
	return err
}

// Append stores a run, and returns once it is on the disk.
func (w *Writer) Append(r *Run) error {
	r.Format, r.Version = formatName, formatVersion
	var line bytes.Buffer
	enc := json.NewEncoder(&line)
	enc.SetEscapeHTML(false)
	if err := enc.Encode(r); err != nil {
		return err
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err == nil {
		_, w.err = w.file.Write(line.Bytes())
	}
	if w.err == nil {
		w.err = w.file.Sync()
	}
	return w.err
}

// Path returns that of the file.
func (w *Writer) Path() string { return w.file.Name() }

// Close releases the file.
func (w *Writer) Close() error { return w.file.Close() }
