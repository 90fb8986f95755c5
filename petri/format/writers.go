package format

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/pcover/pcover/petri"
)

// spec keeps to what mist, QCover and ICover all read: a section word alone on
// its line, a line for each target, every variable in init, and no "true".
func (w *writer) spec() {
	if len(w.Targets) == 0 {
		w.Targets = []petri.Marking{{{Place: len(w.Places), Tokens: 1}}}
		w.Places = append(w.Places, "never")
		w.note("a .spec file needs a target, so a new place that stays empty stands for none")
	}
	w.pad()
	w.renameAll("place", w.Places, func(name string) bool { return isIdentifier(name, "") && !isSpecKeyword(name) }, map[string]bool{})
	conjunction := func(m petri.Marking) string { return cmp.Or(w.join(m, "%s >= %d", ", "), w.Places[0]+" >= 0") }

	w.printf("vars\n    %s\n\nrules\n", strings.Join(w.Places, " "))
	renamed := false
	for i, t := range w.Transitions {
		if t.Name != fmt.Sprint("t", i+1) {
			w.printf("# %+q\n", t.Name)
			renamed = true
		}
		var updates []string
		for _, c := range t.Delta() {
			updates = append(updates, fmt.Sprintf("%s' = %[1]s%+d", w.Places[c.Place], c.By))
		}
		w.printf("    %s ->\n        %s;\n", conjunction(t.Pre), cmp.Or(strings.Join(updates, ", "), fmt.Sprintf("%s' = %[1]s+0", w.Places[0])))
	}
	if renamed {
		w.note("rules have no names, so they are numbered anew and their names are kept in comments")
	}
	starts := make([]string, len(w.Places))
	for place, name := range w.Places {
		relation := "="
		if w.IsParametric(place) {
			relation = ">="
		}
		starts[place] = fmt.Sprintf("%s %s %d", name, relation, w.Init.At(place))
	}
	w.printf("\ninit\n    %s\n\ntarget\n", strings.Join(starts, ", "))
	for _, target := range w.Targets {
		w.printf("    %s\n", conjunction(target))
	}
}

func (w *writer) lola() {
	w.encodeParameters()
	w.pad()
	// LoLA also reserves the one-letter temporal operators and "oo".
	reserved := slices.Concat(lolaNetKeywords(), lolaFormulaKeywords(), strings.Fields("A E F G X U R oo"))
	w.rename(func(name string) bool { return isIdentifier(name, ".") && !slices.Contains(reserved, name) }, false)
	w.printf("PLACE\n%s;\n\nMARKING\n%s;\n", strings.Join(w.Places, ", "), w.join(w.Init, "%s: %d", ", "))
	for _, t := range w.Transitions {
		w.printf("\nTRANSITION %s\nCONSUME %s;\nPRODUCE %s;\n", t.Name, w.join(t.Pre, "%s: %d", ", "), w.join(t.Post, "%s: %d", ", "))
	}
	if len(w.Targets) == 0 {
		return
	}
	alternatives := make([]string, len(w.Targets))
	for i, target := range w.Targets {
		alternatives[i] = "(" + cmp.Or(w.join(target, "%s >= %d", " AND "), w.Places[0]+" >= 0") + ")"
	}
	w.out.Companion, w.out.CompanionSuffix = []byte("EF ("+strings.Join(alternatives, " OR ")+")\n"), ".formula"
}

