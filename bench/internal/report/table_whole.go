package report

import "github.com/pcover/pcover/internal/system/table"

// wholeTable is for the tools that ask about a whole net.
func wholeTable(d *Data) *reportTable {
	t := newTable("whole", "Questions about whole nets")
	t.tools = d.wholes
	t.Note("A net is complete if all its questions are answered within the limit. Each answer has a checked proof.")
	t.Note("The share is that of the known answers, which the contest has published, to which ours are equal.")
	t.Note("Times are seconds of user plus system time, with the limit for a net that is not complete.")
	for _, tool := range d.wholes {
		nets := where(d.instances, (*repeats).attempted, tool)
		if len(nets) == 0 {
			continue
		}
		answers, known, equal := tool.answers(nets)
		times := each(nets, func(i *instance) float64 { return tool.on[i].seconds.median })
		row := t.AddRow()
		row.Label("tool", tool.shown)
		row.Number("nets", counted(nets))
		row.Number("complete", counted(d.decidedBy(tool)))
		row.Int("answers", answers)
		row.Int("known", known).Optional()
		row.Int("equal", equal).Optional()
		row.Number("share", table.Percent(int64(equal), int64(known)))
		row.Number("median time", table.Number(spreadOf(times).median))
	}
	return t
}

func wholeInstancesTable(d *Data) *reportTable {
	t := newTable("whole-instances", "Answers for each net")
	t.tools = d.wholes
	t.Caption = table.Words("The answer, or how many of the questions have one; and the seconds.")
	if len(d.wholes) == 0 {
		return t
	}
	for _, i := range d.instances {
		row := addInstance(t, i)
		for _, tool := range d.wholes {
			row.Number("answer of "+tool.name, table.NoNumber(tool.on[i].answer())).Under(tool.shown).Named(table.Words("answer"))
			row.Number("time of "+tool.name, tool.on[i].time()).Under(tool.shown).Named(table.Words("time"))
		}
	}
	return t
}
