package view

import (
	"cmp"
	"strings"

	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
	"github.com/pcover/pcover/internal/system/text"
)

// named returns a name as the author spells it under any of the keys, or else as given.
func (v View) named(name table.Spelled, keys ...string) table.Text {
	for _, key := range append([]string{name.ID}, keys...) {
		if shown, chosen := v.Names[key]; chosen {
			shown = text.UTF8(shown)
			name.Plain, name.Drawn, name.TeX = shown, shown, table.Words(shown).BreakableLaTeX()
		}
		if tex, chosen := v.TeX[key]; chosen {
			name.TeX = "{" + tex + "}"
		}
	}
	if name.TeX == "" {
		return table.Words(name.ID)
	}
	name.Plain = cmp.Or(name.Plain, name.ID)
	name.Drawn = cmp.Or(name.Drawn, name.ID)
	return name.Text()
}

func (v View) renames(id string) bool { return v.Names[id] != "" || v.TeX[id] != "" }

// Instance returns the name to show for an instance or a folder. Its ID may stand for
// it too.
func (v View) Instance(label, id string) table.Text { return v.named(table.Spelled{ID: label}, id) }

// Tool returns the name to show for a tool: in print, the paper's.
func (v View) Tool(id string) table.Text {
	if invariant, isWith := strings.CutPrefix(id, "with-"); isWith && !v.renames(id) {
		with := table.Spelled{ID: "with-", Plain: "with-", Drawn: "with ", TeX: "with~"}
		invariant, solver, hasSolver := strings.Cut(invariant, ":")
		name := with.Text().Then(v.Invariant(invariant))
		if hasSolver {
			words := " (" + methods.Words(solver) + ")"
			name = name.Then(table.Spelled{ID: ":" + solver, Plain: ":" + solver, Drawn: words, TeX: table.Words(words).LaTeX()}.Text())
		}
		return name
	}
	base, source, merged := strings.Cut(id, "@")
	shown := map[string]string{
		"qcover": "QCover", "qcover-pp": "QCover/Pp", "icover": "ICover", "bfc": "Bfc", "virtual-best": "virtual best",
		"qcover-original": "QCover (original)", "qcover-pp-original": "QCover/Pp (original)", "icover-original": "ICover (original)",
	}[base]
	if merged {
		shown = cmp.Or(shown, base) + "@" + strings.TrimSuffix(strings.TrimSuffix(source, ".gz"), ".jsonl")
	}
	return v.named(table.Spelled{ID: id, Drawn: shown, TeX: table.Words(shown).LaTeX()})
}

// Preset is Tool for one of the paper's presets, where its original program is shown too.
func (v View) Preset(id string) table.Text {
	if v.renames(id) {
		return v.Tool(id)
	}
	return table.Reworded(id, table.Textf("%s (preset)", v.Tool(id)))
}

// Invariant returns the name to show for an invariant: in print, the paper's.
func (v View) Invariant(id string) table.Text {
	if first, rest, intersects := strings.Cut(id, "+"); intersects && !v.renames(id) {
		and := table.Spelled{ID: "+", Plain: "+", Drawn: " ∩ ", TeX: `${}\cap{}$`}
		return v.Invariant(first).Then(and.Text()).Then(v.Invariant(rest))
	}
	name := table.Spelled{ID: id}
	sets := map[string]struct{ letter, variant string }{
		"sign": {"Z", ""}, "is": {"S", ""}, "is-z3": {"S", " (Z3)"}, "is-int": {"S", " (int)"}, "lp": {"S", " (CLP)"},
		"ic": {"C", ""}, "ic-int": {"C", " (int)"}, "ic-z3": {"C", " (Z3)"}, "ic-poly": {"C", " (poly)"},
	}
	if set, isPapers := sets[id]; isPapers {
		name.Drawn = "I_{" + set.letter + "}" + set.variant
		name.TeX = "$I_" + set.letter + "$" + set.variant
	}
	return v.named(name)
}

// Symbols typesets I_S, I_C and I_Z in a sentence of ours.
func Symbols(sentence string) table.Text {
	for _, letter := range []string{"S", "C", "Z"} {
		plain := "I_" + letter
		if before, after, found := strings.Cut(sentence, plain); found {
			symbol := table.Spelled{ID: plain, Plain: plain, Drawn: "I_{" + letter + "}", TeX: "$" + plain + "$"}
			return Symbols(before).Then(symbol.Text()).Then(Symbols(after))
		}
	}
	return table.Words(sentence)
}
