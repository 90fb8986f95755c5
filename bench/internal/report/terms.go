package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// termsOf defines every tool and invariant that the tables name.
func termsOf(d *Data) (terms []document.Term) {
	for _, t := range slices.Concat(d.solvers, d.wholes) {
		terms = append(terms, document.Term{Topic: document.Tools, Name: t.shown.Spoken(), Meaning: toolMeaning(d, t)})
	}
	var defined []string
	for _, m := range d.comparisons {
		for _, name := range m.shown {
			if !slices.Contains(defined, name) {
				defined = append(defined, name)
				terms = append(terms, document.Term{Topic: document.Invariants, Name: d.view.Invariant(name).Spoken(), Meaning: m.definition(name)})
			}
		}
	}
	for _, term := range [][2]string{
		{"candidate", "a marking that the backward search is about to keep; an invariant prunes it by showing that it cannot be covered"},
		{"checked LP", "a solver for linear programs, whose answers are checked in exact arithmetic and used again for later markings"},
		{"workload", "the candidates of one search, which is steered by one invariant: only what that one keeps is searched on"},
	} {
		terms = append(terms, document.Term{Topic: document.Invariants, Name: table.Words(term[0]), Meaning: table.Words(term[1])})
	}
	return terms
}

// toolMeaning says what a tool is, in words that can follow "is".
func toolMeaning(d *Data, t *toolRuns) table.Text {
	presets := map[string]string{
		"auto":               "pcover's default solver",
		"backward":           "the backward search with no pruning",
		"qcover":             "the backward search pruned by I_C",
		"qcover-pp":          "the backward search pruned by I_C, after removing places that stay empty",
		"icover":             "the backward search pruned by I_S, after removing places that stay empty",
		"qcover-original":    "its authors' own program",
		"qcover-pp-original": "its authors' own program",
		"icover-original":    "its authors' own program",
	}
	definition := t.sample.Tool
	kind, name := definition.Varies()
	switch {
	case presets[definition.Name] != "":
		return view.Symbols(presets[definition.Name])
	case kind == tool.Invariant:
		return table.Textf("the backward search pruned by %s alone", d.view.Invariant(name).Spoken())
	case kind != "":
		return table.Textf("ICover with the %s %s, a plugin", kind, name)
	case t.sample.FromScript():
		return table.Words("a tool from a script's log")
	case len(definition.Pcover) > 0:
		return table.Textf("the command \"%.60s\"", definition.String())
	}
	return table.Words("another program")
}

// invariantMeaning is shorter than the definition that the results hold.
func invariantMeaning(name string) table.Text {
	meanings := map[string]string{
		"is":    "the state inequation, which counts firings but ignores their order",
		"ic":    "continuous coverability, in which transitions may fire by fractions",
		"sign":  "sign analysis, which finds places that stay empty",
		"pairs": "an analysis of which two places can be marked together",
		ceiling: "all that can be pruned",
	}
	base, _, _ := strings.Cut(name, "-")
	description, err := engine.Describe(name)
	if err != nil {
		return table.Words("your own invariant")
	}
	return view.Symbols(cmp.Or(meanings[base], description))
}
