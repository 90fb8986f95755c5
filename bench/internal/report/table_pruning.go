package report

import "github.com/pcover/pcover/internal/system/table"

// pruningTable sets nothing in bold, since it shows only one workload.
func pruningTable(d *Data, m comparison) *reportTable {
	reference := d.view.Invariant(m.reference)
	t := newTable(m.tableName(), "Pruning ratios, by "+m.measure())
	t.Caption = table.Textf("Shared markings are pruned by %s too. An instance has a ratio if %s prunes any.", reference, reference)
	t.Note("The pooled ratio is the shared markings over those that %s prunes, in all instances, so the largest searches dominate it.", reference)
	for _, searches := range m.byEnding() {
		if len(searches) == 0 {
			continue
		}
		t.Rule()
		for _, name := range m.shown {
			p := poolOf(searches, name)
			withRatio := only(searches, func(s search) bool { return s.of(m.reference).Pruned > 0 })
			perfect := only(withRatio, func(s search) bool { return s.of(name).Shared == s.ofReference(name) })
			row := t.AddRow()
			row.Label("search", table.Words(searches[0].ending()))
			row.Label("invariant", d.view.Invariant(name))
			row.Number("instances", counted(instancesOf(searches)))
			row.Number("with a ratio", counted(instancesOf(withRatio)))
			row.Number("at 100%", counted(instancesOf(perfect)))
			row.Number("tested", table.Int(p.Tested))
			row.Number("pruned", table.Int(p.Pruned))
			row.Number("pooled ratio", p.ratio())
			row.Number("seconds", table.Number(searchCost(searches, name).total.median))
			row.Number("shared", table.Int(p.Shared))
			row.Number("whole", table.Int(p.reference)).Named(table.Textf("pruned by %s", reference))
			row.Number("unconfirmed", table.Int(p.Unconfirmed)).Optional()
		}
	}
	t.Show("search", "invariant", "instances", "with a ratio", "at 100%", "pruned", "shared", "whole", "pooled ratio", "unconfirmed")
	return t
}

func pruningInstancesTable(d *Data, m comparison) *reportTable {
	reference := d.view.Invariant(m.reference)
	t := newTable(m.tableName()+"-instances", "Pruning ratio for each instance, by "+m.measure())
	t.Caption = table.Textf("Shared markings are pruned by %s too, and the ratio is their share of all that %s prunes.", reference, reference)
	for _, s := range m.searches {
		ending := table.NoNumber(table.Words(s.ending()))
		if s.FirstTest == "refuted" {
			ending.Text = table.Words("refuted")
		}
		ending.About = s.repeats.logs()
		base := s.of(m.reference)
		row := addInstance(t, s.instance)
		row.Set("search", table.Prose, ending)
		row.Number("tested", table.Int(base.Tested))
		row.Number("whole", table.Int(base.Pruned)).Named(table.Textf("pruned by %s", reference))
		for _, name := range m.others() {
			row.Number("ratio of "+name, table.Percent(s.of(name).Shared, s.ofReference(name))).Under(d.view.Invariant(name)).Named(reworded("", "ratio"))
		}
		for _, name := range m.others() {
			row.Number("shared of "+name, table.Int(s.of(name).Shared)).Under(d.view.Invariant(name)).Named(table.Words("shared"))
		}
	}
	shown := []string{"instance", "search", "tested", "whole"}
	for _, name := range m.others() {
		shown = append(shown, "shared of "+name, "ratio of "+name)
	}
	t.Show(shown...)
	return t
}
