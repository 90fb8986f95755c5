// Package netjson writes and reads a net as JSON. Plugins are told a net in this form,
// a reduction plugin answers in it, and it is the file format "json" of docs/formats.md.
package netjson

import (
	"bytes"
	"encoding/json"

	"github.com/pcover/pcover/petri"
)

// Version is that of the form, and of the plugins' protocol.
const Version = 1

// A vector maps the names of places to counts, and leaves out zeros.
type vector = map[string]int64

type encodedNet struct {
	Version     int                 `json:"version"`
	Places      []string            `json:"places"`
	Transitions []encodedTransition `json:"transitions"`
	Init        vector              `json:"init"`
	Parametric  []string            `json:"parametric"`
	Targets     []vector            `json:"targets,omitzero"`
}

type encodedTransition struct {
	Name string `json:"name"`
	Pre  vector `json:"pre"`
	Post vector `json:"post"`
}

// Encode returns the problem as one line, with its line break.
func Encode(p *petri.Problem) []byte {
	net := withoutTargets(p)
	net.Targets = []vector{}
	for _, target := range p.Targets {
		net.Targets = append(net.Targets, p.ByName(target))
	}
	return net.line()
}

// EncodeWithoutTargets leaves out the field "targets". That is the first line that an invariant gets.
func EncodeWithoutTargets(p *petri.Problem) []byte { return withoutTargets(p).line() }

func withoutTargets(p *petri.Problem) encodedNet {
	// No list is nil, so that an empty one is written as [] and not as null.
	net := encodedNet{
		Version:     Version,
		Places:      append([]string{}, p.Places...),
		Transitions: make([]encodedTransition, len(p.Transitions)),
		Init:        p.ByName(p.Init),
		Parametric:  make([]string, len(p.Parametric)),
	}
	for i, t := range p.Transitions {
		net.Transitions[i] = encodedTransition{t.Name, p.ByName(t.Pre), p.ByName(t.Post)}
	}
	for i, place := range p.Parametric {
		net.Parametric[i] = p.Places[place]
	}
	return net
}

func (net encodedNet) line() []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(net) // Strings and integers cannot fail.
	return out.Bytes()
}
