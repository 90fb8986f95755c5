package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/table"
)

// Report computes all that is said of the results.
func (d *Data) Report(ctx context.Context) (*document.Report, error) {
	tables, err := tablesOf(ctx, d)
	if err != nil {
		return nil, err
	}
	r := &document.Report{Tables: tables, Figures: figuresOf(d), Terms: termsOf(d), Macros: macros(d), Selection: d.selection(), View: d.view}
	r.Findings = findingsOf(d)
	r.Tables = slices.Insert(r.Tables, 0, summaryTable(d, r.Findings))
	r.Instances = each(d.instances, func(i *instance) document.Instance {
		return document.Instance{ID: i.ID(), Name: i.shown.String(), Family: familyName(d, i).String(), Verdict: string(verdictOf(d, i))}
	})
	if err := chooseColumns(d, r.Tables); err != nil {
		return nil, err
	}
	if r.Panels, err = panelsOf(d, r.Figures); err != nil {
		return nil, err
	}
	return r, context.Cause(ctx)
}

func chooseColumns(d *Data, tables []*document.Table) error {
	names := each(tables, func(t *document.Table) string { return t.Name })
	for name, headings := range d.view.Columns {
		k := slices.Index(names, name)
		if k < 0 {
			return unknown("table", name, names)
		}
		if err := tables[k].Choose(headings); err != nil {
			return fmt.Errorf("%w %w", ErrView, err)
		}
	}
	return nil
}

// panelsOf returns the figures that the view names for one float. By default they are the paper's
// panels, and where the results lack some, the scatter plots that the author has asked for.
func panelsOf(d *Data, figures []*document.Figure) (panels []*figure.Figure, err error) {
	const mostPanels = 6 // They fill a page of LNCS.
	names := each(figures, func(f *document.Figure) string { return f.Name })
	for _, name := range d.view.Panels {
		k := slices.Index(names, name)
		if k < 0 {
			return nil, unknown("figure", name, names)
		}
		panels = append(panels, figures[k].Figure)
	}
	if len(panels) > 0 {
		return panels, nil
	}
	var times, own, rest []*figure.Figure
	for _, f := range figures {
		switch prefix, _, _ := strings.Cut(f.Name, "-"); prefix {
		case "a", "b", "c":
			times = append(times, f.Figure)
		case "d", "e", "f":
			rest = append(rest, f.Figure)
		case "scatter":
			if len(d.view.Scatter) > 0 {
				own = append(own, f.Figure)
			}
		}
	}
	own = own[:min(len(own), mostPanels-len(times)-len(rest))]
	return slices.Concat(times, own, rest), nil
}

// counted returns the number of some instances, from which the page leads to them.
func counted(instances []*instance) table.Cell {
	cell := table.Int(len(instances))
	cell.About = document.Counted(each(instances, (*instance).id))
	return cell
}

func (i *instance) id() string { return i.ID() }
