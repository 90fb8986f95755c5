package format

import (
	"io"

	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/json"
	"github.com/pcover/pcover/petri/format/internal/lola"
	"github.com/pcover/pcover/petri/format/internal/output"
	"github.com/pcover/pcover/petri/format/internal/pnml"
	"github.com/pcover/pcover/petri/format/internal/prolog"
	"github.com/pcover/pcover/petri/format/internal/spec"
	"github.com/pcover/pcover/petri/format/internal/tina"
	"github.com/pcover/pcover/petri/format/internal/tpn"
	"github.com/pcover/pcover/petri/format/internal/tts"
)

// A fileFormat is a reader and, for most, a writer. Each is a package of its own.
type fileFormat struct {
	name  string // and its extension
	read  func(*input.Source, io.Reader) (*petri.Problem, error)
	write func(*output.Writer)
	// takesTargets says that the reader sees to Options.Targets, in a syntax of its own too.
	takesTargets bool
}

func formats() []fileFormat {
	return []fileFormat{
		{name: "spec", read: spec.Read, write: spec.Write},
		{name: "tts", read: whole(tts.Read), takesTargets: true},
		{name: "pnml", read: pnml.Read, write: pnml.Write},
		{name: "lola", read: whole(lola.Read), write: lola.Write},
		{name: "net", read: whole(tina.Read), write: tina.Write},
		{name: "tpn", read: whole(tpn.Read)},
		{name: "pl", read: whole(prolog.Read)},
		{name: "json", read: whole(json.Read), write: json.Write},
	}
}

// Names returns those of the formats that are read, which are also their extensions.
func Names() []string {
	var names []string
	for _, f := range formats() {
		names = append(names, f.name)
	}
	return names
}

func formatNamed(name string) (fileFormat, bool) {
	for _, f := range formats() {
		if f.name == name {
			return f, true
		}
	}
	return fileFormat{}, false
}

// whole adapts a reader that wants all the text at once.
func whole(read func(*input.Source, string) (*petri.Problem, error)) func(*input.Source, io.Reader) (*petri.Problem, error) {
	return func(s *input.Source, in io.Reader) (*petri.Problem, error) {
		content, err := text.All(in)
		if err != nil {
			return nil, s.Errorf(0, "%w", err)
		}
		return read(s, content)
	}
}
