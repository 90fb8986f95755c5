package present

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/methods"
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

func (c Comparison) title() string {
	title := fmt.Sprintf("%s: %s", c.File, c.Verdict)
	if c.Replayed {
		title = c.File + ": replayed"
	}
	switch {
	case c.Bounded:
		title += fmt.Sprintf(" after the first %s", count(c.MaxCandidates, "candidate"))
	case c.Partial:
		title += fmt.Sprintf(" (%s): the comparison is partial", c.Reason)
	case c.RestsOn != "":
		title += fmt.Sprintf(", if %s is sound", c.RestsOn)
	}
	return title
}

func (c Comparison) totals() table.Table {
	t := table.Table{Title: c.title(), Columns: table.Columns("invariant", "#tested", "#pruned", "#shared", "#ratio", "#seconds")}
	var ofReference int64
	for _, p := range c.Invariants {
		if p.Name == c.Reference {
			ofReference = p.Pruned
		}
	}
	for _, p := range c.Invariants {
		t.Add(p.Name, p.Tested, p.Pruned, p.Shared, table.Percent(p.Shared, ofReference), table.Number(p.Seconds))
		t.Notes = append(t.Notes, fmt.Sprintf("%s: %s. Decided by: %s.", p.Name, cmp.Or(p.Definition, "your own"), methods.Words(p.DecidedBy)))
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
		t.Notes = append(t.Notes, "Each distinct marking counts once, the targets too.")
	}
	if !c.Replayed {
		t.Notes = append(t.Notes, "seconds: wall time within the search. To compare costs, use --replay.")
	}
	return t
}

// costs has rows for a replay, and wherever a plugin's time would mislead if it were not split up.
func (c Comparison) costs() table.Table {
	t := table.Table{Title: "Cost, in wall time within the search",
		Columns: table.Columns("invariant", "~decided by", "#building (ms)", "#testing (ms)", "?pipe (ms)", "#µs a test")}
	if c.Replayed {
		t.Title = "Cost, in CPU time, each invariant alone"
	}
	if slices.ContainsFunc(c.Invariants, func(p engine.Pruning) bool { return p.PipeSeconds > 0 }) {
		t.Notes = []string{"pipe: pcover's side of talking to a plugin. It is not in the other columns."}
	} else if !c.Replayed {
		return t
	}
	for _, p := range c.Invariants {
		if p.Tested > 0 {
			testing := max(p.Seconds-p.BuildSeconds-p.PipeSeconds, 0)
			t.Add(p.Name, methods.Words(p.DecidedBy), table.Number(1e3*p.BuildSeconds), table.Number(1e3*testing),
				table.NumberOrDash(1e3*p.PipeSeconds), table.Number(1e6*testing/float64(p.Tested)))
		}
	}
	return t
}

// Write renders the comparison, and its rounds if it has kept them.
func (c Comparison) Write(w io.Writer) error {
	if len(c.Invariants) == 0 { // A limit came while the input was read.
		_, err := fmt.Fprintln(w, table.Printable(c.title()))
		return err
	}
	for _, t := range []table.Table{c.totals(), c.costs(), c.rounds(), c.differences()} {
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
