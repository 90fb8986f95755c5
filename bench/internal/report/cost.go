package report

import (
	"slices"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// A cost is the seconds that an invariant took on some searches. Each spread adds up those of
// the searches, which are over their repeats.
type cost struct {
	searches int
	tested   int64
	// The total is building and testing, and has the pipe in it. The other two have not.
	total, building, testing, pipe spread
}

// timings says which measurements of a search count.
type timings func(search) []*engine.Comparison

// inSearch returns the repeats that got as far as the one that is shown.
func inSearch(s search) (found []*engine.Comparison) {
	for _, r := range s.repeats.runs {
		if c := r.Comparison; c != nil && len(c.Invariants) > 0 && c.Invariants[0].Tested == s.Invariants[0].Tested {
			found = append(found, c)
		}
	}
	return found
}

// inReplays returns the repeats of a replay. One that a limit ended has its counts up to an earlier depth. If the
// repeats got to different depths it returns none, as those that got further are the quick ones.
func inReplays(s search) (found []*engine.Comparison) {
	for _, r := range s.repeats.runs {
		c := r.Replay
		if c == nil {
			continue
		}
		hasCounts := len(c.Invariants) > 0 && (!c.Partial || c.Invariants[0].Tested > 0)
		if !hasCounts || len(found) > 0 && c.Invariants[0].Tested != found[0].Invariants[0].Tested {
			return nil
		}
		found = append(found, c)
	}
	return found
}

func costOf(searches []search, name string, repeatsOf timings) (sum cost) {
	for _, s := range searches {
		var total, building, testing, pipe []float64
		var p engine.Pruning
		for _, c := range repeatsOf(s) {
			p = search{Comparison: c}.of(name)
			total, building = append(total, p.Seconds), append(building, p.BuildSeconds)
			testing, pipe = append(testing, max(p.Seconds-p.BuildSeconds-p.PipeSeconds, 0)), append(pipe, p.PipeSeconds)
		}
		if len(total) == 0 {
			continue
		}
		sum.searches, sum.tested = sum.searches+1, sum.tested+p.Tested
		sum.total.add(spreadOf(total))
		sum.building.add(spreadOf(building))
		sum.testing.add(spreadOf(testing))
		sum.pipe.add(spreadOf(pipe))
	}
	return sum
}

func searchCost(searches []search, name string) cost { return costOf(searches, name, inSearch) }

// perTest spreads seconds over the tests, in microseconds.
func (c cost) perTest(s spread) spread { return s.times(1e6 / float64(max(c.tested, 1))) }

// perNet spreads seconds over the searches, in milliseconds.
func (c cost) perNet(s spread) spread { return s.times(1e3 / float64(max(c.searches, 1))) }

// timings takes the costs from replays, if there are any.
func (e experiment) timings() timings {
	if e.replayed {
		return inReplays
	}
	return inSearch
}

// isInZ3 reports whether the experiment asks the paper's own question.
func (e experiment) isInZ3() bool {
	return slices.Contains(e.shown, "is-z3") && slices.Contains(e.shown, "ic-z3")
}

// costMethod says how the costs were measured.
func (e experiment) costMethod() table.Text {
	if !e.replayed {
		return table.Words("These results have no replays, so the times are wall time within the search, and no fair comparison.")
	}
	return table.Words("Times are CPU time in a replay of the candidates, with each invariant alone.")
}

// costNotes say what the replays leave out of a part of an experiment.
func costNotes(whole, part experiment) (notes []table.Text) {
	var left, shortened int
	var bound int64
	for _, s := range part.searches() {
		replays := inReplays(s)
		switch {
		case len(replays) == 0:
			if s.Partial || s.Invariants[0].Tested > 0 {
				left++
			}
		case replays[0].Partial:
			shortened++
		case replays[0].Invariants[0].Tested < s.Invariants[0].Tested:
			bound = replays[0].MaxCandidates
		}
	}
	if bound > 0 {
		notes = append(notes, table.Textf("Of a longer search, the first %s are replayed.", table.Count(bound, "")))
	}
	if shortened > 0 {
		notes = append(notes, table.Textf("Of %s, a limit let only the first candidates be replayed.", table.Count(shortened, "search")))
	}
	if left > 0 && whole.replayed {
		notes = append(notes, table.Textf("Left out for all invariants, as a limit came first: %d of the %s.", left, table.Count(len(part.searches()), "search")))
	}
	return notes
}

func (e experiment) repeatsNote() table.Text {
	var counts []int
	repeatsOf := e.timings()
	for _, s := range e.searches() {
		if n := len(repeatsOf(s)); n > 0 {
			counts = append(counts, n)
		}
	}
	if len(counts) == 0 {
		return nil
	}
	switch least, most := slices.Min(counts), slices.Max(counts); {
	case most == 1:
		return table.Words("Each was measured once, so the spread is not known.")
	case least < most:
		return table.Textf("Each is the median of %d to %d repeats, with the least and the most in brackets.", least, most)
	default:
		return table.Textf("Each is the median of %d repeats, with the least and the most in brackets.", most)
	}
}
