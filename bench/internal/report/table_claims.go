package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/system/table"
)

// paperLimit is the paper's limit on CPU time, in seconds.
const paperLimit = 2000

// claimsTable sets the paper's claims beside what was measured. It has no rows
// unless the paper's three tools were all run.
func claimsTable(d *Data) *reportTable {
	t := newTable("claims", "The claims of Geffroy, Leroux and Sutre")
	if !hasClaims(d) {
		return t
	}
	qcover, pp, icover := d.solver("qcover"), d.solver("qcover-pp"), d.solver("icover")
	given := where(d.instances, (*repeats).attempted, qcover, pp, icover)
	q, p, i := qcover.tally(given), pp.tally(given), icover.tally(given)
	more := func(claim, published string, a, b int) {
		addClaim(t, claim, published, fmt.Sprintf("%d against %d", a, b), compareCounts(a, b))
	}
	more("ICover decides more than QCover", "144 against 143", i.decided(), q.decided())
	more("ICover decides more coverable than QCover", "38 against 37", i.coverable, q.coverable)
	more("QCover/Pp decides more uncoverable than ICover", "107 against 106", p.uncoverable, i.uncoverable)

	t.Rule()
	solved := where(given, (*repeats).decided, qcover)
	faster := func(claim, published string, a, b *toolRuns, atMost float64) {
		timeA, timeB := a.total(solved).median, b.total(solved).median
		addClaim(t, claim, published, timeRatio(timeA, timeB), compareTimes(timeA, timeB, atMost))
	}
	faster("ICover takes half of QCover's time, or less", "5162 s / 10318 s = 0.50", icover, qcover, 0.6)
	faster("QCover/Pp is faster than QCover", "6479 s / 10318 s = 0.63", pp, qcover, 0.9)
	faster("ICover is faster than QCover/Pp", "5162 s / 6479 s = 0.80", icover, pp, 0.9)
	t.Rule()
	preprocessingClaims(d, t)
	t.Caption = table.Words(strings.Join(departures(given, qcover), " ") + " The tools are pcover's presets, not the original programs.")
	t.Note("Times are on the %d instances that QCover decides, with the limit counted where the other tool does not.", len(solved))
	t.Note("A ratio of times counts as half up to 0.6, as faster up to 0.9, and as level up to 1.1; totals below 2 s are too short to tell.")
	t.Note("A share counts as few up to one point above the published one, and as half from 40%% to 60%%.")
	t.Rule()
	costClaim(d, t)
	pruningClaim(d, t)
	return t
}

func addClaim(t *reportTable, claim, published, measured string, holds table.Text) {
	row := t.AddRow()
	row.Label("claim", view.Symbols(claim)).Wrap()
	row.Words("published", published).Wrap()
	row.Text("measured here", view.Symbols(measured)).Wrap()
	row.Text("holds", holds).Wrap()
}

func hasClaims(d *Data) bool {
	return d.solver("qcover") != nil && d.solver("qcover-pp") != nil && d.solver("icover") != nil
}

// costClaim needs both invariants in Z3, on the same candidates. It holds only if it does for
// the slowest repeats of I_S against the quickest of I_C.
func costClaim(d *Data, t *reportTable) {
	experiments := d.experiments
	k := slices.IndexFunc(experiments, func(e experiment) bool { return e.isInZ3() && e.isReplayed() })
	if k < 0 {
		return
	}
	is, ic := costOf(experiments[k].searches(), "is-z3", inReplays), costOf(experiments[k].searches(), "ic-z3", inReplays)
	addClaim(t, "I_S is cheaper to test than I_C, both in Z3", "cheaper", timeRatio(is.total.median, ic.total.median), compareTimes(is.total.most, ic.total.least, 0.9))
	t.Note("The costs are those of building and of %s, in replays on %s.", table.Count(is.tested, "test"), table.Count(is.searches, "instance"))
}

func timeRatio(a, b float64) string {
	text := fmt.Sprintf("%s s / %s s", table.Number(a).Text, table.Number(b).Text)
	if b > 0 {
		text += fmt.Sprintf(" = %.2f", a/b)
	}
	return text
}

func compareCounts(a, b int) table.Text {
	if a == b {
		return table.Words("level")
	}
	return holds(a > b)
}

func compareTimes(a, b, atMost float64) table.Text {
	switch {
	case max(a, b) < 2:
		return table.Words("too short")
	case a > 0.9*b && a < 1.1*b:
		return table.Words("level")
	}
	return holds(a <= atMost*b)
}

