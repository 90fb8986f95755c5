package report

import (
	"cmp"
	"slices"

	"github.com/pcover/pcover/internal/system/table"
)

func timeTable(d *Data) *reportTable {
	t := newTable("time", "Total time")
	t.Caption = table.Words("Seconds on the common instances, which all tools decide; and on all, with the limit for each that is not decided.")
	noteTimes(d, t)
	t.Note("The ratio against the fastest is that of the totals, and the median is of the ratios on each instance.")
	t.Notes = append(t.Notes, solverNote(d.solvers))
	rivals, smaller := d.rivals()
	if len(rivals) == 0 {
		return t
	}
	if len(smaller) > 0 {
		t.Note("From a smaller campaign, and so not counted for the common instances: %s.", listOf(smaller))
	}
	common := d.common()
	fastest := slices.MinFunc(only(d.solvers, func(tool *toolRuns) bool { return tool.decidesAll(common) }), func(a, b *toolRuns) int {
		return cmp.Compare(a.total(common).median, b.total(common).median)
	})
	for _, tool := range slices.Concat(rivals, smaller) {
		if len(t.Rows) == len(rivals) {
			t.Rule()
		}
		onCommon, againstFastest, median := absent(), absent(), absent()
		if tool.decidesAll(common) {
			onCommon = tool.total(common).cell()
			againstFastest = ratio(onCommon.Value, fastest.total(common).median)
			median = medianRatio(tool, fastest, common)
		}
		n := tool.tally(d.instances)
		row := t.AddRow()
		row.Label("tool", tool.shown)
		row.Int("run", n.run)
		row.Number("decided", counted(d.decidedBy(tool)))
		row.Number("time on common", onCommon)
		row.Number("against fastest", againstFastest)
		row.Number("time on all", tool.total(d.instances).cell())
		row.Number("peak MiB", mebibytes(n.peak))
		row.Number("common", counted(common))
		row.Number("median ratio", median)
	}
	t.CSV = t.Without("common", "median ratio")
	t.Show("tool", "run", "decided", "common", "time on common", "against fastest", "median ratio", "time on all", "peak MiB")
	table.MarkBest(t.Down("time on common", 0), table.Least)
	// Totals over different instances have no best.
	given := each(rivals, func(tool *toolRuns) int { return tool.tally(d.instances).run })
	if slices.Min(given) == slices.Max(given) {
		table.MarkBest(t.Down("decided", 0)[:len(rivals)], table.Most)
		table.MarkBest(t.Down("time on all", 0)[:len(rivals)], table.Least)
		table.MarkBest(t.Down("peak MiB", 0)[:len(rivals)], table.Least)
	}
	return t
}

func mebibytes(n int64) table.Cell {
	if n == 0 {
		return absent()
	}
	return table.Int((n + 1<<20 - 1) >> 20)
}
