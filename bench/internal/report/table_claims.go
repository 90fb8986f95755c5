package report

import (
	"fmt"
	"slices"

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
	t.indivisible = true
	if !hasClaims(d) {
		return t
	}
	t.OnRequest = !isPapersSuite(d)
	t.Caption = departures(d)
	t.Note("The presets are pcover's versions of the paper's tools, and the originals are their authors' programs.")
	t.Note("Times are on the instances that QCover decides, with the limit counted where the other tool does not.")
	t.Note("A ratio of total times counts as half up to 0.6, as faster up to 0.9, and as level up to 1.1; totals below 2 s are too short to tell.")
	t.Note("A share counts as few up to one point above the published one, and as half from 40%% to 60%%.")
	presets, originals := claimsOf(d, ""), claimsOf(d, "-original")
	for k, c := range presets {
		if k > 0 && c.group != presets[k-1].group {
			t.Rule()
		}
		row := t.AddRow()
		row.Label("group", view.Symbols(c.group)).Named(table.Words("the paper says")).Wrap()
		row.Label("claim", view.Symbols(c.words)).Named(reworded("claim", "in detail")).Wrap()
		row.Words("published", c.published).Wrap()
		row.Text("measured here", c.measured).Named(reworded("measured here", "the presets")).Wrap()
		row.Text("holds", scored(d, c))
		if i := slices.IndexFunc(originals, func(other claim) bool { return other.words == c.words }); i >= 0 {
			row.Text("the originals", originals[i].measured).Wrap()
			row.Text("holds for them", scored(d, originals[i])).Named(reworded("holds for them", "holds"))
		}
		if c.note != nil {
			t.Notes = append(t.Notes, c.note)
		}
	}
	t.CSV = t.Without("group")
	return t
}

func hasClaims(d *Data) bool {
	return d.solver("qcover") != nil && d.solver("qcover-pp") != nil && d.solver("icover") != nil
}

func scored(d *Data, c claim) table.Text {
	if !isPapersSuite(d) {
		return reworded("n/a", "not scored")
	}
	return c.holds
}

// papersInstances counts those of the paper's suite that the results have.
func papersInstances(d *Data) int {
	verdicts, names := suite.PaperVerdicts(), map[string]bool{}
	for _, i := range d.instances {
		if verdicts[i.Name] != "" {
			names[i.Name] = true
		}
	}
	return len(names)
}

// isPapersSuite reports whether all instances are the paper's. Other nets neither confirm nor refute it.
func isPapersSuite(d *Data) bool { return papersInstances(d) == len(d.instances) }

// departures says where the experiment differs from the paper's.
func departures(d *Data) table.Text {
	shared, total := papersInstances(d), len(suite.PaperVerdicts())
	if !isPapersSuite(d) {
		return table.Textf("THIS IS NOT THEIR SUITE: it has %s, so it neither confirms nor refutes them.", table.Count(len(d.instances)-shared, "other instance"))
	}
	limit := fmt.Sprintf("at their limit of %d s", paperLimit)
	if ours := d.solver("qcover").limit; ours != paperLimit {
		limit = fmt.Sprintf("at a limit of %g s, where they had %d s", ours, paperLimit)
	}
	return table.Textf("On %d of their %d instances, %s.", shared, total, limit)
}

// sayClaims gives the paper's four claims by the first detail of each. It gives no score, since they do not weigh alike.
func sayClaims(s *summary) {
	if !hasClaims(s.Data) || !isPapersSuite(s.Data) {
		return
	}
	presets, originals := claimsOf(s.Data, ""), claimsOf(s.Data, "-original")
	var answers []table.Text
	for k, c := range presets {
		if k > 0 && c.group == presets[k-1].group {
			continue
		}
		answer := table.Textf("%s: %s", view.Symbols(c.group), answerWithFlips(s.Data, c, ""))
		if i := slices.IndexFunc(originals, func(other claim) bool { return other.words == c.words }); i >= 0 {
			answer = table.Textf("%s (for the original programs: %s)", answer, answerWithFlips(s.Data, originals[i], "-original"))
		}
		answers = append(answers, answer)
	}
	s.say("claims", table.Textf("The paper's claims, for pcover's presets on %d of its %d instances. %s.",
		papersInstances(s.Data), len(suite.PaperVerdicts()), table.Join(". ", answers...)))
}

// answerWithFlips says whether a claim holds, and names each family without which it gets another answer.
// The suffix is that of claimsOf.
func answerWithFlips(d *Data, c claim, suffix string) table.Text {
	var flips []table.Text
	for _, family := range families(d) {
		rest := only(d.instances, func(i *instance) bool { return i.family != family.name })
		if len(rest) == 0 {
			continue
		}
		for _, other := range claimsOf(d.on(rest), suffix) {
			isAnswer := other.holds.ID() == "yes" || other.holds.ID() == "no" || other.holds.ID() == "level"
			if other.words == c.words && isAnswer && other.holds.ID() != c.holds.ID() {
				flips = append(flips, table.Textf("%s without %s", other.holds, family.shown))
			}
		}
	}
	if len(flips) == 0 {
		return c.holds.Spoken()
	}
	return table.Textf("%s, but %s", c.holds.Spoken(), inWords(flips))
}
