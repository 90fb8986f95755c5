package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
)

func macros(d *Data) string {
	var out strings.Builder
	for _, warning := range d.Warnings() {
		fmt.Fprintf(&out, "%% Warning: %s\n", table.Words(warning).LaTeX())
	}
	stamp := d.stamp()
	for _, c := range d.comparers {
		stamp = joined("; ", stamp, stampOf(comparisonOf(d, c)))
	}
	f := newMacroFile(d)
	f.define("Warning", subject{}, stamp, "empty, unless runs are missing, comparisons have failed or a verdict is wrong")
	f.define("Instances", subject{}, len(d.instances), joined(". ", "in all", d.selection().String()))
	timeMacros(d, f)
	searchMacros(d, f)
	pruningMacros(d, f)
	experimentMacros(d, f)
	preprocessingMacros(d, f)
	f.write(&out)
	if stamp != "" {
		out.WriteString("\\PackageWarningNoLine{pcover}{\\pcoverWarning}\n")
	}
	return out.String()
}

func preprocessingMacros(d *Data, f *macroFile) {
	c := signReducer(d)
	if c == nil {
		return
	}
	f.define("LeastPlacesLeft", subject{}, remaindersOf(d, c, places)[0].percent(), "by sign analysis")
	if r := remaindersOf(d, c, transitions); len(r) > 0 {
		f.define("LeastTransitionsLeft", subject{}, r[0].percent(), "by sign analysis")
		f.define("KeepAllTransitions", subject{}, r.whole(), "nets")
	}
	for _, part := range []netPart{places, transitions} {
		if r := remaindersOf(d, c, part); r.emptied() < len(r) {
			f.define("LeastNonzero"+letters(string(part))+"Left", subject{}, r[r.emptied()].percent(), "by sign analysis, as in the claims")
		}
	}
}

func timeMacros(d *Data, f *macroFile) {
	rivals, _ := d.rivals()
	common := d.common()
	f.define("Common", subject{}, len(common), "instances that each of these decides: "+cmp.Or(listOf(rivals).String(), "(no tool)"))
	for _, c := range d.solvers {
		n := c.tally(d.instances)
		f.define("Limit", subject{tool: c.name}, c.limit, "seconds of CPU time")
		f.define("Given", subject{tool: c.name}, n.run, "instances")
		f.define("Decided", subject{tool: c.name}, n.decided(), "instances")
		f.define("Coverable", subject{tool: c.name}, n.coverable, "of the decided")
		f.define("Uncoverable", subject{tool: c.name}, n.uncoverable, "of the decided")
		f.define("Proved", subject{tool: c.name}, n.proved, "of the decided, with a checked proof")
		f.define("Timeouts", subject{tool: c.name}, n.timeout, "instances")
		onCommon := table.Number(c.total(common).median)
		if !c.decidesAll(common) {
			onCommon = table.Dash()
		}
		f.define("TimeCommon", subject{tool: c.name}, onCommon, fmt.Sprintf("seconds on the %d common instances, so without timeouts", len(common)))
		f.define("TimeAll", subject{tool: c.name}, table.Number(c.total(d.instances).median), fmt.Sprintf("seconds on its %d instances, with the limit for each not decided", n.run))
	}
	if r := rankingOf(d); len(r.tools) > 0 {
		f.define("Ranked", subject{}, len(r.instances), "instances that each of these was given: "+listOf(r.tools).String())
		f.define("Decided", subject{tool: virtualBest}, r.best.tally(r.instances).decided(), "of the ranked instances")
		for _, c := range append(slices.Clip(r.tools), r.best) {
			_, score := r.par2(c)
			f.define("ParTwo", subject{tool: c.name}, table.Number(score), "seconds on the ranked instances, with twice the limit for each not decided")
			if c != r.best {
				f.define("Unique", subject{tool: c.name}, len(r.unique(c)), "of the ranked instances, which no other tool decides")
			}
		}
	}
}