func holds(condition bool) table.Text {
	if condition {
		return table.Words("yes")
	}
	return table.Words("no")
}

func preprocessingClaims(d *Data, t *reportTable) {
	tool := signReducer(d)
	if tool == nil {
		return
	}
	p, tr := remaindersOf(d, tool, places), remaindersOf(d, tool, transitions)
	few := func(claim string, published float64, all remainders) {
		if some := all[all.emptied():]; len(some) > 0 {
			least := some[0].inFull()
			addClaim(t, claim, fmt.Sprintf("%g%%", published), least.Text.String(), holds(least.Value <= published+1))
		}
	}
	if n := p.emptied(); n > 0 {
		t.Note("The least shares pass over %s of which nothing is left.", table.Count(n, "instance"))
	}
	few("Pre-processing can leave few places", 2.5, p)
	few("Pre-processing can leave few transitions", 4, tr)
	if len(tr) == 0 {
		return
	}
	kept := table.Percent(int64(tr.whole()), int64(len(tr)))
	addClaim(t, "Half the nets keep every transition", "half", fmt.Sprintf("%d of %d (%s)", tr.whole(), len(tr), kept.Text), holds(kept.Value >= 40 && kept.Value <= 60))
}

// pruningClaim needs the paper's own measure. The count of distinct markings has a
// point for each target that is refuted at once, and most of those are at 100%.
func pruningClaim(d *Data, t *reportTable) {
	const claim = "I_S prunes all that I_C prunes, on most instances"
	var comparisons []comparison // whichever invariants the view shows
	for _, c := range d.comparers {
		comparisons = append(comparisons, comparisonOf(d, c))
	}
	i := slices.IndexFunc(comparisons, func(m comparison) bool { return m.published && slices.Contains(m.all, "is") })
	if i < 0 {
		if len(comparisons) > 0 {
			addClaim(t, claim, "most", "not measured", absent().Text)
			t.Note("The last claim needs the paper's measure, which the tool compare-published takes.")
		}
		return
	}
	m := comparisons[i]
	all, cut := poolOf(m.searches, "is"), poolOf(only(m.searches, isPartial), "is")
	// A partial search that is at 100% so far might not stay there, and one that has no ratio
	// yet, or no counts, might end either way. One that is below 100% stays below.
	sure, open := all.perfect-cut.perfect, int64(len(only(m.searches, isPartial))+len(m.failed))-cut.defined
	measured, verdict := fmt.Sprintf("on %d of %d", all.perfect, all.defined), reworded("partial", "open")
	if cut.defined > 0 {
		measured += fmt.Sprintf(" (%d of %d in complete searches)", sure, all.defined-cut.defined)
	}
	if open > 0 {
		measured += fmt.Sprintf("; %d more cut short with no ratio", open)
	}
	switch {
	case all.defined == 0:
		measured, verdict = "I_C pruned nothing", table.Words("n/a")
	case 2*sure > all.defined+open:
		verdict = holds(true)
	case 2*(all.perfect+open) <= all.defined+open:
		verdict = holds(false)
	}
	addClaim(t, claim, "most", measured, verdict)
	t.Notes = append(t.Notes, view.Symbols(fmt.Sprintf("The last claim is by the paper's measure, on the instances where I_C prunes anything in it. "+
		"A limit cut %d of the %d comparisons short; \"open\" means that the claim depends on how those would end.", len(only(m.searches, isPartial)), len(m.searches))))
}

// departures says where the experiment differs from the paper's.
func departures(instances []*instance, c *toolRuns) []string {
	verdicts, shared := suite.PaperVerdicts(), 0
	total := len(verdicts)
	for _, i := range instances {
		if verdicts[i.Name] != "" {
			shared++
			delete(verdicts, i.Name)
		}
	}
	notes := []string{fmt.Sprintf("The suite is their %d instances.", total)}
	switch others := len(instances) - shared; {
	case shared == 0:
		notes[0] = fmt.Sprintf("THIS IS NOT THEIR SUITE: it has %d other instances, so it neither confirms nor refutes them.", others)
	case others > 0:
		notes[0] = fmt.Sprintf("The suite has %d of their %d instances, and %s.", shared, total, table.Count(others, "other"))
	case shared < total:
		notes[0] = fmt.Sprintf("The suite has %d of their %d instances.", shared, total)
	}
	if c.limit != paperLimit {
		notes = append(notes, fmt.Sprintf("The limit is %g s, not their %d s.", c.limit, paperLimit))
	}
	return notes
}
