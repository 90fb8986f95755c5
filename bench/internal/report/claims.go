package report

import (
	"fmt"
	"slices"

	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/system/table"
)

// A claim is one of the paper's, with what was measured. The first of a group is the paper's own
// statement, and the others are the details that it gives.
type claim struct {
	group, words, published string
	measured, holds, note   table.Text
}

// claimsOf measures the claims on the presets or, with the suffix "-original", on the original programs.
// It leaves out those that need a tool which was not run.
func claimsOf(d *Data, suffix string) (claims []claim) {
	qcover, pp, icover := d.solver("qcover"+suffix), d.solver("qcover-pp"+suffix), d.solver("icover"+suffix)
	if qcover == nil || icover == nil {
		return nil
	}
	tools := only([]*toolRuns{qcover, pp, icover}, func(tool *toolRuns) bool { return tool != nil })
	given := where(d.instances, (*repeats).attempted, tools...)
	solved := where(given, (*repeats).decided, qcover)
	add := func(group string, details ...claim) {
		for _, c := range details {
			c.group = group
			claims = append(claims, c)
		}
	}
	const more, half, impact, prunes = "ICover decides more", "It takes half the time", "Pre-processing has a major impact", "I_S prunes as much as I_C"
	q, i := qcover.tally(given), icover.tally(given)
	add(more, countClaim("ICover decides more than QCover", "144 against 143", i.decided(), q.decided()))
	add(more, countClaim("ICover decides more coverable than QCover", "38 against 37", i.coverable, q.coverable))
	if pp != nil {
		add(more, countClaim("QCover/Pp decides more uncoverable than ICover", "107 against 106", pp.tally(given).uncoverable, i.uncoverable))
	}
	add(half, timeClaim("ICover takes half of QCover's time, or less", "5162 s / 10318 s = 0.50", icover, qcover, solved, 0.6))
	if pp != nil {
		add(half, timeClaim("ICover is faster than QCover/Pp", "5162 s / 6479 s = 0.80", icover, pp, solved, 0.9))
		add(impact, impactClaim(qcover.total(solved).median, pp.total(solved).median, icover.total(solved).median))
		add(impact, timeClaim("QCover/Pp is faster than QCover", "6479 s / 10318 s = 0.63", pp, qcover, solved, 0.9))
	}
	if suffix == "" { // The original programs give no counts.
		add(impact, remainderClaims(d)...)
		add(prunes, pruningClaim(d)...)
		add(prunes, costClaim(d)...)
	}
	return claims
}

func holds(condition bool) table.Text {
	if condition {
		return table.Words("yes")
	}
	return table.Words("no")
}

func countClaim(words, published string, a, b int) claim {
	c := claim{words: words, published: published, measured: table.Textf("%d against %d", a, b), holds: holds(a > b)}
	if a == b {
		c.holds = table.Words("level")
	}
	return c
}

// timeClaim is that a takes at most a share of b's time. A few instances can make a total, so people also see the median.
func timeClaim(words, published string, a, b *toolRuns, instances []*instance, atMost float64) claim {
	timeA, timeB := a.total(instances).median, b.total(instances).median
	totals := timeRatio(timeA, timeB)
	measured := table.Reworded(totals, table.Textf("%s (median %s)", totals, brief(medianRatio(a, b, instances).Value)))
	return claim{words: words, published: published, measured: measured, holds: compareTimes(timeA, timeB, atMost)}
}

func timeRatio(a, b float64) string {
	text := fmt.Sprintf("%s s / %s s", table.Number(a).Text, table.Number(b).Text)
	if b > 0 {
		text += fmt.Sprintf(" = %.2f", a/b)
	}
	return text
}

// tooShort is the total, in seconds, below which the start of the process decides a ratio.
const tooShort = 2

func compareTimes(a, b, atMost float64) table.Text {
	switch {
	case max(a, b) < tooShort:
		return table.Words("too short")
	case a > 0.9*b && a < 1.1*b:
		return table.Words("level")
	}
	return holds(a <= atMost*b)
}

// impactClaim asks how much of the time that ICover saves on QCover is saved by pre-processing alone.
func impactClaim(qcover, pp, icover float64) claim {
	c := claim{words: "Pre-processing alone saves most of the time that ICover saves", published: "74%"}
	switch {
	case qcover < tooShort:
		c.measured, c.holds = table.Dash().Text, table.Words("too short")
	case icover > 0.9*qcover:
		c.measured, c.holds = table.Words("ICover saves next to none"), table.Words("n/a")
	default:
		share := (qcover - pp) / (qcover - icover)
		c.measured, c.holds = table.Textf("%.0f%%", 100*share), holds(share > 0.5)
	}
	return c
}

