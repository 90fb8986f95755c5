package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/table"
)

// ceiling is the invariant that prunes all that can be pruned.
const ceiling = "exact"

// A part is the searches of a comparison on one suite.
type part struct {
	suite    string
	searches []search
}

// parts keeps suites apart, as an invariant may win on one and be blind on another.
// It leaves out results from before they said what each invariant prunes beyond another.
func (m comparison) parts() []part {
	var parts []part
	for _, s := range m.only(func(s search) bool { return s.Beyond != nil }) {
		i := slices.IndexFunc(parts, func(p part) bool { return p.suite == s.instance.Suite })
		if i < 0 {
			i, parts = len(parts), append(parts, part{suite: s.instance.Suite})
		}
		parts[i].searches = append(parts[i].searches, s)
	}
	return parts
}

func (p part) covers() string {
	partial := len(slices.DeleteFunc(slices.Clone(p.searches), isComplete))
	return fmt.Sprintf("%d markings in %d searches on %s (%d cut short)", poolOf(p.searches, p.searches[0].Reference).Tested, len(p.searches), p.suite, partial)
}

// A precision is how near to the ceiling an invariant gets, and at what cost.
type precision struct {
	pool
	reached, possible int64 // markings that it and the ceiling prune; that the ceiling prunes
	mean              table.Cell
}

func (p part) precision(name string) precision {
	q := precision{pool: poolOf(p.searches, name), possible: poolOf(p.searches, ceiling).Pruned}
	q.reached = q.possible - beyond(p.searches, ceiling, name)
	const unit = 1_000_000
	var sum, count int64
	for _, s := range p.searches {
		if possible := s.of(ceiling).Pruned; possible > 0 {
			sum, count = sum+unit*(possible-s.Beyond[ceiling][name])/possible, count+unit
		}
	}
	q.mean = table.Percent(sum, count)
	return q
}

func (q precision) microseconds() float64 { return 1e6 * q.Seconds / float64(max(q.Tested, 1)) }

// precisionTables are for the count of distinct markings, since one that is counted
// again takes no time.
func (d *Data) precisionTables(m comparison) []sheet {
	if m.published || len(m.shown) < 2 {
		return nil
	}
	t := &table.Table{Name: "beyond", Title: "What each invariant prunes that another does not", Keys: 2, Columns: table.Columns("suite", "pruned by", "#in all")}
	for _, name := range m.shown {
		t.Columns = append(t.Columns, table.Column{Group: "and not by", Name: d.view.Invariant(name), Numeric: true})
	}
	var covers []string
	for _, p := range m.parts() {
		t.Rule()
		covers = append(covers, p.covers())
		for _, a := range m.shown {
			row := []any{d.view.Instance(p.suite, ""), d.view.Invariant(a), poolOf(p.searches, a).Pruned}
			for _, b := range m.shown {
				if row = append(row, beyond(p.searches, a, b)); a == b {
					row[len(row)-1] = "–"
				}
			}
			t.Add(row...)
		}
	}
	t.Caption = "Each marking counts once. Tested: " + strings.Join(covers, ", and ") + "."
	sheets := []sheet{{Table: t, print: t.Grouped()}}
	if slices.Contains(m.all, ceiling) {
		sheets = slices.Insert(sheets, 0, d.precisionTable(m, strings.Join(covers, ", and ")))
	}
	return sheets
}

func (d *Data) precisionTable(m comparison, covers string) sheet {
	exact := d.view.Invariant(ceiling)
	t := &table.Table{Name: "precision", Title: "Precision and cost", Keys: 2,
		Columns: table.Columns("suite", "invariant", "#shared", "#pruned by "+exact, "#precision", "#mean by instance", "?undecided", "#tested", "#seconds", "#µs a test"),
		Caption: fmt.Sprintf("Shared markings are pruned by %s too, and the precision is their share of all that it prunes. Tested: %s.", exact, covers),
		Notes: []string{"The precision adds up all instances, so the largest searches dominate it; in the mean, each instance where anything can be pruned counts alike. " +
			"Times include building the invariant. A marking that an invariant cannot decide, as on a net too large for it, counts as kept."}}
	for _, p := range m.parts() {
		t.Rule()
		first := len(t.Rows)
		for _, name := range m.shown {
			q := p.precision(name)
			t.Add(d.view.Instance(p.suite, ""), d.view.Invariant(name), q.reached, q.possible, table.Percent(q.reached, q.possible), q.mean,
				q.Undecided, q.Tested, table.Number(q.Seconds), table.Number(q.microseconds()))
		}
		markBestBut(t, first, slices.Index(m.shown, ceiling), table.Most, 4, 5)
		markBestBut(t, first, -1, table.Least, 9)
	}
	return narrowed(t, 0, 1, 2, 3, 4, 5, 6, 9)
}

func (d *Data) precisionFigures() []*figure.Figure {
	var figures []*figure.Figure
	for _, m := range d.comparisons() {
		if m.published || !slices.Contains(m.all, ceiling) {
			continue
		}
		parts := m.parts()
		for _, p := range parts {
			f := &figure.Figure{Name: "precision" + m.suffix, Title: "Precision and cost on " + d.view.Instance(p.suite, ""),
				Caption: fmt.Sprintf("The share of what %s prunes that each invariant prunes too, against its mean time, over %s. Upper left is best.", d.view.Invariant(ceiling), p.covers())}
			if len(parts) > 1 {
				f.Name += "-" + slug(p.suite)
			}
			for k, name := range m.shown {
				if q := p.precision(name); q.possible > 0 {
					point := figure.Point{X: max(q.microseconds(), 0.01), Y: 100 * float64(q.reached) / float64(q.possible), Instance: d.view.Invariant(name)}
					f.Series = append(f.Series, figure.Series{Name: point.Instance, Mark: figure.Mark(k), Points: []figure.Point{point}, Labelled: true})
				}
			}
			figures = append(figures, percentages(f, "time for a test (µs)", "precision (%)"))
		}
	}
	return figures
}