func tinaName(name string) string {
	if isIdentifier(name, "'") && !isTinaKeyword(name) {
		return name
	}
	return "{" + strings.NewReplacer(`\`, `\\`, "{", `\{`, "}", `\}`).Replace(name) + "}"
}

func (w *writer) tina() {
	w.encodeParameters()
	w.rename(func(name string) bool { return !strings.ContainsFunc(name, unicode.IsControl) }, false)
	target := targetText(&w.Problem)
	w.printf("net pcover\n")
	for place, name := range w.Places {
		w.Places[place] = tinaName(name)
		w.printf("pl %s (%d)\n", w.Places[place], w.Init.At(place))
	}
	for _, t := range w.Transitions {
		w.printf("tr %s %s -> %s\n", tinaName(t.Name), w.join(t.Pre, "%s*%d", " "), w.join(t.Post, "%s*%d", " "))
	}
	if target != "" {
		w.printf("nt %s 1 %s\n", tinaTargetNote, tinaName(target))
		w.note("Tina's format has no targets, so the target is kept in the note %s, which only pcover reads", tinaTargetNote)
	}
}

func escapeXML(s string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(s)) // A Builder does not fail.
	return b.String()
}

func (w *writer) pnml() {
	w.encodeParameters()
	w.pad()
	labels := slices.Clone(w.Places)
	for place, label := range w.Labels {
		labels[place] = cmp.Or(label, labels[place])
	}
	for i, t := range w.Transitions {
		w.Transitions[i].Label = cmp.Or(t.Label, t.Name)
	}
	// The ids of the net, the page and the arcs start with "pcover-".
	w.rename(func(name string) bool { return isIdentifier(name, ".-") && !strings.HasPrefix(name, "pcover-") }, true)
	w.printf("%s<pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">\n", xml.Header)
	w.printf(" <net id=\"pcover-net\" type=\"http://www.pnml.org/version-2009/grammar/ptnet\">\n  <page id=\"pcover-page\">\n")
	for place, id := range w.Places {
		w.printf("   <place id=%q><name><text>%s</text></name><initialMarking><text>%d</text></initialMarking></place>\n",
			id, escapeXML(labels[place]), w.Init.At(place))
	}
	count := 0
	arc := func(source, target string, weight int64) {
		count++
		w.printf("   <arc id=\"pcover-%d\" source=%q target=%q><inscription><text>%d</text></inscription></arc>\n",
			count, source, target, weight)
	}
	for _, t := range w.Transitions {
		w.printf("   <transition id=%q><name><text>%s</text></name></transition>\n", t.Name, escapeXML(t.Label))
		for _, e := range t.Pre {
			arc(w.Places[e.Place], t.Name, e.Tokens)
		}
		for _, e := range t.Post {
			arc(t.Name, w.Places[e.Place], e.Tokens)
		}
	}
	w.printf("  </page>\n")
	if len(w.Targets) > 0 {
		w.printf("  <toolspecific tool=\"pcover\" version=\"1\"><target>%s</target></toolspecific>\n", escapeXML(targetText(&w.Problem)))
		w.out.Companion, w.out.CompanionSuffix = []byte(w.contestProperty()), ".properties.xml"
	}
	w.printf(" </net>\n</pnml>\n")
}

// contestProperty writes the targets as a ReachabilityCardinality property.
func (w *writer) contestProperty() string {
	const atom = "<integer-le><integer-constant>%[2]d</integer-constant><tokens-count><place>%[1]s</place></tokens-count></integer-le>"
	// The contest's connectives need two operands.
	connect := func(connective string, operands int, content string) string {
		if operands < 2 {
			return content
		}
		return fmt.Sprintf("<%s>\n%s\n</%[1]s>", connective, content)
	}
	alternatives := make([]string, len(w.Targets))
	for i, target := range w.Targets {
		alternatives[i] = connect("conjunction", len(target), cmp.Or(w.join(target, atom, "\n"), fmt.Sprintf(atom, w.Places[0], 0)))
	}
	return xml.Header + "<property-set xmlns=\"http://mcc.lip6.fr/\">\n<property>\n<id>coverable</id>\n" +
		"<description>A target can be covered</description>\n<formula><exists-path><finally>\n" +
		connect("disjunction", len(alternatives), strings.Join(alternatives, "\n")) +
		"\n</finally></exists-path></formula>\n</property>\n</property-set>\n"
}
