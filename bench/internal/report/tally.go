package report

import (
	"slices"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine"
)

// A tally counts the outcomes of one tool.
type tally struct {
	run, coverable, uncoverable, proved, timeout int
	peak                                         int64
}

func (t tally) decided() int { return t.coverable + t.uncoverable }

func (c *toolRuns) tally(instances []*instance) tally {
	count := func(test func(*repeats) bool) int { return len(where(instances, test, c)) }
	t := tally{
		run: count((*repeats).attempted), coverable: count(says(engine.Coverable)), uncoverable: count(says(engine.Uncoverable)),
		proved: count((*repeats).isProved), timeout: count(endsIn(result.Timeout)),
	}
	for _, r := range runsOf(instances, c) {
		t.peak = max(t.peak, r.PeakMemory)
	}
	return t
}

// total sums the times on the instances, with the limit for each that is open.
func (c *toolRuns) total(instances []*instance) spread {
	var sum spread
	for _, i := range instances {
		if c.on[i].attempted() {
			sum.add(c.on[i].seconds)
		}
	}
	return sum
}

// where returns the instances on which the runs of all the tools pass the test.
func where(instances []*instance, test func(*repeats) bool, tools ...*toolRuns) []*instance {
	return slices.DeleteFunc(slices.Clone(instances), func(i *instance) bool {
		return slices.ContainsFunc(tools, func(c *toolRuns) bool { return !test(c.on[i]) })
	})
}

func (d *Data) decidedBy(tools ...*toolRuns) []*instance {
	return where(d.instances, (*repeats).decided, tools...)
}

// rivals returns the tools that totals are compared for. Those of a smaller campaign
// are left out, or they would cut the common instances down to their own.
func (d *Data) rivals() (rivals, smaller []*toolRuns) {
	var widest []*instance
	for _, c := range d.solvers {
		if own := only(d.instances, func(i *instance) bool { return c.scope[i] }); len(own) > len(widest) {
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

func (c *toolRuns) decidesAll(instances []*instance) bool {
	return len(where(instances, (*repeats).decided, c)) == len(instances)
}

// runsOf returns every run of the tools on the instances.
func runsOf(instances []*instance, tools ...*toolRuns) (runs []*result.Run) {
	for _, tool := range tools {
		for _, i := range instances {
			runs = append(runs, tool.on[i].all()...)
		}
	}
	return runs
}

// counters adds up those of instances that the tool decides.
func (c *toolRuns) counters(instances []*instance) (sum cover.Counters) {
	for _, i := range instances {
		if r := c.on[i].solved(); r != nil && r.Check != nil {
			sum.Tested += r.Check.Counters.Tested
			sum.Basis += r.Check.Counters.Basis
		}
	}
	return sum
}

// answers counts those about whole nets: ours, the published ones, and those of ours that are equal to them.
func (c *toolRuns) answers(nets []*instance) (ours, known, equal int) {
	for _, i := range nets {
		w := c.on[i].whole()
		_, given, confirmed := w.Counts()
		ours, known, equal = ours+given, known+len(w.Published), equal+confirmed
	}
	return ours, known, equal
}
