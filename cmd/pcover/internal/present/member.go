package present

import (
	"io"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// A Membership is one line of the answer of "pcover member".
type Membership struct {
	Invariant  string `json:"invariant"`
	Definition string `json:"definition"`
	SHA256     string `json:"sha256,omitempty"` // of a plugin
	// Contains is nil if a limit ended the test, or the solver gave up.
	Contains *bool `json:"contains"`
	// Why is the comment of a plugin that excludes the marking.
	Why string `json:"why,omitempty"`
}

// Comment returns a paragraph with what a plugin has said.
func (m Membership) Comment() string {
	var out lines
	out.add("It is outside %s, which says: %s", m.Invariant, m.Why)
	return "\n" + out.String()
}

// Memberships is the answer of "pcover member".
type Memberships struct {
	Version    int              `json:"version"`
	Marking    map[string]int64 `json:"marking"`
	Invariants []Membership     `json:"invariants"`
}

// MembershipsOf returns the answer with a blank line for each invariant. The plugins
// come last, unless they are named. With no names, it has the usual ones.
func MembershipsOf(names []string, plugins []engine.Invariant) (Memberships, error) {
	if names == nil {
		names = []string{"sign", "pairs", "is", "ic"}
	}
	hashes := map[string]string{}
	for _, inv := range plugins {
		hashes[inv.Name] = inv.SHA256
		if !slices.Contains(strings.Split(strings.Join(names, "+"), "+"), inv.Name) {
			names = append(names, inv.Name)
		}
	}
	m := Memberships{Version: Version}
	for _, name := range names {
		definition, err := engine.Describe(name, plugins...)
		if err != nil {
			return m, err
		}
		m.Invariants = append(m.Invariants, Membership{Invariant: name, Definition: definition, SHA256: hashes[name]})
	}
	return m, nil
}

// Write renders the answer as a table.
func (m Memberships) Write(w io.Writer) error {
	var t table.Table
	for _, line := range m.Invariants {
		answer := "unknown"
		if line.Contains != nil && *line.Contains {
			answer = "yes"
		} else if line.Contains != nil {
			answer = "no"
		}
		row := t.AddRow()
		row.Label("invariant", table.Words(line.Invariant))
		row.Words("contains it", answer)
		row.Words("definition", line.Definition).Wrap()
	}
	return t.Write(w, "text")
}
