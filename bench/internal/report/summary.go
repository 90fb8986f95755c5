package report

import (
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// A summary has at most so many lines, of which so many are warnings.
const mostFindings, mostWarnings = 12, 3

// A summary is being written. It notes the names that its sentences use, so that it can define them.
type summary struct {
	*Data
	findings   []document.Finding
	tools      []*toolRuns
	invariants []string
}

func (s *summary) say(tableName string, sentences ...table.Text) {
	s.findings = append(s.findings, document.Finding{Text: table.Join(" ", sentences...).Spoken(), Table: tableName})
}

// tool returns a tool's name for a sentence.
func (s *summary) tool(t *toolRuns) table.Text {
	if !slices.Contains(s.tools, t) {
		s.tools = append(s.tools, t)
	}
	if name, isWith := t.sample.Tool.PrunesBy(); isWith {
		s.invariant(name)
	}
	return t.subject().Spoken()
}

// invariant does the same for an invariant.
func (s *summary) invariant(name string) table.Text {
	for part := range strings.SplitSeq(name, "+") {
		base, _, _ := strings.Cut(part, "-")
		if base == "is" || base == "ic" { // Their variants need no definitions of their own.
			part = base
		}
		if !slices.Contains(s.invariants, part) {
			s.invariants = append(s.invariants, part)
		}
	}
	return s.view.Invariant(name).Spoken()
}

// findingsOf says what spoils the figures, what was run, what came out, and what was not tried.
func findingsOf(d *Data) []document.Finding {
	results := &summary{Data: d}
	sayDecided(results)
	sayTimes(results)
	sayPrecision(results)
	sayWhole(results)
	sayPruning(results)
	sayClaims(results)
	sayCost(results)

	opening := &summary{Data: d, findings: warningFindings(d)}
	sayWhatWasRun(opening)
	sayDefinitions(opening, results)
	closing := &summary{Data: d}
	sayNotVaried(closing)

	if room := mostFindings - len(opening.findings) - len(closing.findings); len(results.findings) > room {
		left := results.findings[room-1:]
		tables := slices.Compact(each(left, func(f document.Finding) string { return f.Table }))
		results.findings = results.findings[:room-1]
		results.say(tables[0], table.Textf("There is no room here for what else was found: see %s.", inWords(each(tables, table.Words))))
	}
	return slices.Concat(opening.findings, results.findings, closing.findings)
}

func warningFindings(d *Data) (findings []document.Finding) {
	warnings := d.Warnings()
	for _, warning := range warnings[:min(len(warnings), mostWarnings)] {
		findings = append(findings, document.Finding{Text: table.Words(warning), Table: "setup", Warning: true})
	}
	if more := len(warnings) - mostWarnings; more > 0 {
		last := &findings[mostWarnings-1]
		last.Text = table.Textf("%s See %s.", last.Text, table.Count(more, "more warning"))
	}
	return findings
}

func sayWhatWasRun(s *summary) {
	var ran, verdicts []table.Text
	if n := len(s.solvers) + len(s.wholes); n > 0 {
		ran = append(ran, table.Count(n, "tool"))
	}
	if n := len(s.comparers); n > 0 {
		ran = append(ran, table.Textf("%s of invariants", table.Count(n, "comparison")))
	}
	for _, verdict := range []engine.Verdict{engine.Coverable, engine.Uncoverable} {
		if n := len(only(s.instances, func(i *instance) bool { return verdictOf(s.Data, i) == verdict })); n > 0 {
			verdicts = append(verdicts, table.Textf("%d %s", n, verdict))
		}
	}
	instances := table.Count(len(s.instances), "instance")
	if len(s.sources) > 1 {
		instances = table.Textf("a total of %s", instances)
	}
	if len(verdicts) > 0 {
		instances = table.Textf("%s (%s)", instances, table.Join(", ", verdicts...))
	}
	suites := each(groupBy(s.Data, suiteOf), func(g group) table.Text { return g.shown })
	from := table.Textf("the suite %s", suites[0])
	if len(suites) > 1 {
		from = table.Textf("the suites %s", some(suites))
	}
	var chosen table.Text
	if selection := selectionOf(s.Data); len(selection.Phrases()) > 0 {
		chosen = table.Textf("They are only the instances %s.", strings.Join(selection.Phrases(), ", and "))
	}
	s.say("benchmarks", table.Textf("The campaign ran %s on %s. They come from %s of similar nets, in %s.", inWords(ran), instances, table.Count(len(s.familyNames), "family"), from),
		limitOf(s.Data.tools()), chosen, s.selection())
}

// sayDefinitions defines the names that the results have used.
func sayDefinitions(s, results *summary) {
	var tools, invariants []table.Text
	for _, t := range s.Data.tools() {
		if !slices.Contains(results.tools, t) || t.isWith() {
			continue
		}
		meaning := toolMeaning(s.Data, t)
		tools = append(tools, table.Textf("%s is %s", t.subject().Spoken(), meaning))
		for symbol, name := range map[string]string{"I_S": "is", "I_C": "ic"} {
			if strings.Contains(meaning.String(), symbol) {
				results.invariant(name)
			}
		}
	}
	if slices.ContainsFunc(results.tools, (*toolRuns).isWith) {
		tools = append(tools, table.Words("an invariant's name stands for the backward search that it alone prunes"))
	}
	if len(tools) > 0 {
		var whose table.Text
		if slices.ContainsFunc(results.tools, func(t *toolRuns) bool { return t.name == "icover" || t.name == "qcover" }) {
			whose = table.Words("The presets ICover and QCover are pcover's own versions, on Z3, of the paper's programs.")
		}
		s.say("setup", table.Textf("The tools: %s.", table.Join("; ", tools...)), whose)
	}
	slices.Sort(results.invariants)
	for _, name := range results.invariants {
		invariants = append(invariants, table.Textf("%s is %s", s.view.Invariant(name).Spoken(), invariantMeaning(name)))
	}
	if len(invariants) > 0 {
		s.say("setup", table.Textf("An invariant prunes a search by ruling out markings that cannot be covered: %s.", table.Join("; ", invariants...)))
	}
}

// sayNotVaried names the factors that have overturned findings before, and that these results hold fixed.
func sayNotVaried(s *summary) {
	var fixed []table.Text
	add := func(isFixed bool, factor string) {
		if isFixed {
			fixed = append(fixed, view.Symbols(factor))
		}
	}
	add(len(groupBy(s.Data, suiteOf)) == 1, "the suite")
	if len(s.experiments) > 0 {
		e := mainExperiment(s.Data)
		add(len(e.workloads) == 1, "the invariant that steers the comparison")
		add(!slices.ContainsFunc(e.workloads, func(m comparison) bool { return len(m.deepest().searches) > 0 }), "the depth of the comparison")
	}
	add(len(solversOf(s.solvers)) == 1, "the solver of I_S and I_C")
	add(len(s.solvers) > 1 && !slices.ContainsFunc(s.solvers, func(t *toolRuns) bool { return t.limit != s.solvers[0].limit }), "the time limit")
	var sentences []table.Text
	if len(fixed) > 0 {
		sentences = append(sentences, table.Textf("Not varied: %s.", table.Join(", ", fixed...)))
	}
	if len(s.solvers) > 0 && mostRepeats(s.Data) == 1 {
		sentences = append(sentences, table.Words("Each run was made once."))
	}
	if len(sentences) > 0 {
		s.say("setup", sentences...)
	}
}

func summaryTable(d *Data, findings []document.Finding) *document.Table {
	t := newTable("summary", "What was found")
	t.Stamp = d.stamp()
	for _, finding := range findings {
		row := t.AddRow()
		row.Text("finding", finding.Text).Wrap()
		row.Words("table", finding.Table)
	}
	return &t.Table
}
