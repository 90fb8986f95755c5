package result

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/text"
)

// A Source is the runs of one campaign, each once.
type Source struct {
	Name     string
	Runs     []*Run
	Plans    []Plan // if it is a folder
	Warnings []string
}

// Load reads a results file, the results files of a folder, or the log of
// QCover's or ICover's own script.
func Load(ctx context.Context, path string) (Source, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Source{}, err
	}
	files := []string{path}
	if info.IsDir() {
		if files, err = Files(path, ""); err != nil {
			return Source{}, err
		}
	}
	s, err := LoadFiles(ctx, files)
	s.Name = text.UTF8(sourceName(path))
	if err == nil && info.IsDir() {
		s.Plans, err = loadPlans(ctx, path)
	}
	return s, err
}

func sourceName(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if filepath.Base(path) == DefaultFile {
		path = filepath.Dir(path)
	}
	return strings.TrimSuffix(filepath.Base(path), ".jsonl")
}

// Files lists the results files in a folder whose names have the prefix.
func Files(dir, prefix string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var files []string
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, prefix) && strings.HasSuffix(strings.TrimSuffix(name, ".gz"), ".jsonl") {
			files = append(files, filepath.Join(dir, name))
		}
	}
	return files, err
}

// LoadFiles reads the files of one campaign. Of a run that was made twice, as by
// a task that was thought lost, it keeps the earlier, unless the other is wrong.
func LoadFiles(ctx context.Context, files []string) (Source, error) {
	var s Source
	var settings Settings
	index := map[Key]int{}
	for _, path := range files {
		runs, err := s.readFile(ctx, path)
		if err != nil {
			return s, err
		}
		for _, r := range runs {
			if err := settings.Admit(r); err != nil {
				return s, fmt.Errorf("%s mixes runs with different settings: %w", path, err)
			}
			switch i, seen := index[r.Key()]; {
			case !seen:
				index[r.Key()], s.Runs = len(s.Runs), append(s.Runs, r)
			case s.Runs[i].Outcome != Wrong && (r.Outcome == Wrong || r.Started.Before(s.Runs[i].Started)):
				s.Runs[i] = r
			}
		}
	}
	return s, nil
}

func (s *Source) readFile(ctx context.Context, path string) ([]*Run, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	in, err := text.Open(ctx, f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if head, _ := in.Peek(256); !strings.Contains(path, ".jsonl") && !bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")) {
		return readScriptLog(path, in)
	}
	var runs []*Run
	for number := 1; ; number++ {
		line, err := in.ReadBytes('\n')
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0:
		case last && isTorn(line):
			s.Warnings = append(s.Warnings, fmt.Sprintf("The last line of %s is unfinished, and is left out.", filepath.Base(path)))
		default:
			r, err := decode(line)
			if err != nil {
				return nil, fmt.Errorf("%s:%d: %w", path, number, err)
			}
			r.Dir, runs = filepath.Dir(path), append(runs, r)
		}
		if last {
			return runs, nil
		}
	}
}

// isTorn reports whether a last line that has no end is the start of a run. A
// crash can also leave zeros where data was to go.
func isTorn(line []byte) bool {
	start := []byte(`{"format":"` + formatName)
	line = bytes.TrimRight(line, "\x00")
	n := min(len(line), len(start))
	err := json.NewDecoder(bytes.NewReader(line)).Decode(new(json.RawMessage))
	return n == 0 || bytes.Equal(line[:n], start[:n]) && errors.Is(err, io.ErrUnexpectedEOF)
}

func decode(line []byte) (*Run, error) {
	r := Run{CPU: -1} // A time that is missing must not count as 0.
	err := json.Unmarshal(line, &r)
	var syntax *json.SyntaxError
	decided := r.Verdict == engine.Coverable || r.Verdict == engine.Uncoverable
	switch {
	case errors.As(err, &syntax):
		return nil, fmt.Errorf("not JSON: %w", err)
	case r.Format != formatName:
		return nil, fmt.Errorf(`not a result: the field "format" is not %q`, formatName)
	case r.Version != formatVersion && (err == nil || r.Version != 0):
		return nil, fmt.Errorf("the result has version %d, and this pcover reads version %d", r.Version, formatVersion)
	case err != nil:
		return nil, err
	case r.Name == "" || r.Tool.Name == "":
		return nil, errors.New("the result names no instance or no tool")
	case !slices.Contains([]Outcome{Solved, Wrong, Timeout, Memory, Crash, Error, Unknown, Skipped}, r.Outcome):
		return nil, fmt.Errorf("unknown outcome %q", r.Outcome)
	case (r.Outcome == Solved || r.Outcome == Wrong) != decided && (r.Whole == nil || decided):
		return nil, fmt.Errorf("the outcome %q does not go with the verdict %q", r.Outcome, r.Verdict)
	case min(r.CPU, r.Wall, r.Limits.CPU) < 0 || max(r.CPU, r.Wall, r.Limits.CPU) > 1e10:
		return nil, errors.New("a time is missing, negative or absurdly large")
	}
	r.upgrade()
	return &r, nil
}
