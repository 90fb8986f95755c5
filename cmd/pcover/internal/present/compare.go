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
	t := table.Table{Title: c.title()}
	var ofReference int64
	for _, p := range c.Invariants {
		if p.Name == c.Reference {
			ofReference = p.Pruned
		}
	}
	for _, p := range c.Invariants {
		row := t.AddRow()
		row.Label("invariant", table.Words(p.Name))
		row.Number("tested", table.Int(p.Tested))
		row.Number("pruned", table.Int(p.Pruned))
		row.Number("shared", table.Int(p.Shared))
		row.Number("ratio", table.Percent(p.Shared, p.Shared+c.Beyond[c.Reference][p.Name]))
		row.Number("seconds", table.Number(p.Seconds))
		t.Note("%s: %s. Decided by: %s.", p.Name, cmp.Or(p.Definition, "your own"), methods.Words(p.DecidedBy))
		if p.Undecided > 0 {
			t.Note("%s could not decide %s, which it kept.", p.Name, count(p.Undecided, "marking"))
		}
		if p.Unconfirmed > 0 {
			t.Note("%s alone pruned %s that auto could not decide within --budget.", p.Name, count(p.Unconfirmed, "marking"))
		}
	}
	t.Note("shared: pruned by %s too. ratio: shared, over the %d that %s prunes.", c.Reference, ofReference, c.Reference)
	if c.Sample > 0 {
		t.Note("The row of exact counts only a uniform sample of the candidates, drawn with the seed %d.", c.Seed)
	}
	switch {
	case c.FirstTest == "refuted":
		t.Note("The paper's measure: its first test refutes the targets, so it counts nothing.")
	case c.Measure == "published":
		t.Note("The paper's measure: no target counts, and a marking counts in each round.")
	default:
		t.Note("Each distinct marking counts once, the targets too.")
	}
	if !c.Replayed {
		t.Note("seconds: wall time within the search. To compare costs, use --replay.")
	}
	return t
}

// costs has rows for a replay, and wherever a plugin's time would mislead if it were not split up.
func (c Comparison) costs() table.Table {
	t := table.Table{Title: "Cost, in wall time within the search"}
	if c.Replayed {
		t.Title = "Cost, in CPU time, each invariant alone"
	}
	if slices.ContainsFunc(c.Invariants, func(p engine.Pruning) bool { return p.PipeSeconds > 0 }) {
		t.Note("pipe: pcover's side of talking to a plugin. It is not in the other columns.")
	} else if !c.Replayed {
		return t
	}
	for _, p := range c.Invariants {
		if p.Tested > 0 {
			testing := max(p.Seconds-p.BuildSeconds-p.PipeSeconds, 0)
			row := t.AddRow()
			row.Label("invariant", table.Words(p.Name))
			row.Words("decided by", methods.Words(p.DecidedBy)).Wrap()
			row.Number("building (ms)", table.Number(1e3*p.BuildSeconds))
			row.Number("testing (ms)", table.Number(1e3*testing))
			row.Number("pipe (ms)", table.NumberOrDash(1e3*p.PipeSeconds)).Optional()
			row.Number("µs a test", table.Number(1e6*testing/float64(p.Tested)))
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
	for _, t := range []table.Table{c.totals(), c.costs(), c.depths(), c.rounds(), c.differences(), c.smallest()} {
		if len(t.Rows) == 0 {
			continue
		}
		if err := t.Write(w, "text"); err != nil {
			return err
		}
	}
	return nil
}

// depths has rows only if exact has judged the candidates.
func (c Comparison) depths() table.Table {
	t := table.Table{Title: "Precision among the first candidates"}
	for _, d := range c.Depths {
		if d.Judged == 0 {
			continue
		}
		row := t.AddRow()
		row.Label("first", table.Textf("%d", d.Candidates))
		row.Number("judged", table.Int(d.Judged))
		row.Number("undecided", table.Int(d.Undecided)).Optional()
		row.Number("uncoverable", table.Int(d.Uncoverable))
		for _, p := range c.Invariants {
			if p.Name != "exact" {
				row.Number("precision of "+p.Name, table.Percent(d.Shared[p.Name], d.Uncoverable)).Named(table.Words(p.Name))
			}
		}
	}
	t.Note("Each share is of the candidates that exact has judged and found uncoverable.")
	return t
}

func (c Comparison) rounds() table.Table {
	t := table.Table{Title: "Pruned in each round (round 0 is the targets)"}
	for _, r := range c.Rounds {
		row := t.AddRow()
		row.Number("round", table.Int(r.Round))
		row.Number("tested", table.Int(r.Tested))
		for _, p := range c.Invariants {
			if pruned, counted := r.Pruned[p.Name]; counted {
				row.Number("pruned by "+p.Name, table.Int(pruned)).Named(table.Words(p.Name))
			}
		}
	}
	return t
}

func (c Comparison) differences() table.Table {
	t := table.Table{Title: "They differ on " + count(c.Differing, "marking")}
	for _, d := range c.Differences {
		row := t.AddRow()
		row.Number("round", table.Int(d.Round))
		row.Words("marking", listOf(d.Marking, "%s=%d", ", ")).Wrap()
		row.Words("pruned by", strings.Join(d.PrunedBy, ", ")).Wrap()
		row.Words("kept by", strings.Join(d.KeptBy, ", ")).Wrap()
		if len(d.Why) > 0 {
			row.Words("why", listOf(d.Why, "%s: %s", "; ")).Wrap()
		}
	}
	if int64(len(c.Differences)) < c.Differing {
		t.Note("These are the first %d; --differences shows more.", len(c.Differences))
	}
	return t
}

func (c Comparison) smallest() table.Table {
	t := table.Table{Title: "The smallest markings that only one of two prunes"}
	for _, pruner := range c.Invariants {
		for _, keeper := range c.Invariants {
			for _, example := range c.Smallest[pruner.Name][keeper.Name] {
				row := t.AddRow()
				row.Words("pruned by", pruner.Name)
				row.Words("kept by", keeper.Name)
				row.Words("marking", listOf(example.Marking, "%s=%d", ", ")).Wrap()
				if example.Why != "" {
					row.Words("why", example.Why).Wrap()
				}
			}
		}
	}
	return t
}

// listOf writes each name and its value in a format, in the order of the names.
func listOf[V any](values map[string]V, format, separator string) string {
	var entries []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		entries = append(entries, fmt.Sprintf(format, name, values[name]))
	}
	return strings.Join(entries, separator)
}
