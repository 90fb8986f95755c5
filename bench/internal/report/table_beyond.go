package report

import (
	"slices"

	"github.com/pcover/pcover/internal/system/table"
)

// beyondTable has no rows for results from before they said what each invariant prunes beyond another.
func beyondTable(d *Data, e experiment) *reportTable {
	t := newTable("beyond", "What each invariant prunes that another does not")
	t.Caption = table.Words("Each marking counts once in a search.")
	t.OnRequest = true
	if len(e.shown) < 2 || slices.ContainsFunc(e.searches(), func(s search) bool { return s.Beyond == nil }) {
		return t
	}
	others := each(e.shown, func(name string) string { return "not by " + name })
	for _, suite := range e.suites() {
		for _, m := range e.on(suite).workloads {
			t.Rule()
			for _, a := range e.shown {
				row := t.AddRow()
				row.Label("suite", d.view.Instance(suite, "")).Optional()
				row.Label("pruned by", d.view.Invariant(a))
				row.Number("in all", table.Int(poolOf(m.searches, a).Pruned))
				for k, b := range e.shown {
					count := table.Int(beyond(m.searches, a, b))
					if a == b {
						count = table.Dash()
					}
					row.Number(others[k], count).Under(table.Words("and not by")).Named(d.view.Invariant(b))
				}
				row.Label("steered by", d.view.Invariant(m.reference)).Optional()
			}
		}
	}
	t.Show(append([]string{"suite", "steered by", "pruned by", "in all"}, others...)...)
	return t
}
