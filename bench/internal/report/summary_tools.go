package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/pcover/pcover/bench/internal/stats"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
)

// ranked returns the timed tools of the largest campaign: those that decide most first, and then the fastest.
func ranked(d *Data) []*toolRuns {
	tools, _ := d.rivals()
	decided, seconds := map[*toolRuns]int{}, map[*toolRuns]float64{}
	for _, tool := range tools {
		decided[tool], seconds[tool] = len(d.decidedBy(tool)), tool.total(d.instances).median
	}
	slices.SortStableFunc(tools, func(a, b *toolRuns) int { return cmp.Or(decided[b]-decided[a], cmp.Compare(seconds[a], seconds[b])) })
	return tools
}

func sayDecided(s *summary) {
	const most = 6
	tools := ranked(s.Data)
	if len(tools) == 0 {
		return
	}
	var counts []table.Text
	for k, tool := range tools[:min(most, len(tools))] {
		n := tool.tally(s.instances)
		switch {
		case k == 0:
			counts = append(counts, table.Textf("%s decides %d of %s", s.tool(tool), n.decided(), table.Count(n.run, "instance")))
		case n.run < len(s.instances):
			counts = append(counts, table.Textf("%s %d of %d", s.tool(tool), n.decided(), n.run))
		default:
			counts = append(counts, table.Textf("%s %d", s.tool(tool), n.decided()))
		}
	}
	if more := len(tools) - most; more > 0 {
		counts = append(counts, table.Textf("%s at most as many", table.Count(more, "other tool")))
	}
	if len(tools) == 1 {
		decided := s.decidedBy(tools[0])
		counts[0] = table.Textf("%s, in %s s together", counts[0], table.Number(tools[0].total(decided).median).Text)
	}
	var agreement table.Text
	if len(s.Wrong) == 0 && len(tools) > 1 {
		agreement = table.Words("No two verdicts disagree.")
	}
	var omitted table.Text
	if _, smaller := s.rivals(); len(smaller) > 0 {
		omitted = table.Textf("Not compared here, as they ran on other instances: %s.", some(each(smaller, (*toolRuns).subject)))
	}
	s.say("decided", table.Textf("%s.", inWords(counts)), agreement, solverNote(tools), omitted)
}

// sayTimes compares up to three pairs: a user's plugin with the best of the others, the paper's
// two tools, and the best tool with those that follow it.
func sayTimes(s *summary) {
	tools := ranked(s.Data)
	var pairs [][2]*toolRuns
	add := func(a, b *toolRuns) {
		if !slices.Contains(tools, a) || !slices.Contains(tools, b) || a.isVariantOf(b) {
			return
		}
		// Where it can, a comparison keeps to one solver.
		for _, variant := range only(tools, b.isVariantOf) {
			if variant.sample.Tool.Solver == a.sample.Tool.Solver {
				b = variant
			}
		}
		i, j := slices.Index(tools, a), slices.Index(tools, b)
		if pair := [2]*toolRuns{tools[min(i, j)], tools[max(i, j)]}; !slices.Contains(pairs, pair) {
			pairs = append(pairs, pair)
		}
	}
	hasPlugin := func(tool *toolRuns) bool { return len(tool.sample.Tool.PluginHashes) > 0 }
	own, others := only(tools, hasPlugin), only(tools, func(tool *toolRuns) bool { return !hasPlugin(tool) })
	if len(own) > 0 && len(others) > 0 {
		add(own[0], others[0])
	}
	add(s.solver("icover"), s.solver("qcover"))
	add(s.solver("icover-original"), s.solver("qcover-original"))
	for _, tool := range tools {
		if len(pairs) < 2 {
			add(tools[0], tool)
		}
	}
	// Every pair could have been chosen, also among the tools that the view hides.
	timed := len(only(s.unviewed, func(t *toolRuns) bool { return !t.sample.Tool.Compares() && !t.sample.Tool.Whole() }))
	for _, pair := range pairs {
		sayTime(s, pair[0], pair[1], timed*(timed-1)/2)
	}
}

// sayTime compares a tool with one that is ranked below it.
func sayTime(s *summary, a, b *toolRuns, tests int) {
	both, given := s.decidedBy(a, b), where(s.instances, (*repeats).attempted, a, b)
	lead := timeLeads(a, b, given)
	if len(lead.won())+len(lead.lost()) == 0 {
		s.say("pairwise", table.Textf("In no family do %s and %s differ by a tenth of their time and by %g s.", s.tool(a), s.tool(b), noticeable))
		return
	}
	limit := commonLimit(a, b, given)
	ours, theirs := charged(a, given, limit), charged(b, given, limit)
	totals := table.Textf("%s takes %s s and %s %s s", s.tool(a), table.Number(ours.sum()).Text, s.tool(b), table.Number(theirs.sum()).Text)
	if len(both) == len(given) {
		totals = table.Textf("In all, %s.", totals)
	} else {
		totals = table.Textf("Counting %g s for an instance not decided by then, %s.", limit, totals)
	}
	var onBoth table.Text
	if len(both) > 0 {
		onBoth = table.Textf("On the %s that both decide, the ratio of their total times is %s, and the median ratio is %s.",
			table.Count(len(both), "instance"), brief(a.total(both).median/b.total(both).median), brief(medianRatio(a, b, both).Value))
	}
	level := len(lead) - len(lead.won()) - len(lead.lost())
	counts := []table.Text{table.Textf("faster in %d of %s", len(lead.won()), table.Count(len(lead), "family"))}
	if level > 0 {
		counts = append(counts, table.Textf("about level in %d", level))
	}
	if lost := lead.lost(); len(lost) > 0 {
		counts = append(counts, table.Textf("slower in %d (%s)", len(lost), some(each(lost, func(family string) table.Text { return s.familyNames[family] }))))
	}
	ahead := table.Textf("%s is %s.", s.tool(a), inWords(counts))
	s.say("pairwise", totals, ahead, limitsOf(s.Data, timeTrials(s.Data, a, b), tests), onBoth)
}

