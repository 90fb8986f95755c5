// Package format reads and writes Petri nets: mist's .spec, Bfc's .tts, PNML,
// LoLA and Tina.
//
// A reader either returns exactly what the file means or refuses it, with the
// file, the line and the construct at fault. docs/formats.md lists what is
// refused, and the limits.
package format

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri"
)

// Options adjust reading. The zero value reads the question that the file asks.
type Options struct {
	// Format is "spec", "tts", "pnml", "lola" or "net". By default it is
	// found from the content, or failing that from the name.
	Format string
	// Targets, in the syntax of the --target flag, replace the file's own.
	Targets []string
	// NoTargets skips the file's targets, for callers that need only the net.
	NoTargets bool
	// Init changes the initial marking, in the syntax of the --init flag.
	Init string
	// EqualsAsAtLeast reads "=" in a target as ">=" instead of refusing it.
	EqualsAsAtLeast bool
	// Net picks a net, by id or name, from a PNML file that holds several.
	Net string
	// Note, if set, is told of each choice that a user might not expect.
	Note func(string)
}

// ReadFile reads a net and its companion file, if it has one. The file may be
// compressed with gzip. The problem has no targets if none is given anywhere.
func ReadFile(ctx context.Context, path string, opts Options) (*petri.Problem, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return (&source{ctx: ctx, name: path, onDisk: true, opts: opts}).read(f)
}

// Read is ReadFile for a stream. The name is used in errors and as a hint at
// the format. No companion file is looked for.
func Read(ctx context.Context, r io.Reader, name string, opts Options) (*petri.Problem, error) {
	return (&source{ctx: ctx, name: name, opts: opts}).read(r)
}

// A source is one input that is being read.
type source struct {
	ctx    context.Context
	name   string
	onDisk bool
	opts   Options
}

// errorf places an error in the source. Line 0 stands for the whole of it.
func (s *source) errorf(line int, format string, args ...any) error {
	where := s.name
	if line > 0 {
		where = fmt.Sprintf("%s:%d", s.name, line)
	}
	return fmt.Errorf("%s: %w", where, fmt.Errorf(format, args...))
}

func (s *source) note(format string, args ...any) {
	if s.opts.Note != nil {
		s.opts.Note(fmt.Sprintf(format, args...))
	}
}

// wantsTargets reports whether the file's own targets are to be used.
func (s *source) wantsTargets() bool { return len(s.opts.Targets) == 0 && !s.opts.NoTargets }

// failure gives a reader's error, or the cause if it has only been stopped.
func (s *source) failure(err error) error {
	if err != nil && s.ctx.Err() != nil {
		return s.errorf(0, "%w", context.Cause(s.ctx))
	}
	return err
}

// finish builds the net and sets its start. That must come before capacities and
// targets, as the places that stand for those start from it.
func (s *source) finish(b *builder) (*petri.Problem, error) {
	p, err := b.finish()
	if err != nil {
		return nil, s.errorf(0, "%w", err)
	}
	return p, s.setInit(p)
}

func (s *source) read(r io.Reader) (*petri.Problem, error) {
	in, err := text.Open(s.ctx, r)
	if err != nil {
		return nil, s.errorf(0, "%w", err)
	}
	format := s.opts.Format
	if format == "" {
		head, _ := in.Peek(text.BufferSize) // A short file is no error.
		if format = detect(head, s.name); bytes.Contains(head[:min(len(head), 100)], []byte(`"pcover-proof"`)) {
			return nil, s.errorf(0, "this is a proof, where a net belongs")
		}
	}
	if s.opts.Net != "" && format != "pnml" {
		return nil, s.errorf(0, "--net is for PNML, and this is not")
	}
	var p *petri.Problem
	switch format {
	case "spec":
		p, err = readSpec(s, in)
	case "pnml":
		p, err = readPNML(s, in)
	case "lola":
		p, err = s.readText(in, readLoLA)
	case "net":
		p, err = s.readText(in, readTina)
	case "tts":
		p, err = s.readText(in, readTTS)
	case "":
		err = s.errorf(0, "this is not a .spec, .tts, PNML, LoLA or Tina net")
	default:
		err = fmt.Errorf("unknown format %q: choose spec, tts, pnml, lola or net", format)
	}
	for _, target := range s.opts.Targets {
		if err == nil && format != "tts" { // That reader takes Bfc's syntax too.
			err = s.addTarget(p, target)
		}
	}
	if err != nil {
		return nil, s.failure(err)
	}
	return p, nil
}

func (s *source) readText(in *bufio.Reader, read func(*source, string) (*petri.Problem, error)) (*petri.Problem, error) {
	content, err := text.All(in)
	if err != nil {
		return nil, s.errorf(0, "%w", err)
	}
	return read(s, content)
}

// Companion returns the file beside a net that holds its target in the given
// format, or "". Its extension takes the place of the net's own, or follows it.
func Companion(path, format string) string {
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

// companion reads that file. It returns nil if there is none.
func (s *source) companion(format string) (found *source, content string, err error) {
	if !s.onDisk {
		return nil, "", nil
	}
	path := Companion(s.name, format)
	if path == "" {
		return nil, "", nil
	}
	content, err = text.ReadFile(s.ctx, path)
	return &source{ctx: s.ctx, name: path, opts: s.opts}, content, err
}

// detect tells the format by the first word that is not in a comment. Content
// comes before the name, as Tina and Bfc both use .tts and PIPE uses .xml.
func detect(head []byte, name string) string {
	head = bytes.TrimSpace(head)
	for bytes.HasPrefix(head, []byte("#")) {
		end := bytes.IndexAny(head, "\r\n")
		if end < 0 {
			end = len(head)
		}
		head = bytes.TrimSpace(head[end:])
	}
	word := string(head[:len(head)-len(bytes.TrimLeft(head, letters))])
	switch {
	case len(head) == 0:
	case head[0] == '<':
		return "pnml"
	case word == "vars":
		return "spec"
	case word == "PLACE" || head[0] == '{' || bytes.HasPrefix(head, []byte("/*")):
		return "lola"
	case isTinaKeyword(word):
		return "net"
	case head[0] >= '0' && head[0] <= '9':
		return "tts"
	}
	return ByName(name)
}

const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

// ByName returns the format that a file's extension stands for, or "".
func ByName(path string) string {
	ext := strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), ".")
	if slices.Contains([]string{"spec", "tts", "pnml", "lola", "net"}, ext) {
		return ext
	}
	return ""
}
