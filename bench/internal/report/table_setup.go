package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/table"
)

// setupTable holds what a reader needs to make the runs again, so that no other table has to.
func setupTable(d *Data) *reportTable {
	t := newTable("setup", "Commands, definitions and machines")
	t.OnRequest, t.indivisible, t.tools = true, true, []*toolRuns{}
	seen := map[[2]string]bool{}
	add := func(name, value table.Text) {
		if key := [2]string{name.ID(), value.ID()}; !seen[key] {
			seen[key] = true
			row := t.AddRow()
			row.Label("tool", name).Named(reworded("tool", "name"))
			row.Text("command", value).Named(reworded("command", "what it is")).Wrap()
		}
	}
	for _, tool := range d.tools() {
		add(tool.shown, table.Words(cmp.Or(tool.sample.Tool.String(), "(from a script's log)")))
	}
	t.Rule()
	for _, m := range d.comparisons {
		for _, name := range m.shown {
			add(d.view.Invariant(name), m.definition(name))
		}
	}
	ours := only(d.tools(), func(tool *toolRuns) bool { return !tool.sample.FromScript() })
	for _, tool := range ours {
		hashes := tool.sample.Tool.PluginHashes
		for _, name := range slices.Sorted(maps.Keys(hashes)) {
			add(d.view.Invariant(name), table.Textf("SHA-256 %.16s", hashes[name]))
		}
	}
	t.Rule()
	for _, tool := range ours {
		add(table.Words("limits"), setting(tool, ours, func(c *toolRuns) string { return c.sample.Limits.String() }))
	}
	for _, tool := range ours {
		add(table.Words("pcover"), setting(tool, ours, func(c *toolRuns) string { return c.sample.Build.String() + ", " + c.sample.Build.Go }))
	}
	for _, r := range runsOf(d.instances, ours...) {
		add(table.Words("machine"), table.Words(fmt.Sprintf("%s, %d cores, --jobs %d", r.Machine.CPU, r.Machine.Cores, r.Machine.Jobs)))
		if r.KeptFrom != nil {
			add(table.Words("carried on"), table.Textf("runs that ended by themselves are kept from a campaign at %g s", r.KeptFrom.CPU))
		}
	}
	if phrases := selectionOf(d).Phrases(); len(phrases) > 0 {
		add(table.Words("instances"), table.Words("those "+strings.Join(phrases, ", and ")))
	}
	t.Rule()
	for _, warning := range d.Warnings() {
		add(table.Words("warning"), table.Words(warning))
	}
	return t
}

// setting returns its value for one tool. If not all tools share that, it names those that do.
func setting(tool *toolRuns, all []*toolRuns, valueOf func(*toolRuns) string) table.Text {
	alike := only(all, func(other *toolRuns) bool { return valueOf(other) == valueOf(tool) })
	if len(alike) == len(all) {
		return table.Words(valueOf(tool))
	}
	return table.Textf("%s (for %s)", valueOf(tool), listOf(alike))
}
