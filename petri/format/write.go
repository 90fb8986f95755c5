package format

import (
	"fmt"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/output"
)

// An Encoding is a problem written in one format.
type Encoding struct {
	Net []byte
	// Companion holds the target as other tools want it, if that is in a
	// second file. Its name is the net's with CompanionSuffix for the extension.
	Companion       []byte
	CompanionSuffix string
	// Notes tell what had to be changed to fit the format.
	Notes []string
}

// Encode writes a valid problem as "spec", "pnml", "lola", "net" or "json". Reading the
// result gives a problem with the same verdict.
func Encode(p *petri.Problem, format string) (*Encoding, error) {
	f, _ := formatNamed(format)
	if f.write == nil {
		return nil, fmt.Errorf("cannot write the format %q: choose spec, pnml, lola, net or json", format)
	}
	w := output.NewWriter(p)
	f.write(w)
	return &Encoding{Net: w.Buf.Bytes(), Companion: w.Companion, CompanionSuffix: w.CompanionSuffix, Notes: w.Notes}, nil
}