// brief gives a ratio to two significant digits, which is all that one run bears.
func brief(ratio float64) table.Text {
	if math.IsNaN(ratio) || ratio <= 0 || ratio >= math.MaxFloat64 {
		return table.Dash().Text
	}
	if ratio >= 10 {
		return table.Textf("%.0f", ratio)
	}
	return table.Textf("%#.2g", ratio)
}

// noticeable is the least difference, in seconds, that is not put down to the start of a process.
const noticeable = 0.05

// commonLimit is the lower of the limits that the two tools have run into. Beyond it, one of them was
// not given the time to show what it can do.
func commonLimit(a, b *toolRuns, instances []*instance) float64 {
	limit := math.Inf(1)
	for _, tool := range []*toolRuns{a, b} {
		if !tool.decidesAll(instances) {
			limit = min(limit, tool.limit)
		}
	}
	return limit
}

// charged returns a tool's seconds in each family, with the limit for an instance that it does not decide by then.
func charged(tool *toolRuns, instances []*instance, limit float64) leads {
	seconds := leads{}
	for _, i := range instances {
		seconds[i.family] += min(tool.on[i].seconds.median, limit)
	}
	return seconds
}

// timeLeads are the seconds that a saves against b. A difference that noise could make is a tie.
func timeLeads(a, b *toolRuns, instances []*instance) leads {
	limit := commonLimit(a, b, instances)
	ours, theirs := charged(a, instances, limit), charged(b, instances, limit)
	lead := leads{}
	for family := range ours {
		lead[family] = theirs[family] - ours[family]
		if math.Abs(lead[family]) < max(noticeable, 0.1*max(ours[family], theirs[family])) {
			lead[family] = 0
		}
	}
	return lead
}

// timeTrials compare two tools in each suite, and under each solver that they were run with.
func timeTrials(d *Data, a, b *toolRuns) (trials []trial) {
	suites := groupBy(d, suiteOf)
	for _, pair := range sameSolverPairs(d, a, b) {
		for _, suite := range suites {
			given := where(suite.instances, (*repeats).attempted, pair...)
			if len(given) == 0 {
				continue
			}
			t := trial{leads: timeLeads(pair[0], pair[1], given)}
			if len(suites) > 1 {
				t.condition = append(t.condition, table.Textf("in the suite %s", suite.shown))
			}
			if solvers := solversOf(pair); len(solvers) == 1 && len(solversOf(d.solvers)) > 1 {
				t.condition = append(t.condition, table.Textf("with the solver %s", methods.Words(solvers[0])))
			}
			trials = append(trials, t)
		}
	}
	return trials
}

// sameSolverPairs returns the variants of two tools that do not differ in their solver, or else just the two.
func sameSolverPairs(d *Data, a, b *toolRuns) (pairs [][]*toolRuns) {
	for _, x := range only(d.solvers, a.isVariantOf) {
		for _, y := range only(d.solvers, b.isVariantOf) {
			if pair := []*toolRuns{x, y}; len(solversOf(pair)) < 2 {
				pairs = append(pairs, pair)
			}
		}
	}
	if len(pairs) == 0 {
		return [][]*toolRuns{{a, b}}
	}
	return pairs
}

// medianRatio is the median, over instances that both decide, of a's time over b's.
func medianRatio(a, b *toolRuns, instances []*instance) table.Cell {
	if len(instances) == 0 {
		return absent()
	}
	ratios := each(instances, func(i *instance) float64 {
		return max(a.on[i].seconds.median, shortest) / max(b.on[i].seconds.median, shortest)
	})
	return ratio(stats.Median(ratios), 1)
}

func sayWhole(s *summary) {
	var counts []table.Text
	for _, tool := range s.wholes {
		nets := where(s.instances, (*repeats).attempted, tool)
		ours, known, equal := tool.answers(nets)
		count := table.Textf("%s answers all questions on %d of %s", s.tool(tool), len(s.decidedBy(tool)), table.Count(len(nets), "net"))
		if known > 0 {
			count = table.Textf("%s, and gives %d of the %d published answers and %d more", count, equal, known, ours-equal)
		}
		counts = append(counts, count)
	}
	if len(counts) > 0 {
		s.say("whole", table.Textf("%s.", table.Join("; ", counts...)))
	}
}
