package present

import (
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

// Definition says what the invariant with this name is.
func Definition(name string) string {
	for _, info := range engine.Invariants() {
		if info.Name == name {
			return info.Description
		}
	}
	return ""
}

// Write renders the comparison, and its rounds if it has kept them.
func (c Comparison) Write(w io.Writer) error {
	title := fmt.Sprintf("%s: %s", c.File, c.Verdict)
	if c.Partial {
		title += fmt.Sprintf(" (%s): the comparison is partial", c.Reason)
	}
	totals := table.Table{Title: title, Columns: table.Columns("invariant", "#tested", "#pruned", "#ratio", "#seconds")}
	var ofReference int64
	for _, p := range c.Invariants {
		if p.Name == c.Reference {
			ofReference = p.Pruned
		}
	}
	for _, p := range c.Invariants {
		totals.Add(p.Name, p.Tested, p.Pruned, table.Percent(p.Shared, ofReference), table.Number(p.Seconds))
		totals.Notes = append(totals.Notes, p.Name+": "+Definition(p.Name)+".")
		if p.Undecided > 0 {
			totals.Notes = append(totals.Notes, fmt.Sprintf("%s could not decide %s, which it kept.", p.Name, count(p.Undecided, "marking")))
		}
	}
	totals.Notes = append(totals.Notes, fmt.Sprintf("ratio: the share of the distinct markings pruned by %s that it prunes too.", c.Reference))
	for _, t := range []table.Table{totals, c.rounds(), c.differences()} {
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
	t := table.Table{Title: "They differ on " + count(c.Differing, "marking"), Columns: table.Columns("#round", "marking", "pruned by", "kept by")}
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
	// Contains is nil if a limit ended the test, or the solver gave up.
	Contains *bool `json:"contains"`
}

// Memberships is the answer of "pcover member".
type Memberships struct {
	Version    int              `json:"version"`
	Marking    map[string]int64 `json:"marking"`
	Invariants []Membership     `json:"invariants"`
}

// Write renders the answer as a table.
func (m Memberships) Write(w io.Writer) error {
	t := table.Table{Columns: table.Columns("invariant", "contains it", "definition")}
	for _, line := range m.Invariants {
		answer := "unknown"
		if line.Contains != nil {
			answer = map[bool]string{true: "yes", false: "no"}[*line.Contains]
		}
		t.Add(line.Invariant, answer, line.Definition)
	}
	return t.Write(w, "text")
}
