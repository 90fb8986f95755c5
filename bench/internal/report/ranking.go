package report

import "slices"

// virtualBest names the tool that takes, on each instance, the fastest answer of any.
const virtualBest = "virtual-best"

// A ranking is tools on the instances that all of them were given.
type ranking struct {
	tools, leftOut []*toolRuns
	instances      []*instance
	best           *toolRuns
}

// rankingOf leaves out a tool that could not be given some instances, for the reason
// that rivals does.
func rankingOf(d *Data) ranking {
	rivals, smaller := d.rivals()
	r := ranking{leftOut: smaller}
	for _, c := range rivals {
		if len(where(d.instances, func(c *repeats) bool { return c != nil && !c.attempted() }, c)) > 0 {
			r.leftOut = append(r.leftOut, c)
		} else {
			r.tools = append(r.tools, c)
		}
	}
	r.instances = where(d.instances, (*repeats).attempted, r.tools...)
	r.best = &toolRuns{name: virtualBest, shown: d.view.Tool(virtualBest), on: map[*instance]*repeats{}}
	for _, c := range d.solvers {
		r.best.mark = max(r.best.mark, c.mark+1)
	}
	for _, c := range r.tools {
		r.best.limit = max(r.best.limit, c.limit)
		for _, i := range r.instances {
			own, best := c.on[i], r.best.on[i]
			if best == nil || own.decided() && (!best.decided() || own.seconds.median < best.seconds.median) {
				r.best.on[i] = own
			}
		}
	}
	return r
}

// unique returns the instances that a tool decides and no other does.
func (r ranking) unique(tool *toolRuns) []*instance {
	return only(where(r.instances, (*repeats).decided, tool), func(i *instance) bool {
		return !slices.ContainsFunc(r.tools, func(other *toolRuns) bool { return other != tool && other.on[i].decided() })
	})
}

// par2 returns the time on the decided instances, and that plus twice the limit for
// each of the others.
func (r ranking) par2(c *toolRuns) (onDecided, score float64) {
	decided := where(r.instances, (*repeats).decided, c)
	onDecided = c.total(decided).median
	return onDecided, onDecided + 2*c.limit*float64(len(r.instances)-len(decided))
}
