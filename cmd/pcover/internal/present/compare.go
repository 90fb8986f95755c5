package present

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// Comparisons is the answer of "pcover compare".
type Comparisons struct {
	Version     int          `json:"version"`
	Comparisons []Comparison `json:"comparisons"`
}

// A Comparison is that of one file.
type Comparison struct {
	File string `json:"file"`
	engine.Comparison
}

// Candidates returns a function that writes each as a line of JSON. The writer must
// keep its own errors, as a bufio.Writer does.
func Candidates(w io.Writer, file string) func(engine.Candidate) {
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	return func(c engine.Candidate) {
		_ = enc.Encode(struct {
			Version int    `json:"version"`
			File    string `json:"file"`
			engine.Candidate
		}{Version, file, c})
	}
}

func (c Comparison) totals() table.Table {
	t := table.Table{Title: fmt.Sprintf("%s: %s", c.File, c.Verdict), Columns: table.Columns("invariant", "#tested", "#pruned", "#shared", "#ratio", "#seconds")}
	if c.Partial {
		t.Title += fmt.Sprintf(" (%s): the comparison is partial", c.Reason)
	}
	if c.RestsOn != "" {
		t.Title += fmt.Sprintf(", if %s is sound", c.RestsOn)
	}
	var ofReference int64
	for _, p := range c.Invariants {
		if p.Name == c.Reference {
			ofReference = p.Pruned
		}
	}
	for _, p := range c.Invariants {
		t.Add(p.Name, p.Tested, p.Pruned, p.Shared, table.Percent(p.Shared, ofReference), table.Number(p.Seconds))
		t.Notes = append(t.Notes, p.Name+": "+cmp.Or(p.Definition, "your own")+".")
		if p.Undecided > 0 {
			t.Notes = append(t.Notes, fmt.Sprintf("%s could not decide %s, which it kept.", p.Name, count(p.Undecided, "marking")))
		}
		if p.Unconfirmed > 0 {
			t.Notes = append(t.Notes, fmt.Sprintf("%s alone pruned %s that auto could not decide within --budget.", p.Name, count(p.Unconfirmed, "marking")))
		}
	}
	t.Notes = append(t.Notes, fmt.Sprintf("shared: pruned by %s too. ratio: shared, over the %d that %[1]s prunes.", c.Reference, ofReference))
	switch {
	case c.FirstTest == "refuted":
		t.Notes = append(t.Notes, "The paper's measure: its first test refutes the targets, so it counts nothing.")
	case c.Measure == "published":
		t.Notes = append(t.Notes, "The paper's measure: no target counts, and a marking counts in each round.")
	default:
		t.Notes = append(t.Notes, "Each distinct marking counts once, the targets too; --published counts as the paper did.")
	}
	return t
}

// Write renders the comparison, and its rounds if it has kept them.
func (c Comparison) Write(w io.Writer) error {
	for _, t := range []table.Table{c.totals(), c.rounds(), c.differences()} {
		if len(t.Rows) == 0 {
			continue
		}
		if err := t.Write(w, "text"); err != nil {
			return err
		}
	}
	return nil
}

func (c Comparison) rounds() table.Table {
	t := table.Table{Title: "Pruned in each round (round 0 is the targets)", Columns: table.Columns("#round", "#tested")}
	for _, p := range c.Invariants {
		t.Columns = append(t.Columns, table.Column{Name: p.Name, Numeric: true})
	}
	for _, r := range c.Rounds {
		row := []any{r.Round, r.Tested}
		for _, p := range c.Invariants {
			row = append(row, r.Pruned[p.Name])
		}
		t.Add(row...)
	}
	return t
}

func (c Comparison) differences() table.Table {
	t := table.Table{Title: "They differ on " + count(c.Differing, "marking"), Columns: table.Columns("#round", "~marking", "~pruned by", "~kept by")}
	for _, d := range c.Differences {
		var entries []string
		for _, place := range slices.Sorted(maps.Keys(d.Marking)) {
			entries = append(entries, fmt.Sprintf("%s=%d", place, d.Marking[place]))
		}
		t.Add(d.Round, strings.Join(entries, ", "), strings.Join(d.PrunedBy, ", "), strings.Join(d.KeptBy, ", "))
	}
	if int64(len(c.Differences)) < c.Differing {
		t.Notes = []string{fmt.Sprintf("These are the first %d; --differences shows more.", len(c.Differences))}
	}
	return t
}

// A Membership is one line of the answer of "pcover member".
type Membership struct {
	Invariant  string `json:"invariant"`
	Definition string `json:"definition"`
	SHA256     string `json:"sha256,omitempty"` // of a plugin
	// Contains is nil if a limit ended the test, or the solver gave up.
	Contains *bool `json:"contains"`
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
	for _, inv := range plugins {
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
		m.Invariants = append(m.Invariants, Membership{Invariant: name, Definition: definition, SHA256: Hashes(plugins)[name]})
	}
	return m, nil
}

// Write renders the answer as a table.
func (m Memberships) Write(w io.Writer) error {
	t := table.Table{Columns: table.Columns("invariant", "contains it", "~definition")}
	for _, line := range m.Invariants {
		answer := "unknown"
		if line.Contains != nil {
			answer = map[bool]string{true: "yes", false: "no"}[*line.Contains]
		}
		t.Add(line.Invariant, answer, line.Definition)
	}
	return t.Write(w, "text")
}
