// Package format reads and writes Petri nets: mist's .spec, Bfc's .tts, PNML,
// LoLA, Tina, Woflan's .tpn, Petrinizer's .pl, and the JSON that plugins are given.
//
// A reader either returns exactly what the file means or refuses it, with the
// file, the line and the construct at fault. docs/formats.md lists what is
// refused, and the limits. Only the functions named for transfers read nets that have them.
package format

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
)

// Options adjust reading. The zero value reads the question that the file asks.
type Options struct {
	// Format is one of Names, such as "spec" or "pnml". By default it is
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
	// OptionalTargets leaves out the file's targets, with a note, if they cannot be used.
	OptionalTargets bool
}

// ReadFile reads a net and its companion file, if it has one. The file may be
// compressed with gzip. The problem has no targets if none is given anywhere.
func ReadFile(ctx context.Context, path string, opts Options) (*petri.Problem, error) {
	return readFile(&input.Source{Ctx: ctx, Name: path, OnDisk: true, Opts: input.Options(opts)})
}

func readFile(s *input.Source) (*petri.Problem, error) {
	f, err := os.Open(s.Name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return read(s, f)
}

// Read is ReadFile for a stream. The name is used in errors and as a hint at
// the format. No companion file is looked for.
func Read(ctx context.Context, r io.Reader, name string, opts Options) (*petri.Problem, error) {
	return read(&input.Source{Ctx: ctx, Name: name, Opts: input.Options(opts)}, r)
}

func read(s *input.Source, r io.Reader) (*petri.Problem, error) {
	in, err := text.Open(s.Ctx, r)
	if err != nil {
		return nil, s.Errorf(0, "%w", err)
	}
	name := s.Opts.Format
	if name == "" {
		peeked, _ := in.Peek(text.BufferSize) // A short file is no error.
		head := string(peeked)
		if other := cmp.Or(input.OtherFormat(head), input.OtherFormat(skipComments(head))); other != "" {
			return nil, s.Errorf(0, "this is %s", other)
		}
		name = detect(head, s.Name)
	}
	f, known := formatNamed(name)
	switch {
	case s.Opts.Net != "" && name != "pnml":
		return nil, s.Errorf(0, "--net is for PNML, and this is not")
	case name == "":
		return nil, s.Errorf(0, "this is not a .spec, .tts, PNML, LoLA, Tina, .tpn, .pl or JSON net%s", input.OtherExtension(s.Name))
	case !known:
		return nil, fmt.Errorf("unknown format %q: choose one of %s", name, strings.Join(Names(), ", "))
	}
	p, err := f.read(s, in)
	for _, target := range s.Opts.Targets {
		if err == nil && !f.takesTargets {
			err = formula.AddTarget(s, p, target)
		}
	}
	if err != nil {
		return nil, s.Failure(err)
	}
	return p, nil
}

// Companion returns the file beside a net that holds its target in the given
// format, or "". Its extension takes the place of the net's own, or follows it.
func Companion(path, format string) string { return input.FindCompanion(path, format) }
