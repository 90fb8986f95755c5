// Package candidates writes and reads the files of "compare --candidates", which hold a
// line of JSON for each marking. docs/comparing.md specifies them.
package candidates

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri"
)

const version = 1

type line struct {
	Version int    `json:"version"`
	File    string `json:"file"`
	engine.Candidate
}

// Writer returns a function that writes the candidates of one net: all of them, or the first
// so many if most is positive. The writer must keep its own errors, as a bufio.Writer does.
func Writer(w io.Writer, net string, most int64) func(engine.Candidate) {
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	var written int64
	return func(c engine.Candidate) {
		if most <= 0 || written < most {
			written++
			_ = enc.Encode(line{Version: version, File: net, Candidate: c})
		}
	}
}

// A File holds the candidates of one net or of several. It keeps them as text, which is a
// fraction of their size as maps, and which costs the garbage collector nothing.
type File struct {
	path, content string
	byNet         map[string][]span
	// byEnd lists the nets whose paths end in some names.
	byEnd map[string][]string
}

// A span is where a line is in the content.
type span struct{ number, from, to int }

// Read reads a whole file, and sorts its lines by their nets. If ctx ends, the error is its cause.
func Read(ctx context.Context, path string) (*File, error) {
	content, err := text.ReadFile(ctx, path)
	if err != nil {
		return nil, err
	}
	f := &File{path: path, content: content, byNet: map[string][]span{}, byEnd: map[string][]string{}}
	var at span
	for source := range strings.Lines(content) {
		at = span{at.number + 1, at.to, at.to + len(source)}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if strings.TrimSpace(source) == "" {
			continue
		}
		l, err := decode(source)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, at.number, err)
		}
		f.byNet[l.File] = append(f.byNet[l.File], at)
	}
	for _, net := range slices.Sorted(maps.Keys(f.byNet)) {
		for _, end := range endsOf(net) {
			f.byEnd[end] = append(f.byEnd[end], net)
		}
	}
	return f, nil
}

func decode(source string) (l line, err error) {
	err = json.Unmarshal([]byte(source), &l)
	mistyped, isMistyped := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case l.Version != version && l.Version != 0:
		return l, fmt.Errorf("the candidate has version %d, and this pcover reads version %d", l.Version, version)
	case isMistyped:
		return l, fmt.Errorf("not a candidate: %q cannot be %s", strings.TrimPrefix(mistyped.Field, "Candidate."), mistyped.Value)
	case err != nil:
		return l, fmt.Errorf("not a line of JSON: %w", err)
	case l.Version == 0 || l.Marking == nil:
		return l, errors.New(`not a candidate: it needs a "version" and a "marking", as "compare --candidates" writes them`)
	}
	return l, nil
}

// longestPath is the most bytes that Linux takes for one.
const longestPath = 4096

// endsOf returns the ends of a path that start with a name, the longest first. The very first
// has a slash in front, so that only an equal path shares it.
func endsOf(path string) []string {
	whole := "/" + filepath.Clean(path)
	ends := []string{whole}
	for i := max(0, len(whole)-longestPath); i < len(whole); i++ {
		if whole[i] == '/' {
			ends = append(ends, whole[i+1:])
		}
	}
	return ends
}

// netFor returns the stored path that ends most like the given one.
func (f *File) netFor(path string, alone bool) (string, error) {
	if alone && len(f.byNet) == 1 {
		return slices.Collect(maps.Keys(f.byNet))[0], nil
	}
	for _, end := range endsOf(path) {
		if nets := f.byEnd[end]; len(nets) == 1 {
			return nets[0], nil
		} else if len(nets) > 1 {
			return "", fmt.Errorf("%s has candidates for both %s and %s; name the net as it is named there", f.path, nets[0], nets[1])
		}
	}
	return "", fmt.Errorf("%s has no candidates for %s", f.path, path)
}

// For returns the candidates of the net at a path. The net may have moved, so they are those of
// the stored path that ends most like it. If it is alone, and the file is of one net, any name will do.
func (f *File) For(ctx context.Context, path string, net *petri.Net, alone bool) ([]engine.Candidate, error) {
	stored, err := f.netFor(path, alone)
	if err != nil {
		return nil, err
	}
	places := map[string]bool{}
	for _, name := range net.Places {
		places[name] = true
	}
	var candidates []engine.Candidate
	for _, at := range f.byNet[stored] {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		l, _ := decode(f.content[at.from:at.to]) // Read has tried it.
		for name, tokens := range l.Marking {
			switch {
			case !places[name]:
				return nil, fmt.Errorf("%s:%d: %s has no place %q", f.path, at.number, path, name)
			case tokens < 0:
				return nil, fmt.Errorf("%s:%d: the count of %q is negative", f.path, at.number, name)
			case tokens == 0:
				delete(l.Marking, name)
			}
		}
		candidates = append(candidates, l.Candidate)
	}
	return candidates, nil
}

// Changes holds the answers of a replay against those that were stored.
type Changes struct {
	stored  []engine.Candidate // those that the replay has yet to reach
	changed map[string]bool
}

// NewChanges prepares for a replay of the stored candidates.
func NewChanges(stored []engine.Candidate) *Changes { return &Changes{stored, map[string]bool{}} }

// Add takes the next candidate of the replay, which keeps the order, but may leave some out.
func (c *Changes) Add(replayed engine.Candidate) {
	i := slices.IndexFunc(c.stored, func(s engine.Candidate) bool { return maps.Equal(s.Marking, replayed.Marking) })
	if i < 0 {
		return
	}
	for name, was := range c.stored[i].Contains {
		if is := replayed.Contains[name]; was != nil && is != nil && *was != *is {
			c.changed[name] = true
		}
	}
	c.stored = c.stored[i+1:]
}

// Invariants names those that have answered for some marking both times, and differently.
func (c *Changes) Invariants() []string { return slices.Sorted(maps.Keys(c.changed)) }
