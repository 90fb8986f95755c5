package report

import (
	"slices"

	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
)

const inZ3Title = "Cost, with both invariants in Z3"

func costTable(d *Data, e experiment) *reportTable {
	t := newTable("cost", "Cost")
	if e.isInZ3() && len(e.shown) == 2 {
		t.Title = inZ3Title
	}
	t.Caption = table.Join(" ", e.costMethod(), e.repeatsNote())
	t.Notes = costNotes(e, e)
	t.Note("Helper processes count, and loading a library does not.")
	// Beside the claims, the cost to show is that of the paper's question.
	t.OnRequest = hasClaims(d) && !e.isInZ3() && slices.ContainsFunc(d.experiments, experiment.isInZ3)
	repeatsOf, piped, usesLP := e.timings(), false, false
	for _, suite := range e.suites() {
		part := e.on(suite)
		t.Rule()
		for _, name := range e.shown {
			c, method := costOf(part.searches(), name, repeatsOf), e.workloads[0].decidedBy(name)
			if c.tested == 0 {
				continue
			}
			piped = piped || c.pipe.median > 0
			usesLP = usesLP || methods.Has(method, methods.LP)
			row := t.AddRow()
			row.Label("suite", d.view.Instance(suite, "")).Optional()
			row.Label("invariant", d.view.Invariant(name))
			row.Words("decided by", methods.Words(method)).Wrap()
			row.Int("searches", c.searches)
			row.Number("tests", table.Int(c.tested))
			row.Number("building (ms a net)", c.perNet(c.building).cellOrDash())
			row.Number("testing (µs a test)", c.perTest(c.testing).cell())
			row.Number("pipe (µs a test)", table.NumberOrDash(c.perTest(c.pipe).median)).Optional()
			row.Number("testing, by workload", costRange(part, name, repeatsOf)).Optional()
			row.Number("seconds to build", table.NumberOrDash(c.building.median))
			row.Number("seconds to test", table.Number(c.testing.median))
		}
	}
	t.Hide("searches", "seconds to build", "seconds to test")
	if piped {
		t.Note("The pipe is pcover's side of talking to a plugin, and is not in the other columns.")
	}
	if slices.Contains(e.shown, "ic-z3") {
		t.Note("Where the targets are the only candidates, %s builds no formula, and all its time is testing.", d.view.Invariant("ic-z3"))
	}
	if usesLP {
		t.Note("A checked LP reuses its solutions, so its cost says nothing of the same set in Z3.")
	}
	return t
}

// costRange returns the least and the most that a test takes on one workload, if there are several.
func costRange(e experiment, name string, repeatsOf timings) table.Cell {
	var all []float64
	for _, m := range e.workloads {
		if c := costOf(m.searches, name, repeatsOf); c.tested > 0 {
			all = append(all, c.perTest(c.testing).median)
		}
	}
	if len(all) < 2 {
		return table.Dash()
	}
	return between(table.Number(slices.Min(all)), table.Number(slices.Max(all)))
}
