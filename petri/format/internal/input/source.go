// Package input holds what the readers share: the file and its options, a builder
// for nets, a cursor over tokens, the look-up of names, and the limits.
package input

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pcover/pcover/internal/system/text"
)

// Options are those of package format, which documents them.
type Options struct {
	Format          string
	Targets         []string
	NoTargets       bool
	Init            string
	EqualsAsAtLeast bool
	Net             string
	Note            func(string)
}

// A Source is one input that is being read.
type Source struct {
	Ctx    context.Context
	Name   string
	OnDisk bool
	Opts   Options
}

// Errorf places an error in the source. Line 0 stands for the whole of it.
func (s *Source) Errorf(line int, format string, args ...any) error {
	where := s.Name
	if line > 0 {
		where = fmt.Sprintf("%s:%d", s.Name, line)
	}
	return fmt.Errorf("%s: %w", where, fmt.Errorf(format, args...))
}

// Note tells the user of a choice that they might not expect.
func (s *Source) Note(format string, args ...any) {
	if s.Opts.Note != nil {
		s.Opts.Note(fmt.Sprintf(format, args...))
	}
}

// WantsTargets reports whether the file's own targets are to be used.
func (s *Source) WantsTargets() bool { return len(s.Opts.Targets) == 0 && !s.Opts.NoTargets }

// Failure gives a reader's error, or the cause if it has only been stopped.
func (s *Source) Failure(err error) error {
	if err != nil && s.Ctx.Err() != nil {
		return s.Errorf(0, "%w", context.Cause(s.Ctx))
	}
	return err
}

// FindCompanion returns the file beside a net that holds its target in the given
// format, or "". Its extension takes the place of the net's own, or follows it.
func FindCompanion(path, format string) string {
	full := strings.TrimSuffix(path, ".gz")
	for _, stem := range []string{full, strings.TrimSuffix(full, filepath.Ext(full))} {
		for _, ext := range map[string][]string{"tts": {".prop"}, "lola": {".formula", ".task"}}[format] {
			for _, candidate := range []string{stem + ext, stem + ext + ".gz"} {
				if _, err := os.Stat(candidate); !errors.Is(err, fs.ErrNotExist) {
					return candidate
				}
			}
		}
	}
	return ""
}

// Companion reads that file. It returns nil if there is none.
func (s *Source) Companion(format string) (found *Source, content string, err error) {
	if !s.OnDisk {
		return nil, "", nil
	}
	path := FindCompanion(s.Name, format)
	if path == "" {
		return nil, "", nil
	}
	content, err = text.ReadFile(s.Ctx, path)
	return &Source{Ctx: s.Ctx, Name: path, Opts: s.Opts}, content, err
}
