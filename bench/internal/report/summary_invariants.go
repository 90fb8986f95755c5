package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
)

// mainExperiment is the first that has a precision, or else the first.
func mainExperiment(d *Data) experiment {
	return d.experiments[max(0, slices.IndexFunc(d.experiments, experiment.hasPrecision))]
}

// worstMean is an invariant's mean precision in the suite and on the workload where that is least.
func (e experiment) worstMean(name string) table.Cell {
	means := each(e.suites(), func(suite string) table.Cell { return e.on(suite).worst(name, precision.mean).mean() })
	return slices.MinFunc(means, func(a, b table.Cell) int { return cmp.Compare(a.Value, b.Value) })
}

// sayPrecision ranks the invariants, and then tries to overturn the lead of the best. If a user's own
// invariant is not among the first two, it does the same for the lead of the best over that one.
func sayPrecision(s *summary) {
	if len(s.experiments) == 0 || !mainExperiment(s.Data).hasPrecision() || len(mainExperiment(s.Data).rivals()) == 0 {
		return
	}
	e := mainExperiment(s.Data)
	names := only(e.rivals(), func(name string) bool { return e.worstMean(name).IsNumber() })
	if len(names) == 0 {
		s.say("precision"+e.suffix, table.Textf("No instance has the %d prunable markings that a mean precision needs.", enough))
		return
	}
	source, measure := "precision"+e.suffix, "as a mean over families"
	if len(e.workloads) > 1 {
		source, measure = "workloads"+e.suffix, fmt.Sprintf("as a mean over families, on the worst of %d workloads", len(e.workloads))
	}
	sentences := []table.Text{table.Textf("Precision is the share that an invariant prunes of all that can be pruned, %s.", measure)}
	for _, suite := range e.suites() {
		part := e.on(suite)
		shares := each(part.byPrecision(names), func(name string) table.Text {
			return table.Textf("%s for %s", part.worstMean(name).Text, s.invariant(name))
		})
		sentences = append(sentences, table.Textf("On %s, over %s, it is %s.", s.view.Instance(suite, ""), table.Count(part.fewestFamilies(), "family"), inWords(shares)))
	}
	sentences = append(sentences, depthNote(e.searches()))
	names = e.byPrecision(names)
	for k, name := range names {
		if k == 1 || k > 1 && e.isOwn(name) {
			question := table.Textf("Is %s more precise than %s?", s.invariant(names[0]), s.invariant(name))
			sentences = append(sentences, question, limitsOf(s.Data, precisionTrials(s, e, names[0], name), e.tests()))
		}
	}
	s.say(source, sentences...) // One finding, so that no ranking is ever shown without its limits.
}

// byPrecision returns the invariants with the most precise first.
func (e experiment) byPrecision(names []string) []string {
	return slices.SortedStableFunc(slices.Values(names), func(a, b string) int { return cmp.Compare(e.worstMean(b).Value, e.worstMean(a).Value) })
}

func (e experiment) isOwn(name string) bool {
	method := e.workloads[0].decidedBy(name)
	return method == methods.Plugin || method == methods.Own
}

// depthNote says how far the searches went, since every share changes with that.
func depthNote(searches []search) table.Text {
	var facts []table.Text
	if bound := searches[0].MaxCandidates; bound > 0 {
		facts = append(facts, table.Textf("%d reached the bound of %s", len(only(searches, isBounded)), table.Count(bound, "marking")))
	}
	if cut := len(only(searches, isCutShort)); cut > 0 {
		facts = append(facts, table.Textf("a limit cut %d short", cut))
	}
	if sample := searches[0].Sample; sample > 0 {
		facts = append(facts, table.Textf("each is judged by a sample of up to %d", sample))
	}
	if len(facts) == 0 {
		return nil
	}
	return table.Textf("Of the %s, %s.", table.Count(len(searches), "search"), inWords(facts))
}

