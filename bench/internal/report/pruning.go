package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/system/table"
)

// brief returns a name that is short in print, and stays as it was in CSV.
func brief(id, shown string) string {
	return table.Name{ID: id, Plain: shown, Drawn: shown, TeX: table.LaTeX(shown)}.String()
}

func (d *Data) pruningTables() []sheet {
	var sheets []sheet
	for _, m := range d.comparisons() {
		own := append([]sheet{d.pruningSummary(m), d.pruningByInstance(m)}, d.precisionTables(m)...)
		for _, s := range own {
			for _, t := range s.forms() {
				if t.Name += m.suffix; m.suffix != "" {
					t.Title += " (" + m.column.shown + ")"
				}
				t.Notes = slices.Concat(d.method(m), t.Notes)
			}
		}
		sheets = append(sheets, own...)
	}
	return sheets
}

// method says how a comparison counts.
func (d *Data) method(m comparison) []string {
	notes := []string{fmt.Sprintf("One search, steered by %s, puts every candidate to each invariant (%s). A partial search was cut short by a limit.",
		d.view.Invariant(m.reference), m.sample.Tool)}
	if m.published {
		refuted := len(m.only(func(s search) bool { return s.FirstTest == "refuted" }))
		notes = append(notes, fmt.Sprintf("As in the original ICover, no target is counted, and a marking is counted in every round that it comes up in. "+
			"On %d of the %d instances the first test refutes the targets, so nothing is counted.", refuted, len(m.searches)))
	} else {
		notes = append(notes, "Each marking is counted once, and so are the targets. That is not the paper's measure.")
	}
	var definitions []string
	for _, name := range m.shown {
		definitions = append(definitions, d.view.Invariant(name)+": "+view.Symbols(cmp.Or(m.definitions[name], "not described"))+".")
	}
	return append(notes, strings.Join(definitions, " "))
}

func (m comparison) tableName() string {
	if m.published {
		return "published"
	}
	return "pruning"
}

func (d *Data) pruningSummary(m comparison) sheet {
	reference := d.view.Invariant(m.reference)
	t := &table.Table{Name: m.tableName(), Title: "Pruning ratios, by " + m.measure(), Keys: 2,
		Columns: table.Columns("search", "invariant", "#instances", "#with a ratio", "#"+brief("at 100%", "nets at 100%"), "#tested", "#pruned", "+shared", "+pruned by "+reference, "#pooled ratio", "#seconds"),
		Notes: []string{"The pooled ratio adds up the markings of all instances, so the largest searches dominate it. " +
			"Seconds are wall time inside the invariant, without a test that the limit cut short."}}
	var covers []string
	for kind, searches := range [][]search{m.only(isComplete), m.only(isPartial)} {
		if len(searches) == 0 {
			continue
		}
		t.Rule()
		name, first := []string{"complete", "partial"}[kind], len(t.Rows)
		whole := poolOf(searches, m.reference)
		covers = append(covers, fmt.Sprintf("%d %s searches test %d markings (%d of these searches have a ratio)", len(searches), name, whole.Tested, whole.defined))
		for _, invariant := range m.shown {
			p := poolOf(searches, invariant)
			t.Add(name, d.view.Invariant(invariant), len(searches), p.defined, p.perfect, p.Tested, p.Pruned, p.Shared, p.reference, p.ratio(), table.Number(p.Seconds))
			t.Notes = append(t.Notes, d.doubts(name, invariant, p)...)
		}
		markBestBut(t, first, slices.Index(m.shown, m.reference), table.Most, 4, 9)
	}
	t.Caption = fmt.Sprintf("Shared markings are pruned by %s too, and the ratio is their share of all that %[1]s prunes. %s.",
		reference, strings.Join(covers, "; "))
	if lost := len(where(d.instances, func(c *cell) bool { return c != nil && c.comparison() == nil }, m.column)); lost > 0 {
		t.Caption += fmt.Sprintf(" On %d more instances the run ended without counts.", lost)
	}
	return narrowed(t, 0, 1, 4, 6, 7, 8, 9, 10)
}

// markBestBut sets the best of some columns in bold, from a row on. It passes over
// one of those rows, which is the yardstick and no rival.
func markBestBut(t *table.Table, first, yardstick int, better func(a, b float64) bool, columns ...int) {
	for _, column := range columns {
		cells := t.Down(column, first)
		if yardstick >= 0 {
			cells = slices.Delete(cells, yardstick, yardstick+1)
		}
		table.MarkBest(cells, better)
	}
}

