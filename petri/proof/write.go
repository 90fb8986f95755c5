package proof

import (
	"encoding/json"
	"io"

	"github.com/pcover/pcover/petri"
)

const (
	formatName = "pcover-proof"
	// formatVersion changes only if an older reader would misread a file.
	formatVersion = 1
)

// file is a proof as it is stored: places and transitions go by name.
type file struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Verdict string `json:"verdict"`

	Initial vector     `json:"initial,omitempty"`
	Steps   []fileStep `json:"steps,omitempty"`
	Target  vector     `json:"target,omitempty"`
	Place   string     `json:"place,omitempty"`

	// The members of the basis with one or two tokens are stored compactly.
	Empty    []string            `json:"empty,omitempty"`
	Pairs    map[string][]string `json:"pairs,omitempty"`
	Markings []vector            `json:"markings,omitempty"`
	Cuts     []fileCut           `json:"cuts,omitempty"`
}

type vector map[string]int64

type fileStep struct {
	Fire   string     `json:"fire,omitempty"`
	Repeat []fileStep `json:"repeat,omitempty"`
	Times  *int64     `json:"times,omitempty"`
	Pump   bool       `json:"pump,omitempty"`
}

type fileCut struct {
	Weights vector `json:"weights"`
	Bound   int64  `json:"bound"`
}

// Write stores a well-formed proof about the net as JSON.
func Write(w io.Writer, net *petri.Net, p *Proof) error {
	f := file{Format: formatName, Version: formatVersion, Verdict: p.Verdict()}
	switch {
	case p.Witness != nil:
		f.Initial, f.Target = net.ByName(p.Witness.Initial), net.ByName(p.Witness.Target)
		f.Steps = namedSteps(net, p.Witness.Steps)
	case p.Pumping != nil:
		f.Steps, f.Place = namedSteps(net, p.Pumping.Steps), net.Places[p.Pumping.Place]
	case p.Certificate != nil:
		f.setCertificate(net, p.Certificate)
	}
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", " ")
	return enc.Encode(f)
}

func (f *file) setCertificate(net *petri.Net, c *Certificate) {
	f.Pairs = map[string][]string{}
	for _, b := range c.Basis {
		switch b.Total() {
		case 1:
			f.Empty = append(f.Empty, net.Places[b[0].Place])
		case 2:
			first, last := net.Places[b[0].Place], net.Places[b[len(b)-1].Place]
			f.Pairs[first] = append(f.Pairs[first], last)
		default:
			f.Markings = append(f.Markings, net.ByName(b))
		}
	}
	for _, cut := range c.Cuts {
		f.Cuts = append(f.Cuts, fileCut{net.ByName(cut.Weights), cut.Bound})
	}
}

func namedSteps(net *petri.Net, steps []Step) []fileStep {
	out := make([]fileStep, len(steps))
	for i, step := range steps {
		out[i] = fileStep{Repeat: namedSteps(net, step.Body), Pump: step.Times == Pump}
		if len(step.Body) == 0 {
			out[i].Fire = net.Transitions[step.Transition].Name
		}
		if step.Times > 1 {
			out[i].Times = &step.Times
		}
	}
	return out
}
