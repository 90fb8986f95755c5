package report

import (
	"fmt"

	"github.com/pcover/pcover/internal/system/table"
)

// depthTable shows how precision changes as a search goes on.
func depthTable(d *Data, e experiment) *reportTable {
	t := newTable("depth", "Precision by depth")
	t.Caption = table.Words("The mean precision over families among the first candidates of a search, on the instances whose search goes that far.")
	t.Note("An instance counts if at each depth %s prunes %d or more of the candidates that it judges.", d.view.Invariant(ceiling), enough)
	for _, suite := range e.suites() {
		for _, m := range e.on(suite).workloads {
			t.Rule()
			deep := m.deepest()
			if len(deep.searches) == 0 {
				continue
			}
			for _, name := range e.rivals() {
				first := deep.precisionAt(0, name)
				row := t.AddRow()
				row.Label("suite", d.view.Instance(suite, "")).Optional()
				row.Label("steered by", d.view.Invariant(m.reference)).Optional()
				row.Label("invariant", d.view.Invariant(name))
				row.Int("families", len(first.byFamily))
				row.Number("instances", counted(first.instances))
				for k, depth := range deep.searches[0].Depths {
					row.Number(fmt.Sprint(depth.Candidates), deep.precisionAt(k, name).mean()).Under(table.Words("among the first")).Named(table.Count(depth.Candidates, ""))
				}
			}
		}
	}
	return t
}
