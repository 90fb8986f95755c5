package file

import (
	"encoding/json"
	"io"
	"strconv"

	"github.com/pcover/pcover/petri"
)

const (
	formatName = "pcover-proof"
	// A proof is written in the first version that can hold it. Version 2 adds covers, analyses,
	// clovers and choices, and version 3 subnets.
	lastVersion = 3
	// omegaWord stands for Omega.
	omegaWord = `"omega"`
)

// A document is a proof as it is stored: places and transitions go by name.
type document struct {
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

	Covers []fileCover              `json:"covers,omitempty"`
	Bounds map[string][2]omegaCount `json:"bounds,omitempty"`
	Fire   []string                 `json:"fire,omitempty"`
	Dead   []string                 `json:"dead,omitempty"`
	Clover []omegaVector            `json:"clover,omitempty"`
	Runs   []fileRun                `json:"runs,omitempty"`

	Choices []fileChoice `json:"choices,omitempty"`

	Subnets []fileSubnet `json:"subnets,omitempty"`
}

type fileChoice struct {
	Step   int    `json:"step"`
	From   string `json:"from"`
	To     vector `json:"to"`
	Tokens int64  `json:"tokens"`
}

type omegaCount int64

func (c omegaCount) MarshalJSON() ([]byte, error) {
	if c == Omega {
		return []byte(omegaWord), nil
	}
	return strconv.AppendInt(nil, int64(c), 10), nil
}

type omegaVector map[string]omegaCount

type fileCover struct {
	Places   []string      `json:"places"`
	Markings []omegaVector `json:"markings"`
}

type fileRun struct {
	From  int        `json:"from,omitempty"`
	Steps []fileStep `json:"steps"`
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
	f := document{Format: formatName, Version: 1, Verdict: p.Verdict}
	f.Initial, f.Steps, f.Target = net.ByName(p.Initial), namedSteps(net, p.Steps), net.ByName(p.Target)
	for _, c := range p.Choices {
		f.Choices = append(f.Choices, fileChoice{c.Step, net.Places[c.From], net.ByName(c.To), c.Tokens})
	}
	if p.Verdict == "unbounded" {
		f.Place = net.Places[p.Place]
	}
	f.setCertificate(net, p)
	f.setWholeNet(net, p)
	switch {
	case len(p.Subnets) > 0:
		f.Version = 3
	case len(p.Choices) > 0 || len(p.Covers) > 0 || p.Verdict == "analysis" || p.Verdict == "clover":
		f.Version = 2
	}
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", " ")
	return enc.Encode(f)
}

func (f *document) setCertificate(net *petri.Net, p *Proof) {
	f.Pairs = map[string][]string{}
	for _, b := range p.Basis {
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
	for _, cut := range p.Cuts {
		f.Cuts = append(f.Cuts, fileCut{net.ByName(cut.Weights), cut.Bound})
	}
	for _, cover := range p.Covers {
		places := make([]string, len(cover.Places))
		for i, place := range cover.Places {
			places[i] = net.Places[place]
		}
		f.Covers = append(f.Covers, fileCover{places, omegaVectors(net, cover.Markings)})
	}
	for i := range p.Subnets {
		f.Subnets = append(f.Subnets, namedSubnet(net, &p.Subnets[i]))
	}
}

func (f *document) setWholeNet(net *petri.Net, p *Proof) {
	f.Clover, f.Runs = omegaVectors(net, p.Clover), namedRuns(net, p.Runs)
	f.Bounds = map[string][2]omegaCount{}
	for _, b := range p.Bounds {
		f.Bounds[net.Places[b.Place]] = [2]omegaCount{omegaCount(b.Lower), omegaCount(b.Upper)}
	}
	for _, t := range p.Fire {
		f.Fire = append(f.Fire, net.Transitions[t].Name)
	}
	for _, t := range p.Dead {
		f.Dead = append(f.Dead, net.Transitions[t].Name)
	}
}

func omegaVectors(net *petri.Net, markings []petri.Marking) []omegaVector {
	vectors := make([]omegaVector, len(markings))
	for i, m := range markings {
		vectors[i] = make(omegaVector, len(m))
		for _, e := range m {
			vectors[i][net.Places[e.Place]] = omegaCount(e.Tokens)
		}
	}
	return vectors
}

func namedRuns(net *petri.Net, runs []Run) []fileRun {
	out := make([]fileRun, len(runs))
	for i, run := range runs {
		out[i] = fileRun{run.From, namedSteps(net, run.Steps)}
	}
	return out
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
