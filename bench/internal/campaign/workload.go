package campaign

import (
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/atomicfile"
)

// mostReplayed is how many candidates are written of a search that has no bound of its own.
const mostReplayed = 10_000

// A workload is the file in which a comparison leaves its candidates, for the replay that
// times its invariants. The zero value is for a tool that is not replayed.
type workload struct{ dir string }

// newWorkload makes a folder below scratch, if the job needs one.
func newWorkload(job Job, scratch string) (w workload, err error) {
	if t := job.Tool; !t.Compares() || t.Has("candidates") || t.Has("replay") {
		return w, nil
	}
	if err := os.MkdirAll(scratch, 0o777); err != nil {
		return w, err
	}
	w.dir, err = os.MkdirTemp(scratch, "")
	return w, err
}

func (w workload) remove() { _ = os.RemoveAll(w.dir) } // What is left goes with the folder above.

func (w workload) file() string { return filepath.Join(w.dir, "candidates.jsonl") }

// flags make the search write the file.
func (w workload) flags(job Job) []string {
	switch {
	case w.dir == "":
		return nil
	case job.Tool.Has("max-candidates"):
		return []string{"--candidates", w.file()}
	}
	return []string{"--candidates", w.file(), "--candidates-at-most", strconv.Itoa(mostReplayed)}
}

// keepCandidates stores the workload with the run, if the search has lived to write it.
func (p *Plan) keepCandidates(r *result.Run, w workload) error {
	if !p.KeepCandidates || w.dir == "" {
		return nil
	}
	f, err := os.Open(w.file())
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer f.Close()
	r.Candidates = "candidates/" + fileName(r) + ".jsonl.gz"
	return p.store(r.Candidates, func(out io.Writer) error {
		zipped := gzip.NewWriter(out)
		_, err := io.Copy(zipped, f)
		return errors.Join(err, zipped.Close())
	})
}

// store writes a file that belongs to a run, at a path within the campaign's folder.
func (p *Plan) store(name string, write func(io.Writer) error) error {
	path := filepath.Join(p.Out, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Replace(path, write)
}
