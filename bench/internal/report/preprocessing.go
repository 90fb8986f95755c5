package report

import (
	"slices"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// A remainder is how many places, or transitions, a reduction left of one net.
type remainder struct {
	instance  *instance
	left, all int64
}

func (r remainder) percent() table.Cell { return table.Percent(r.left, r.all) }

func places(s engine.Size) int      { return s.Places }
func transitions(s engine.Size) int { return s.Transitions }

// remainders are sorted, with the smallest share first.
func (d *Data) remainders(c *column, part func(engine.Size) int) []remainder {
	var all []remainder
	for _, i := range d.instances {
		if r := c.cells[i].reduction(); r != nil && part(r.Size) > 0 {
			all = append(all, remainder{i, int64(part(*r.Reduced)), int64(part(r.Size))})
		}
	}
	slices.SortStableFunc(all, func(a, b remainder) int { return int(a.left*b.all - b.left*a.all) })
	return all
}

// median needs sorted remainders. Of an even number it is the mean of the middle two.
func median(r []remainder) table.Cell {
	a, b := r[(len(r)-1)/2], r[len(r)/2]
	return table.Percent(a.left*b.all+b.left*a.all, 2*a.all*b.all)
}

func whole(remainders []remainder) (n int64) {
	for _, r := range remainders {
		if r.left == r.all {
			n++
		}
	}
	return n
}

// signReducer returns a tool with the paper's pre-processing, or nil.
func (d *Data) signReducer() *column {
	for _, name := range []string{"icover", "qcover-pp"} {
		if c := d.solver(name); c != nil && len(d.remainders(c, places)) > 0 {
			return c
		}
	}
	return nil
}

// reducers returns the tools that reduce, with the paper's way first and once.
func (d *Data) reducers() []*column {
	var reducers []*column
	if c := d.signReducer(); c != nil {
		reducers = append(reducers, c)
	}
	for _, c := range d.solvers {
		if r := d.remainders(c, transitions); c.name != "icover" && c.name != "qcover-pp" && whole(r) < int64(len(r)) {
			reducers = append(reducers, c)
		}
	}
	return reducers
}

func (d *Data) preprocessingTables() []sheet {
	t := &table.Table{Name: "preprocessing", Title: "What pre-processing leaves", Keys: 2,
		Columns: table.Columns("tool", "of the", "#nets", "+left", "+of", "#least left", "#median left", "#nets that keep all"),
		Caption: "The two counts before the least share are those of its net.",
		Notes:   []string{"icover and qcover-pp reduce by sign analysis alone. auto leaves nothing if its reductions refute every target."}}
	reducers := d.reducers()
	if len(reducers) == 0 {
		return nil
	}
	for _, c := range reducers {
		t.Rule()
		for k, part := range []func(engine.Size) int{places, transitions} {
			if r := d.remainders(c, part); len(r) > 0 {
				t.Add(c.shown, []string{"places", "transitions"}[k], len(r), r[0].left, r[0].all, r[0].percent(), median(r), whole(r))
			}
		}
	}
	each := &table.Table{Name: "preprocessing-instances", Title: "Pre-processing by " + reducers[0].shown + " for each instance",
		Columns: table.Columns("~instance", "#places", "#places left", "#share of places", "#trans.", "#trans. left", "#share of trans.")}
	var listed []*instance
	for _, i := range d.instances {
		if r := reducers[0].cells[i].reduction(); r != nil {
			listed = append(listed, i)
			each.Add(i.shown, r.Size.Places, r.Reduced.Places, table.Percent(int64(r.Reduced.Places), int64(r.Size.Places)),
				r.Size.Transitions, r.Reduced.Transitions, table.Percent(int64(r.Reduced.Transitions), int64(r.Size.Transitions)))
		}
	}
	return []sheet{{Table: t, print: t.Grouped()}, d.listing(each, listed)}
}