func searchMacros(d *Data, f *macroFile) {
	tools := only(d.solvers, (*toolRuns).isWith)
	common := d.decidedBy(tools...)
	for _, c := range tools {
		n, on := c.counters(common), fmt.Sprintf("on the %d instances that each of these decides: %s", len(common), listOf(tools))
		f.define("Tested", subject{tool: c.name}, n.Tested, "markings, "+on)
		f.define("Basis", subject{tool: c.name}, n.Basis, "markings in the final basis, "+on)
	}
}

// pruningMacros pool the searches that no limit on time or memory has cut short.
func pruningMacros(d *Data, f *macroFile) {
	for _, m := range d.comparisons {
		prefix := ""
		if m.published {
			prefix = "Published"
		}
		ended := only(m.searches, func(s search) bool { return !isCutShort(s) })
		define := func(name, invariant string, value any, meaning string) {
			f.define(prefix+name, subjectOf(d, m, invariant), value, fmt.Sprintf("%s (by %s)", meaning, m.measure()))
		}
		define("Complete", "", len(only(m.searches, isComplete)), "comparisons")
		define("Bounded", "", len(only(m.searches, isBounded)), "comparisons that reached their bound on candidates")
		define("Partial", "", len(only(m.searches, isCutShort)), "comparisons cut short by a limit")
		define("WithRatio", "", poolOf(ended, m.reference).defined, "complete or bounded comparisons in which "+m.reference+" prunes")
		for _, name := range m.shown {
			p := poolOf(ended, name)
			define("Perfect", name, p.perfect, "of those, with a ratio of 100 per cent")
			define("Shared", name, p.Shared, fmt.Sprintf("of the %d markings that %s prunes in them", p.reference, m.reference))
			define("Ratio", name, p.ratio(), fmt.Sprintf("pooled over the %d complete or bounded comparisons", len(ended)))
			define("Compared", name, len(ended), "complete or bounded comparisons, over which that is pooled")
			if n := poolOf(m.searches, name).Unconfirmed; n > 0 {
				define("Unconfirmed", name, n, "markings that it alone prunes, and that auto could not decide")
			}
		}
	}
}

// experimentMacros give precision and cost. If there are several suites, a name ends in that of one.
func experimentMacros(d *Data, f *macroFile) {
	for _, e := range d.experiments {
		for _, suite := range e.suites() {
			part := e.on(suite)
			about := func(s subject) subject {
				s.suite, s.namesSuite = suite, len(e.suites()) > 1
				return s
			}
			for _, name := range e.shown {
				overall := about(subjectOfAll(d, e, name))
				if e.replayed {
					costMacros(f, overall, costOf(part.searches(), name, inReplays), e.workloads[0].decidedBy(name))
				}
				if !e.hasPrecision() {
					continue
				}
				for _, m := range part.workloads {
					precisionMacros(f, "", about(subjectOf(d, m, name)), m.precision(name), m.precision(name))
				}
				precisionMacros(f, "Worst", overall, part.worst(name, precision.mean), part.worst(name, precision.pooled))
			}
		}
	}
}

func precisionMacros(f *macroFile, prefix string, s subject, byMean, byPool precision) {
	low, high := byMean.bounds()
	f.define(prefix+"Precision", s, byPool.pooled(), fmt.Sprintf("pooled, of the %d markings that exact prunes", byPool.possible))
	f.define(prefix+"MeanPrecision", s, byMean.mean(), fmt.Sprintf("over %d families, on the %d instances where exact prunes %d or more", len(byMean.byFamily), len(byMean.instances), enough))
	f.define(prefix+"MeanLow", s, low, "the lower end of its 95 per cent interval")
	f.define(prefix+"MeanHigh", s, high, "the upper end")
}

func costMacros(f *macroFile, s subject, c cost, decidedBy string) {
	if c.tested == 0 {
		return
	}
	f.define("Cost", s, table.Number(c.perTest(c.testing).median), fmt.Sprintf("microseconds of CPU time a test, in %d replayed tests, decided by: %s", c.tested, methods.Words(decidedBy)))
	f.define("BuildCost", s, table.Number(c.perNet(c.building).median), "milliseconds of CPU time a net")
	if c.pipe.median > 0 {
		f.define("PipeCost", s, table.Number(c.perTest(c.pipe).median), "microseconds a test, on pcover's side of the pipe")
	}
}
