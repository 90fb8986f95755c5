package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
)

// limitNote says within what a tool had to answer. A script's log does not give that.
func limitNote(d *Data) table.Text { return limitOf(d.solvers) }

func limitOf(tools []*toolRuns) table.Text {
	var limits []float64
	for _, tool := range tools {
		if !slices.Contains(limits, tool.limit) && !tool.sample.FromScript() {
			limits = append(limits, tool.limit)
		}
	}
	if len(limits) == 0 {
		return nil
	}
	inSeconds := func(limit float64) table.Text { return table.Textf("%g s", limit) }
	return table.Textf("The limit is %s of CPU time.", table.Join(" or ", each(limits, inSeconds)...))
}

// noteTimes says in a table's notes what a time is.
func noteTimes(d *Data, t *reportTable) {
	t.Note("Times are seconds of user plus system time, for the whole process.")
	t.Notes = append(t.Notes, limitNote(d))
	if most := mostRepeats(d); most > 1 {
		t.Note("A time is the median of up to %d runs, with the least and the most in brackets; "+
			"a total adds up each of the three. An instance is decided if most of its runs decide it.", most)
	}
}

func mostRepeats(d *Data) int {
	most := 1
	for _, tool := range d.solvers {
		for _, i := range d.instances {
			most = max(most, len(tool.on[i].all()))
		}
	}
	return most
}

// solversOf returns what decides I_S and I_C in the tools that have either.
func solversOf(tools []*toolRuns) []string {
	solvers := each(tools, func(tool *toolRuns) string { return tool.sample.Tool.Solver })
	slices.Sort(solvers)
	return slices.DeleteFunc(slices.Compact(solvers), func(solver string) bool { return solver == "" })
}

// solverNote warns that the tools differ in how their invariants are decided, if they do. That can
// matter more to their times than the invariants do.
func solverNote(tools []*toolRuns) table.Text {
	var used []string
	for _, tool := range tools {
		if method := cmp.Or(tool.sample.Tool.Solver, tool.method()); method != "" && !slices.Contains(used, method) {
			used = append(used, method)
		}
	}
	if len(used) < 2 {
		return nil
	}
	names := each(used, func(method string) table.Text { return table.Words(methods.Words(method)) })
	return table.Textf("The tools also differ in what decides their invariants: %s.", table.Join(", ", names...))
}

// ratio shows a/b. One below a tenth gets two significant digits, and is a fraction in CSV.
func ratio(a, b float64) table.Cell {
	switch {
	case a == 0 || b == 0:
		return absent()
	case a/b < 0.1:
		decimals := max(3, 1-int(math.Floor(math.Log10(a/b))))
		fraction := "1/" + strconv.FormatFloat(b/a, 'f', 0, 64)
		return table.Cell{Text: reworded(fraction, strconv.FormatFloat(a/b, 'f', decimals, 64)), Value: a / b}
	}
	return table.Number(a / b)
}
