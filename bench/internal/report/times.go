package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// A tally counts the outcomes of one tool.
type tally struct {
	run, coverable, uncoverable, proved int
	timeout, memory, failed, wrong      int
	peak                                int64
}

func (t tally) decided() int { return t.coverable + t.uncoverable }

func (c *column) tally(instances []*instance) tally {
	var t tally
	for _, i := range instances {
		cell := c.cells[i]
		if !cell.attempted() {
			continue
		}
		t.run++
		t.peak = max(t.peak, cell.peak)
		switch {
		case cell.decided() && cell.verdict == engine.Coverable:
			t.coverable++
		case cell.decided():
			t.uncoverable++
		case cell.outcome == result.Timeout:
			t.timeout++
		case cell.outcome == result.Memory:
			t.memory++
		case cell.outcome == result.Wrong:
			t.wrong++
		default:
			t.failed++
		}
		if cell.decided() && cell.proved {
			t.proved++
		}
	}
	return t
}

// total sums the times on the instances, with the limit for each that is open.
func (c *column) total(instances []*instance) spread {
	var sum spread
	for _, i := range instances {
		if c.cells[i].attempted() {
			sum.add(c.cells[i].seconds)
		}
	}
	return sum
}

// where returns the instances whose cells in all the columns pass the test.
func where(instances []*instance, test func(*cell) bool, columns ...*column) []*instance {
	return slices.DeleteFunc(slices.Clone(instances), func(i *instance) bool {
		return slices.ContainsFunc(columns, func(c *column) bool { return !test(c.cells[i]) })
	})
}

func (d *Data) decidedBy(columns ...*column) []*instance {
	return where(d.instances, (*cell).decided, columns...)
}

// timeNotes say what a time is.
func (d *Data) timeNotes() []string {
	notes := []string{"Times are seconds of user plus system time, for the whole process."}
	repeats, limits := 1, []string{}
	for _, c := range d.solvers {
		for _, cell := range c.cells {
			repeats = max(repeats, len(cell.runs))
		}
		if limit := fmt.Sprintf("%g s", c.limit); !slices.Contains(limits, limit) && !c.sample.FromScript() {
			limits = append(limits, limit)
		}
	}
	if len(limits) > 0 {
		notes[0] += " The limit is " + strings.Join(limits, " or ") + "."
	}
	if repeats > 1 {
		notes = append(notes, fmt.Sprintf("A time is the median of up to %d runs, with the least and the most in brackets; "+
			"a total adds up each of the three. An instance is decided if most of its runs decide it.", repeats))
	}
	return notes
}

func (d *Data) decidedTable() *table.Table {
	t := &table.Table{Name: "decided", Title: "Instances decided",
		Columns: table.Columns("suite/folder", "tool", "#run", "#decided", "#cov.", "#uncov.", "#proof checked", "#time out", "#memory out", "#failed", "#wrong"),
		Notes:   []string{"cov. and uncov. split the decided into coverable and uncoverable.", "failed: a crash, a refused input, or an end without a verdict."}}
	var names []string
	groups := map[string][]*instance{}
	for _, i := range d.instances {
		if groups[i.group()] == nil {
			names = append(names, i.group())
		}
		groups[i.group()] = append(groups[i.group()], i)
	}
	if len(names) > 30 { // A folder for each instance is no grouping.
		names, groups = nil, map[string][]*instance{}
	}
	if d.solver("icover") != nil || d.solver("qcover") != nil {
		t.Notes = append(t.Notes, "The paper's presets check their witnesses, and are timed without certificates.")
	}
	suites := map[string][]*instance{}
	for _, i := range d.instances {
		suites[i.Suite] = append(suites[i.Suite], i)
	}
	for _, i := range d.instances {
		if all := suites[i.Suite]; i == all[0] && len(groups[i.Suite]) < len(all) {
			names, groups[i.Suite+" (all)"] = append(names, i.Suite+" (all)"), all
		}
	}
	if len(suites) > 1 {
		names, groups["(all)"] = append(names, "(all)"), d.instances
	}
	for _, name := range names {
		for _, c := range d.solvers {
			if n := c.tally(groups[name]); n.run > 0 {
				t.Add(name, c.name, n.run, n.decided(), n.coverable, n.uncoverable, n.proved, n.timeout, n.memory, n.failed, n.wrong)
			}
		}
	}
	return t
}

func (d *Data) timeTable() *table.Table {
	common := d.decidedBy(d.solvers...)
	t := &table.Table{Name: "time", Title: "Total time",
		Columns: table.Columns("tool", "#run", "#decided", "#time on common", "#against fastest", "#time on all", "#peak MiB"),
		Notes: append(d.timeNotes(),
			fmt.Sprintf("common: the instances that every tool decides (%d), so no timeout is in that total.", len(common)),
			"all: every instance that the tool ran, with the limit counted for each that it did not decide.")}
	fastest := math.Inf(1)
	for _, c := range d.solvers {
		fastest = min(fastest, c.total(common).median)
	}
	for _, c := range d.solvers {
		n, onCommon := c.tally(d.instances), c.total(common)
		t.Add(c.name, n.run, n.decided(), onCommon.cell(), ratio(onCommon.median, fastest), c.total(d.instances).cell(), mebibytes(n.peak))
	}
	return t
}

