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
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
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
	OptionalTargets bool
}

// A Source is one input that is being read.
type Source struct {
	Ctx    context.Context
	Name   string
	OnDisk bool
	Opts   Options
	// Effects gets those of the transitions that have one. If it is nil, they are refused.
	Effects map[int]transfer.Effect
	noted   map[string]bool
}

// Errorf places an error in the source. Line 0 stands for the whole of it.
func (s *Source) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", s.where(line), fmt.Errorf(format, args...))
}

func (s *Source) where(line int) string {
	if line > 0 {
		return fmt.Sprintf("%s:%d", s.Name, line)
	}
	return s.Name
}

// AdmitTransfer refuses a construct, unless the caller takes nets with transfers.
func (s *Source) AdmitTransfer(line int, construct string) error {
	if s.Effects == nil {
		return s.Errorf(line, "%s: this is for plain Petri nets only; check, verify, compare, member, info, draw and convert take the others", construct)
	}
	return nil
}

// Note tells the user of a choice that they might not expect.
func (s *Source) Note(format string, args ...any) {
	if s.Opts.Note != nil {
		s.Opts.Note(fmt.Sprintf(format, args...))
	}
}

// NoteOnce is Note for something at a line, unless that has been said of this source.
func (s *Source) NoteOnce(line int, message string) { s.noteOnce(message, line, message) }

// NoteOncef says only the first of the messages that have the same format.
func (s *Source) NoteOncef(line int, format string, args ...any) {
	if !s.noted[format] {
		s.noteOnce(format, line, fmt.Sprintf(format, args...))
	}
}

func (s *Source) noteOnce(kind string, line int, message string) {
	if s.noted == nil {
		s.noted = map[string]bool{}
	}
	if !s.noted[kind] {
		s.noted[kind] = true
		s.Note("%s: %s", s.where(line), message)
	}
}

// OwnTargets has add give p the file's own targets, if they are wanted. If they are
// optional, a failure is only noted.
func (s *Source) OwnTargets(p *petri.Problem, add func() error) error {
	if !s.WantsTargets() {
		return nil
	}
	before := *p
	err := add()
	if err == nil || !s.Opts.OptionalTargets || s.Ctx.Err() != nil {
		return err
	}
	*p = before
	s.Note("the target is left out: %v", err)
	return nil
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
