package report

import "github.com/pcover/pcover/internal/system/table"

func preprocessingTable(d *Data) *reportTable {
	t := newTable("preprocessing", "What pre-processing leaves")
	t.Caption = table.Words("The share of each net that is left. The least is given with the counts of its net.")
	t.Note("icover, qcover-pp and the tools with-INVARIANT reduce by sign analysis alone, and one row stands for them all. auto leaves nothing if its reductions refute every target.")
	for _, tool := range reducers(d) {
		t.Rule()
		for _, part := range []netPart{places, transitions} {
			r := remaindersOf(d, tool, part)
			if len(r) == 0 {
				continue
			}
			least := table.Dash()
			if some := r[r.emptied():]; len(some) > 0 {
				least = some[0].inFull()
			}
			row := t.AddRow()
			row.Label("tool", tool.shown)
			row.Label("of the", table.Words(string(part)))
			row.Int("nets", len(r)).Named(reworded("nets", "instances"))
			row.Number("least left", r[0].percent())
			row.Number("median left", r.median())
			row.Int("nets that keep all", r.whole()).Named(reworded("nets that keep all", "keep all"))
			row.Int("left", r[0].left)
			row.Int("of", r[0].all)
			row.Int("keep none", r.emptied()).Optional()
			row.Number("least left, if any", least)
		}
	}
	t.CSV = t.Without("keep none", "least left, if any")
	t.Show("tool", "of the", "nets", "nets that keep all", "keep none", "median left", "least left, if any")
	return t
}

func preprocessingInstancesTable(d *Data) *reportTable {
	t := newTable("preprocessing-instances", "Pre-processing for each instance")
	t.OnRequest = true
	tools := reducers(d)
	if len(tools) == 0 {
		return t
	}
	t.Caption = table.Textf("What %s leaves.", tools[0].shown)
	for _, i := range d.instances {
		if r := tools[0].on[i].reduction(); r != nil {
			row := addInstance(t, i)
			row.Int("places", r.Size.Places)
			row.Int("places left", r.Reduced.Places)
			row.Number("share of places", table.Percent(int64(r.Reduced.Places), int64(r.Size.Places)))
			row.Int("trans.", r.Size.Transitions)
			row.Int("trans. left", r.Reduced.Transitions)
			row.Number("share of trans.", table.Percent(int64(r.Reduced.Transitions), int64(r.Size.Transitions)))
		}
	}
	return t
}
