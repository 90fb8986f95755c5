package report

import (
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/cover/engine"
)

// A tally counts the outcomes of one tool.
type tally struct {
	run, coverable, uncoverable, proved int
	timeout, memory, failed, wrong      int
	peak                                int64
}

func (t tally) decided() int { return t.coverable + t.uncoverable }

func (c *column) tally(instances []*instance) tally {
	var t tally
	for _, i := range instances {
		cell := c.cells[i]
		if !cell.attempted() {
			continue
		}
		t.run++
		t.peak = max(t.peak, cell.peak)
		switch {
		case cell.decided() && cell.verdict == engine.Coverable:
			t.coverable++
		case cell.decided():
			t.uncoverable++
		case cell.outcome == result.Timeout:
			t.timeout++
		case cell.outcome == result.Memory:
			t.memory++
		case cell.outcome == result.Wrong:
			t.wrong++
		default:
			t.failed++
		}
		if cell.decided() && cell.proved {
			t.proved++
		}
	}
	return t
}

// total sums the times on the instances, with the limit for each that is open.
func (c *column) total(instances []*instance) spread {
	var sum spread
	for _, i := range instances {
		if c.cells[i].attempted() {
			sum.add(c.cells[i].seconds)
		}
	}
	return sum
}

// where returns the instances whose cells in all the columns pass the test.
func where(instances []*instance, test func(*cell) bool, columns ...*column) []*instance {
	return slices.DeleteFunc(slices.Clone(instances), func(i *instance) bool {
		return slices.ContainsFunc(columns, func(c *column) bool { return !test(c.cells[i]) })
	})
}

func (d *Data) decidedBy(columns ...*column) []*instance {
	return where(d.instances, (*cell).decided, columns...)
}

// rivals returns the tools that totals are compared for. Those of a smaller campaign
// are left out, or they would cut the common instances down to their own.
func (d *Data) rivals() (rivals, smaller []*column) {
	var widest []*instance
	for _, c := range d.solvers {
		if own := slices.DeleteFunc(slices.Clone(d.instances), func(i *instance) bool { return !c.scope[i] }); len(own) > len(widest) {
			widest = own
		}
	}
	for _, c := range d.solvers {
		if slices.ContainsFunc(widest, func(i *instance) bool { return !c.scope[i] }) {
			smaller = append(smaller, c)
		} else {
			rivals = append(rivals, c)
		}
	}
	return rivals, smaller
}

// common returns the instances that all the rivals decide.
func (d *Data) common() []*instance {
	if rivals, _ := d.rivals(); len(rivals) > 0 {
		return d.decidedBy(rivals...)
	}
	return nil
}

func listOf(columns []*column) string {
	var names []string
	for _, c := range columns {
		names = append(names, c.shown)
	}
	return strings.Join(names, ", ")
}