func remainderClaims(d *Data) (claims []claim) {
	tool := signReducer(d)
	if tool == nil {
		return nil
	}
	for part, published := range []float64{2.5, 4} {
		noun := []netPart{places, transitions}[part]
		all := remaindersOf(d, tool, noun)
		if all.emptied() == len(all) {
			continue
		}
		least := all[all.emptied()].inFull()
		c := claim{words: "Pre-processing can leave few " + string(noun), published: fmt.Sprintf("%g%%", published), measured: least.Text, holds: holds(least.Value <= published+1)}
		if all.emptied() > 0 && noun == places {
			c.note = table.Textf("The least shares pass over %s of which nothing is left.", table.Count(all.emptied(), "instance"))
		}
		claims = append(claims, c)
	}
	if all := remaindersOf(d, tool, transitions); len(all) > 0 {
		kept := table.Percent(int64(all.whole()), int64(len(all)))
		claims = append(claims, claim{words: "Half the nets keep every transition", published: "half",
			measured: table.Textf("%d of %d (%s)", all.whole(), len(all), kept.Text), holds: holds(kept.Value >= 40 && kept.Value <= 60)})
	}
	return claims
}

// costClaim needs both invariants in Z3, on the same candidates. It holds only if it does for
// the slowest repeats of I_S against the quickest of I_C.
func costClaim(d *Data) []claim {
	k := slices.IndexFunc(d.experiments, func(e experiment) bool { return e.isInZ3() && e.replayed })
	if k < 0 {
		return nil
	}
	searches := d.experiments[k].searches()
	is, ic := costOf(searches, "is-z3", inReplays), costOf(searches, "ic-z3", inReplays)
	return []claim{{
		words: "I_S is cheaper to test than I_C, both in Z3", published: "cheaper",
		measured: table.Words(timeRatio(is.total.median, ic.total.median)),
		holds:    compareTimes(is.total.most, ic.total.least, 0.9),
		note:     table.Textf("The costs are those of building and of %s, in replays on %s.", table.Count(is.tested, "test"), table.Count(is.searches, "instance")),
	}}
}

// pruningClaim needs the paper's own measure. The count of distinct markings has a
// point for each target that is refuted at once, and most of those are at 100%.
func pruningClaim(d *Data) []claim {
	c := claim{words: "I_S prunes all that I_C prunes, on most instances", published: "most"}
	comparisons := each(d.comparers, func(tool *toolRuns) comparison { return comparisonOf(d, tool) }) // whichever invariants the view shows
	i := slices.IndexFunc(comparisons, func(m comparison) bool { return m.published && slices.Contains(m.all, "is") })
	if len(comparisons) == 0 {
		return nil
	}
	if i < 0 {
		c.measured, c.holds = table.Words("not measured"), absent().Text
		c.note = table.Words("The claim on pruning needs their measure, which the tool compare-published takes.")
		return []claim{c}
	}
	m := comparisons[i]
	partial := only(m.searches, isPartial)
	all, cut := poolOf(m.searches, "is"), poolOf(partial, "is")
	// A partial search that is at 100% so far might not stay there, and one that has no ratio
	// yet, or no counts, might end either way. One that is below 100% stays below.
	sure := all.perfect - cut.perfect
	open := int64(len(partial)+len(m.failed)) - cut.defined
	c.measured, c.holds = table.Textf("on %d of %d", all.perfect, all.defined), reworded("partial", "open")
	if cut.defined > 0 {
		c.measured = table.Textf("%s (%d of %d in complete searches)", c.measured, sure, all.defined-cut.defined)
	}
	if open > 0 {
		c.measured = table.Textf("%s; %d more cut short with no ratio", c.measured, open)
	}
	switch {
	case all.defined == 0:
		c.measured, c.holds = view.Symbols("I_C pruned nothing"), table.Words("n/a")
	case 2*sure > all.defined+open:
		c.holds = holds(true)
	case 2*(all.perfect+open) <= all.defined+open:
		c.holds = holds(false)
	}
	c.note = view.Symbols(fmt.Sprintf("The claim on pruning is by their measure, on the instances where I_C prunes anything in it. "+
		"A limit cut %d of the %d comparisons short; \"open\" means that the claim depends on how those would end.", len(partial), len(m.searches)))
	return []claim{c}
}