func (d *Data) doubts(kind, invariant string, p pool) (notes []string) {
	if p.Undecided > 0 {
		notes = append(notes, fmt.Sprintf("In the %s searches, %s kept %d markings that it could not decide.", kind, d.view.Invariant(invariant), p.Undecided))
	}
	if p.Unconfirmed > 0 {
		notes = append(notes, fmt.Sprintf("In the %s searches, %s alone pruned %d markings that auto could not decide.", kind, d.view.Invariant(invariant), p.Unconfirmed))
	}
	return notes
}

func (d *Data) pruningByInstance(m comparison) sheet {
	reference := d.view.Invariant(m.reference)
	t := &table.Table{Name: m.tableName() + "-instances", Title: "Pruning ratio for each instance, by " + m.measure(),
		Caption: fmt.Sprintf("Shared markings are pruned by %s too, and the ratio is their share of all that %[1]s prunes.", reference),
		Columns: table.Columns("~instance", "search", "#tested", "#pruned by "+reference)}
	for _, name := range m.others() {
		group := d.view.Invariant(name)
		t.Columns = append(t.Columns, table.Column{Group: group, Name: "shared", Numeric: true, Late: true}, table.Column{Group: group, Name: brief("", "ratio"), Numeric: true})
	}
	var listed []*instance
	for _, s := range m.searches {
		listed = append(listed, s.instance)
		kind, base := table.Word(map[bool]string{false: "complete", true: "partial"}[s.Partial]), s.of(m.reference)
		if kind.About = s.cell; s.FirstTest == "refuted" {
			kind.Text = "refuted"
		}
		row := []any{s.instance.shown, kind, base.Tested, base.Pruned}
		for _, name := range m.others() {
			row = append(row, s.of(name).Shared, table.Percent(s.of(name).Shared, base.Pruned))
		}
		t.Add(row...)
	}
	return d.listing(t, listed)
}

// pruningFigures has a panel for each invariant. Panel (d) is the paper's measure if
// that was taken. In results from before it could be, it is the other, and says so.
func (d *Data) pruningFigures() []*figure.Figure {
	var figures []*figure.Figure
	taken := map[string]bool{}
	add := func(f *figure.Figure, m comparison) {
		if taken[f.Name] {
			f.Name += cmp.Or(m.suffix, "-1")
		}
		taken[f.Name], figures = true, append(figures, f)
	}
	for _, m := range d.comparisons() {
		for _, name := range m.others() {
			f := d.pruningFigure(m, name)
			if isPanel := name == "is" && (m.published || m.reference == "ic") && !taken["d-pruning"]; isPanel {
				panel := d.pruningFigure(m, name)
				panel.Name, panel.Title = "d-pruning", "(d) "+map[bool]string{true: "Pruning efficiency", false: "Pruning (distinct markings)"}[m.published]
				panel.X.Label = table.Renamed(panel.X.Label, "markings pruned by continuous coverability")
				panel.Y.Label = table.Renamed(panel.Y.Label, "% also pruned by the state inequation")
				if add(panel, m); m.published {
					continue
				}
			}
			add(f, m)
		}
	}
	return figures
}

func (d *Data) pruningFigure(m comparison, name string) *figure.Figure {
	invariant, reference := d.view.Invariant(name), d.view.Invariant(m.reference)
	f := &figure.Figure{Name: m.tableName() + "-" + slug(name), Title: invariant + ", by " + m.measure(),
		Series: []figure.Series{{Name: "complete search", Mark: figure.Ring}, {Name: brief("partial (cut short)", "cut short"), Mark: figure.Cross}}}
	for kind, searches := range [][]search{m.only(isComplete), m.only(isPartial)} {
		for _, s := range searches {
			if whole := float64(s.of(m.reference).Pruned); whole > 0 {
				f.Series[kind].Points = append(f.Series[kind].Points, figure.Point{X: whole, Y: 100 * float64(s.of(name).Shared) / whole, Instance: s.instance.shown})
			}
		}
	}
	f.Caption = fmt.Sprintf("Of the markings that %s prunes, the share that %s prunes too, by %s, on the %d of %d instances where it prunes any.",
		reference, invariant, m.measure(), poolOf(m.searches, name).defined, len(m.searches))
	return percentages(f, "markings pruned by "+reference, "% also pruned by "+invariant)
}
