// Package json makes a file format of the form in which plugins are told a net.
package json

import (
	"errors"
	"unicode/utf8"

	"github.com/pcover/pcover/internal/nets/netjson"
	"github.com/pcover/pcover/internal/system/jsondoc"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/output"
)

// Read reads a net and its targets. A field "fires" speaks of another net, so it is not used.
func Read(src *input.Source, content string) (*petri.Problem, error) {
	net, err := netjson.Decode(src.Ctx, []byte(content))
	if fault, ok := errors.AsType[*jsondoc.Error](err); ok {
		return nil, src.Errorf(fault.Line, "%w", fault.Cause)
	}
	if err != nil {
		return nil, src.Errorf(0, "%w", err)
	}
	if !src.WantsTargets() {
		net.Targets = nil
	}
	return &net.Problem, formula.SetInit(src, &net.Problem)
}

// Write writes one line, so that the file can be given to a plugin as it is.
func Write(w *output.Writer) {
	w.NoteComplements()
	w.Rename(utf8.ValidString, false)
	w.Buf.Write(netjson.Encode(&w.Problem))
}
