package report

import (
	"context"
	"slices"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/internal/system/table"
)

// catalog declares every table, under the reader's question that it answers. One that gets no rows
// from the results is left out.
func catalog() map[document.Topic][]builder {
	return map[document.Topic][]builder{
		document.Tools: {
			one(claimsTable), one(decidedTable), one(timeTable), one(searchTable), one(wholeTable),
			one(outcomesTable), one(rankingTable), one(pairwiseTable),
		},
		document.Invariants: {
			eachExperiment(workloadsTable), eachExperiment(precisionTable), eachExperiment(depthTable), eachComparison(pruningTable),
			eachExperiment(costTable), eachExperiment(beyondTable), eachExperiment(smallestTable),
		},
		document.Setup: {one(benchmarksTable), one(preprocessingTable), one(setupTable)},
		document.EachInstance: {
			one(instancesTable), one(wholeInstancesTable), eachComparison(pruningInstancesTable), one(preprocessingInstancesTable), one(runsTable),
		},
	}
}

// A builder makes the tables of one kind.
type builder func(*Data) []*reportTable

// A reportTable is a table that is being made.
type reportTable struct {
	document.Table
	// tools are those whose runs it rests on, and so whose warnings it carries. By default they are the timed ones.
	tools []*toolRuns
	// indivisible keeps a table whole under --by family, as it has its own rows for families or is about none.
	indivisible bool
}

func newTable(name, title string) *reportTable {
	t := &reportTable{}
	t.Name, t.Title = name, title
	return t
}

func one(build func(*Data) *reportTable) builder {
	return func(d *Data) []*reportTable { return []*reportTable{build(d)} }
}

// eachExperiment makes a table for each experiment, and says in its notes where the candidates came from.
func eachExperiment(build func(*Data, experiment) *reportTable) builder {
	return func(d *Data) (tables []*reportTable) {
		for _, e := range d.experiments {
			t := build(d, e)
			t.Name += e.suffix
			if e.suffix != "" && t.Title != inZ3Title {
				t.Title += " (" + e.workloads[0].tool.shown.String() + ")"
			}
			t.Stamp = stampOf(e.workloads...)
			t.Notes = append(t.Notes, workloadNote(d, e.workloads...), doubt(d, e.searches(), e.judged()...))
			t.tools = each(e.workloads, func(m comparison) *toolRuns { return m.tool })
			tables = append(tables, t)
		}
		return tables
	}
}

// eachComparison does the same for each comparison.
func eachComparison(build func(*Data, comparison) *reportTable) builder {
	return func(d *Data) (tables []*reportTable) {
		for _, m := range d.comparisons {
			t := build(d, m)
			t.Name += m.suffix
			if m.suffix != "" {
				t.Title += " (" + m.tool.shown.String() + ")"
			}
			t.Stamp = stampOf(m)
			t.Notes = append(t.Notes, m.countingNote(), workloadNote(d, m), doubt(d, m.searches, m.shown...))
			t.OnRequest = isSummedUp(d, m)
			t.tools = []*toolRuns{m.tool}
			tables = append(tables, t)
		}
		return tables
	}
}

// tablesOf returns every table that has rows.
func tablesOf(ctx context.Context, d *Data) (all []*document.Table, err error) {
	for topic := document.Tools; topic <= document.EachInstance; topic++ {
		for _, build := range catalog()[topic] {
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			tables := only(build(d), func(t *reportTable) bool { return len(t.Rows) > 0 })
			if d.view.By == "family" && topic != document.EachInstance {
				splitByFamily(d, build, only(tables, func(t *reportTable) bool { return !t.indivisible }))
			}
			for _, t := range tables {
				t.Topic = topic
				addWarnings(d, t)
				all = append(all, &t.Table)
			}
		}
	}
	return all, nil
}

// splitByFamily builds the tables again for each family, and puts those rows above the ones for all instances.
func splitByFamily(d *Data, build builder, tables []*reportTable) {
	if len(tables) == 0 {
		return
	}
	labels, parts := map[string][]table.Text{}, map[string][]*reportTable{}
	for _, family := range families(d) {
		for _, part := range build(d.on(family.instances)) {
			labels[part.Name] = append(labels[part.Name], family.shown)
			parts[part.Name] = append(parts[part.Name], part)
		}
	}
	for _, t := range tables {
		labels, parts := append(labels[t.Name], table.Words("all")), append(parts[t.Name], t)
		t.Stack("family", labels, each(parts, func(part *reportTable) *table.Table { return &part.Table.Table }))
		t.CSV, t.Totals = nil, 0
	}
}

func addWarnings(d *Data, t *reportTable) {
	const most = 6
	t.Stamp = joined("; ", d.stamp(), t.Stamp)
	t.Caption = table.Join(" ", t.Caption, d.selection())
	if t.tools == nil {
		t.tools = d.solvers
	}
	warnings := warningsOf(d, t.tools)
	for k, w := range warnings {
		if k == most-1 && len(warnings) > most {
			t.Note("The table setup has %d more warnings.", len(warnings)-k)
			break
		}
		t.Note("%s", w)
	}
	t.Notes = slices.DeleteFunc(t.Notes, func(note table.Text) bool { return len(note) == 0 })
}
