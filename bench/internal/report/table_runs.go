package report

import (
	"strconv"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/table"
)

// runsTable has every run. In CSV its numbers are whole, for a spreadsheet or a script.
func runsTable(d *Data) *reportTable {
	t := newTable("runs", "Every run")
	t.detail = byRun
	tools := d.tools()
	for _, i := range d.instances {
		for _, tool := range tools {
			for k, r := range tool.on[i].all() {
				outcome := table.NoNumber(table.Words(string(r.Outcome)))
				if i.contradicts(r) {
					outcome.Text = table.Words(string(result.Wrong))
				}
				outcome.About = &repeats{tool: tool.name, runs: []*result.Run{r}, outcome: result.Outcome(outcome.Text.ID())}
				row := t.AddRow()
				row.Label("suite", table.Words(i.Suite)).Optional()
				row.Label("instance", d.view.Instance(i.Name, i.ID())).Wrap()
				row.Label("tool", tool.shown)
				row.Int("repeat", k+1)
				row.Set("outcome", table.Prose, outcome)
				row.Words("verdict", string(r.Verdict))
				row.Words("proof_checked", strconv.FormatBool(r.ProofChecked))
				row.Number("cpu_seconds", unrounded(r.CPU))
				row.Number("wall_seconds", unrounded(r.Wall))
				row.Number("peak_bytes", table.Int(r.PeakMemory))
				blank := table.NoNumber(nil)
				tested, pruned, basis := blank, blank, blank
				if r.Check != nil {
					n := r.Check.Counters
					tested, pruned, basis = table.Int(n.Tested), table.Int(n.Pruned), table.Int(n.Basis)
				}
				row.Number("tested", tested)
				row.Number("pruned", pruned)
				row.Number("basis", basis)
				row.Words("host", r.Machine.Host)
			}
		}
	}
	return t
}

// unrounded is a number that keeps all its digits in CSV.
func unrounded(v float64) table.Cell {
	cell := table.Number(v)
	cell.Text = table.Reworded(strconv.FormatFloat(v, 'g', -1, 64), cell.Text)
	return cell
}
