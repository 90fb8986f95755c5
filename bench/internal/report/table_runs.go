package report

import (
	"strconv"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/table"
)

// runsTable has every run. In CSV its numbers are whole, for a spreadsheet or a script.
func runsTable(d *Data) *reportTable {
	t := newTable("runs", "Every run")
	t.OnlyData, t.OnRequest = true, true
	tools := d.tools()
	for _, i := range d.instances {
		for _, tool := range tools {
			for k, r := range tool.on[i].all() {
				logs := tool.on[i].logs()
				logs.Shown, logs.Outcome = k, r.Outcome
				if i.contradicts(r) {
					logs.Outcome = result.Wrong
				}
				name, outcome := table.NoNumber(d.view.Instance(i.Name, i.ID())), table.NoNumber(table.Words(string(logs.Outcome)))
				name.About, outcome.About = document.Named(i.ID()), logs
				row := t.AddRow()
				row.Label("suite", table.Words(i.Suite)).Optional()
				row.Set("instance", table.Labels, name).Wrap()
				row.Label("tool", tool.shown)
				row.Int("repeat", k+1)
				row.Set("outcome", table.Prose, outcome)
				row.Words("verdict", string(r.Verdict))
				row.Words("proof_checked", strconv.FormatBool(r.ProofChecked)).Named(reworded("proof_checked", "proof checked"))
				row.Number("cpu_seconds", unrounded(r.CPU)).Named(reworded("cpu_seconds", "CPU (s)"))
				row.Number("wall_seconds", unrounded(r.Wall)).Named(reworded("wall_seconds", "wall (s)"))
				row.Number("peak_bytes", table.Int(r.PeakMemory)).Named(reworded("peak_bytes", "peak bytes"))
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
	t.Show("instance", "suite", "tool", "repeat", "outcome", "verdict", "proof_checked", "cpu_seconds", "wall_seconds", "peak_bytes", "tested", "pruned", "basis")
	return t
}

// unrounded is a number that keeps all its digits in CSV.
func unrounded(v float64) table.Cell {
	cell := table.Number(v)
	cell.Text = table.Reworded(strconv.FormatFloat(v, 'g', -1, 64), cell.Text)
	return cell
}