func ratio(a, b float64) any {
	switch {
	case a == 0 || b == 0:
		return "n/a"
	case a/b < 0.1:
		return table.Cell{Text: fmt.Sprintf("1/%.0f", b/a), Value: a / b}
	}
	return table.Number(a / b)
}

func mebibytes(n int64) any {
	if n == 0 {
		return "n/a"
	}
	return (n + 1<<20 - 1) >> 20
}

func (d *Data) pairsTable() *table.Table {
	t := &table.Table{Name: "pairwise", Title: "Tools two by two",
		Columns: table.Columns("A", "B", "#both decide", "#only A", "#only B", "#time of A", "#time of B", "#A/B"),
		Notes:   append(d.timeNotes(), "The times are on the instances that both decide, so no timeout is in them. Instances that only one was given are left out.")}
	for k, a := range d.solvers {
		for _, b := range d.solvers[k+1:] {
			both, given := d.decidedBy(a, b), where(d.instances, (*cell).attempted, a, b)
			timeA, timeB := a.total(both), b.total(both)
			t.Add(a.name, b.name, len(both), a.tally(given).decided()-len(both), b.tally(given).decided()-len(both),
				timeA.cell(), timeB.cell(), ratio(timeA.median, timeB.median))
		}
	}
	return t
}

func (d *Data) instanceTable() *table.Table {
	t := &table.Table{Name: "instances", Title: "Time for each instance", Columns: table.Columns("~instance", "verdict"),
		Notes: append(d.timeNotes(), "† marks a verdict whose proof was checked.")}
	for _, c := range d.solvers {
		t.Columns = append(t.Columns, table.Column{Name: c.name, Numeric: true})
	}
	for _, i := range d.instances {
		row, verdict := []any{i.label, ""}, i.truth
		for _, c := range d.solvers {
			switch cell := c.cells[i]; {
			case cell == nil:
				row = append(row, "not run")
			case cell.outcome == result.Wrong:
				row = append(row, "WRONG")
			case !cell.decided():
				row = append(row, cell.outcome)
			default:
				seconds := cell.seconds.cell()
				if cell.proved {
					seconds.Text = "†" + seconds.Text
				}
				if row, verdict = append(row, seconds), cmp.Or(verdict, cell.verdict); verdict != cell.verdict {
					verdict = "DISPUTED"
				}
			}
		}
		row[1] = cmp.Or(verdict, engine.Unknown)
		if len(d.solvers) > 0 {
			t.Add(row...)
		}
	}
	return t
}

func (d *Data) setupTable() *table.Table {
	t := &table.Table{Name: "setup", Title: "What was run", Columns: table.Columns("tool", "~command")}
	note := func(format string, args ...any) {
		if text := fmt.Sprintf(format, args...); !slices.Contains(t.Notes, text) {
			t.Notes = append(t.Notes, text)
		}
	}
	for _, c := range d.columns() {
		if t.Add(c.name, cmp.Or(c.sample.Tool.String(), "(from a script's log)")); c.sample.FromScript() {
			continue
		}
		m := c.sample.Machine
		note("Limits: %v.", c.sample.Limits)
		note("pcover: %v.", c.sample.Build)
		note("Machine: %s, %d cores, --jobs %d.", m.CPU, m.Cores, m.Jobs)
	}
	return t
}

// runTable has every run with plain numbers, for a spreadsheet or a script.
func (d *Data) runTable() *table.Table {
	t := &table.Table{Name: "runs", Title: "Every run", Columns: table.Columns("suite", "~instance", "tool", "#repeat", "outcome", "verdict",
		"proof_checked", "#cpu_seconds", "#wall_seconds", "#peak_bytes", "#tested", "#pruned", "#basis", "host")}
	columns := d.columns()
	for _, i := range d.instances {
		for _, c := range columns {
			for k, r := range c.cells[i].all() {
				counters, outcome := []any{"", "", ""}, r.Outcome
				if r.Check != nil {
					counters = []any{r.Check.Counters.Tested, r.Check.Counters.Pruned, r.Check.Counters.Basis}
				}
				if r.Verdict != "" && r.Verdict != cmp.Or(i.truth, r.Verdict) {
					outcome = result.Wrong
				}
				t.Add(slices.Concat([]any{i.Suite, i.Name, c.name, k + 1, outcome, r.Verdict, r.ProofChecked, r.CPU, r.Wall, r.PeakMemory},
					counters, []any{r.Machine.Host})...)
			}
		}
	}
	return t
}
