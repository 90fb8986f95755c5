package report

import (
	"fmt"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/table"
)

// remainderFigures are the paper's panels (e) and (f).
func remainderFigures(d *Data) (figures []*figure.Figure) {
	tools := reducers(d)
	if len(tools) == 0 {
		return nil
	}
	for k, part := range []netPart{places, transitions} {
		s := figure.Series{Mark: figure.Ring}
		for _, r := range remaindersOf(d, tools[0], part) {
			s.Points = append(s.Points, pointOf(r.instance, float64(r.all), r.percent().Value))
		}
		count := table.Count(len(s.Points), "instance")
		f := &figure.Figure{Name: fmt.Sprintf("%c-%s-left", 'e'+k, part), Title: table.Textf("Pre-processing and %s", part), Series: []figure.Series{s}}
		f.Caption = table.Textf("The share of the %s that the pre-processing of %s leaves, on %s.", part, tools[0].shown, count)
		f.Summary = table.Textf("What the pre-processing of %s leaves of each of %s.", tools[0].shown, count)
		percentAxes(f, table.Textf("%s in the original net", part), table.Textf("%% of %s left", part))
		figures = append(figures, f)
	}
	return figures
}
