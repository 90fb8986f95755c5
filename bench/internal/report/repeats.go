package report

import (
	"cmp"
	"slices"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/stats"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// repeats are the runs of one tool on one instance. They are nil if there are none.
type repeats struct {
	tool *toolRuns
	runs []*result.Run
	// outcome is Wrong if any run is, Solved if most are, and otherwise that of
	// a run that is not.
	outcome result.Outcome
	verdict engine.Verdict
	proved  bool
	seconds spread // A run without an answer counts as the limit.
}

// A spread is a median with the extremes around it.
type spread struct{ median, least, most float64 }

// spreadOf needs at least one value.
func spreadOf(values []float64) spread {
	return spread{stats.Median(values), slices.Min(values), slices.Max(values)}
}

func (s *spread) add(other spread) {
	s.median, s.least, s.most = s.median+other.median, s.least+other.least, s.most+other.most
}

func (s spread) times(factor float64) spread {
	return spread{s.median * factor, s.least * factor, s.most * factor}
}

// cellOrDash is for a measurement that old results lack.
func (s spread) cellOrDash() table.Cell {
	if s.most == 0 {
		return table.Dash()
	}
	return s.cell()
}

func (s spread) cell() table.Cell {
	c := table.Number(s.median)
	if s.least != s.most {
		c.Text = table.Textf("%s (%s–%s)", c.Text, table.Number(s.least).Text, table.Number(s.most).Text)
	}
	return c
}

func (c *repeats) all() []*result.Run {
	if c == nil {
		return nil
	}
	return c.runs
}

func (c *repeats) decided() bool { return c != nil && c.outcome == result.Solved }

// attempted reports whether the tool was given the instance.
func (c *repeats) attempted() bool { return c != nil && c.outcome != result.Skipped }

func (c *repeats) isProved() bool { return c.decided() && c.proved }

// says returns the test for runs that decide an instance one way.
func says(verdict engine.Verdict) func(*repeats) bool {
	return func(c *repeats) bool { return c.decided() && c.verdict == verdict }
}

// endsIn returns the test for runs with one of these outcomes.
func endsIn(outcomes ...result.Outcome) func(*repeats) bool {
	return func(c *repeats) bool { return c != nil && slices.Contains(outcomes, c.outcome) }
}

// logs lets the page lead to the logs of the runs.
func (c *repeats) logs() document.Runs {
	return document.Runs{Tool: c.tool.shown, Outcome: c.outcome, Repeats: c.runs}
}

func (c *repeats) sumUp(truth engine.Verdict, limit float64) {
	var times []float64
	var failure result.Outcome
	solved, wrong := 0, false
	c.proved = true
	for _, r := range c.runs {
		switch {
		case r.Verdict == "" && r.Outcome != result.Solved:
			wrong = wrong || r.Outcome == result.Wrong
			failure, times = cmp.Or(failure, r.Outcome), append(times, limit)
		case r.Verdict != "" && r.Verdict != cmp.Or(truth, r.Verdict):
			wrong, c.verdict, times = true, r.Verdict, append(times, limit)
		default:
			solved++
			c.verdict, c.proved, times = cmp.Or(c.verdict, r.Verdict), c.proved && r.ProofChecked, append(times, r.CPU)
		}
	}
	switch c.seconds = spreadOf(times); {
	case wrong:
		c.outcome, c.seconds = result.Wrong, spread{limit, limit, limit}
	case 2*solved > len(times):
		c.outcome = result.Solved
	default:
		c.outcome, c.verdict, c.seconds.median = failure, "", limit
	}
}

// comparison returns that of the run that got furthest, or nil.
func (c *repeats) comparison() *engine.Comparison {
	var best *engine.Comparison
	for _, r := range c.all() {
		next := r.Comparison
		if next == nil || len(next.Invariants) == 0 {
			continue
		}
		if best == nil || best.Partial && (!next.Partial || next.Invariants[0].Tested > best.Invariants[0].Tested) {
			best = next
		}
	}
	return best
}

// solved returns a run that has decided the instance, or nil if most have not.
func (c *repeats) solved() *result.Run {
	for _, r := range c.all() {
		if c.decided() && r.Outcome == result.Solved {
			return r
		}
	}
	return nil
}

// reduction returns the result of a run that got past its reductions, or nil.
func (c *repeats) reduction() *engine.Result {
	for _, r := range c.all() {
		if r.Check != nil && r.Check.Reduced != nil {
			return r.Check
		}
	}
	return nil
}

func (c *repeats) restsOnPlugin() bool {
	r := c.solved()
	return r != nil && r.Check != nil && r.Check.RestsOn != ""
}

// zeroCount is where a count of 0 is drawn, since a log axis has no 0.
const zeroCount = 0.5

// count returns a counter for a log axis, or 0 if the instance is not decided.
func (c *repeats) count(counter view.Counter) float64 {
	if r := c.solved(); r != nil && r.Check != nil {
		return max(float64(counter.Of(r.Check.Counters)), zeroCount)
	}
	return 0
}

// time returns the seconds, or why there are none.
func (c *repeats) time() table.Cell {
	if c == nil {
		return table.NoNumber(table.Words("not run"))
	}
	shown := c.seconds.cell()
	switch {
	case c.outcome == result.Wrong:
		shown = table.NoNumber(table.Words("WRONG"))
	case !c.decided():
		shown = table.NoNumber(table.Words(string(c.outcome)))
	case c.proved:
		shown.Text = table.Textf("†%s", shown.Text)
	}
	shown.About = c.logs()
	return shown
}

// whole returns the answers about a whole net, of the run that has the median number of them. They are never nil.
func (c *repeats) whole() *result.Whole {
	all := each(only(c.all(), func(r *result.Run) bool { return r.Whole != nil }), func(r *result.Run) *result.Whole { return r.Whole })
	if len(all) == 0 {
		return &result.Whole{}
	}
	slices.SortStableFunc(all, func(a, b *result.Whole) int { return len(a.Given()) - len(b.Given()) })
	return all[(len(all)-1)/2]
}

// answer returns the only answer about a whole net, or how many there are.
func (c *repeats) answer() table.Text {
	w := c.whole()
	if asked, answered, _ := w.Counts(); asked > 1 {
		return outOf(answered, asked).Text
	}
	for _, answer := range w.Given() {
		return table.Words(answer)
	}
	return reworded("", "–")
}