// precisionTrials compare two invariants in each suite, on each workload, and at each depth.
func precisionTrials(s *summary, e experiment, a, b string) (trials []trial) {
	for _, suite := range e.suites() {
		for _, m := range e.on(suite).workloads {
			var where []table.Text
			if len(e.suites()) > 1 {
				where = append(where, table.Textf("in the suite %s", s.view.Instance(suite, "")))
			}
			if len(e.workloads) > 1 {
				where = append(where, table.Textf("when %s steers the search", s.invariant(m.reference)))
			}
			trials = append(trials, trial{where, m.precision(a).leadOver(m.precision(b))})
			deep := m.deepest()
			if len(deep.searches) == 0 {
				continue
			}
			for k, depth := range deep.searches[0].Depths {
				lead := deep.precisionAt(k, a).leadOver(deep.precisionAt(k, b))
				trials = append(trials, trial{append(slices.Clip(where), table.Textf("among the first %s of the deepest searches", table.Count(depth.Candidates, ""))), lead})
			}
		}
	}
	return only(trials, func(t trial) bool { return len(t.leads) > 0 })
}

// sayPruning gives the paper's pruning ratio, where there is no precision to give.
func sayPruning(s *summary) {
	if len(s.comparisons) == 0 || len(s.experiments) > 0 && mainExperiment(s.Data).hasPrecision() && !s.comparisons[0].published {
		return
	}
	m := s.comparisons[0]
	source, names := m.tableName()+m.suffix, m.others()
	if len(names) == 0 {
		return
	}
	whole := poolOf(m.searches, m.reference)
	if whole.defined == 0 {
		s.say(source, table.Textf("%s prunes no marking, so there is no pruning ratio.", s.invariant(m.reference)))
		return
	}
	var sentences []table.Text
	for k, name := range names {
		p := poolOf(m.searches, name)
		if k > 0 {
			sentences = append(sentences, table.Textf("%s prunes %s of those, and misses none on %d.", s.invariant(name), p.ratio().Text, p.perfect))
			continue
		}
		reference := s.invariant(m.reference)
		sentences = append(sentences,
			table.Textf("In %s, %s prunes %s, and %s prunes %s of those.", searchesOf(m), reference, table.Count(p.reference, "marking"), s.invariant(name), p.ratio().Text),
			table.Textf("It misses none on %d of the %s where %s prunes any.", p.perfect, table.Count(p.defined, "instance"), reference))
		if family, worst := leastRatio(s.Data, m, name); p.perfect < p.defined && len(s.familyNames) > 1 {
			sentences = append(sentences, table.Textf("It does worst in the family %s, with %s.", family, outOf(worst.Shared, worst.reference).Text))
		}
	}
	if cut := len(only(m.searches, isCutShort)); cut > 0 {
		sentences = append(sentences, table.Textf("A limit cut %s short.", table.Count(cut, "search")))
	}
	s.say(source, sentences...)
}

func searchesOf(m comparison) table.Text {
	searches := table.Count(len(m.searches), "search")
	if bound := m.searches[0].MaxCandidates; bound > 0 {
		return table.Textf("%s of up to %s each", searches, table.Count(bound, "marking"))
	}
	return searches
}

// leastRatio returns the family in which an invariant has its least pruning ratio, and its counts there.
func leastRatio(d *Data, m comparison, name string) (family table.Text, worst pool) {
	for _, g := range families(d) {
		searches, _ := searchesBy(m.tool, g.instances)
		if p := poolOf(searches, name); p.ratio().Value < worst.ratio().Value {
			family, worst = g.shown, p
		}
	}
	return family, worst
}

// sayCost gives the time of a test, if replays have measured it fairly. Beside the claims it is that in Z3.
func sayCost(s *summary) {
	if len(s.experiments) == 0 {
		return
	}
	e := mainExperiment(s.Data)
	if k := slices.IndexFunc(s.experiments, experiment.isInZ3); k >= 0 && !e.hasPrecision() {
		e = s.experiments[k]
	}
	var costs []table.Text
	for _, name := range e.rivals() {
		if c := costOf(e.searches(), name, inReplays); c.tested > 0 {
			perTest := table.Number(c.perTest(c.testing).median + c.perTest(c.building).median).Text
			cost := table.Textf("%s µs for %s", perTest, s.invariant(name))
			method := "(" + strings.ReplaceAll(methods.Words(e.workloads[0].decidedBy(name)), "checked LP", "by an LP solver") + ")"
			if !strings.HasSuffix(cost.String(), method) {
				cost = table.Textf("%s %s", cost, method)
			}
			costs = append(costs, cost)
		}
	}
	if len(costs) > 0 {
		s.say("cost"+e.suffix, table.Textf("Testing one marking takes %s, with set-up spread over the tests.", inWords(costs)), table.Join(" ", costNotes(e, e)...))
	}
}
