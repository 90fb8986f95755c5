package report

import (
	"maps"
	"slices"

	"github.com/pcover/pcover/bench/internal/stats"
	"github.com/pcover/pcover/internal/system/table"
)

// leads say by how much one of two tools or invariants is ahead of the other, in each family.
type leads map[string]float64

// tie absorbs the rounding of sums, so that equal means are equal.
const tie = 1e-12

func (l leads) families() []string { return slices.SortedFunc(maps.Keys(l), compareNames) }

func (l leads) won() []string {
	return only(l.families(), func(family string) bool { return l[family] > tie })
}

func (l leads) lost() []string {
	return only(l.families(), func(family string) bool { return l[family] < -tie })
}

func (l leads) sum() (sum float64) {
	for _, family := range l.families() {
		sum += l[family]
	}
	return sum
}

// A trial compares the two under one condition.
type trial struct {
	// condition has words for each factor that the results vary, such as "in the suite paper".
	condition []table.Text
	leads     leads
}

func (t trial) where() table.Text { return table.Join(" ", t.condition...) }

// limitsOf tries to overturn the finding that one of two is ahead, and says what came of that. It
// stands flatly only if it holds in every trial, and with any one family left out. The finding is one of
// so many tests that could have been made.
func limitsOf(d *Data, trials []trial, tests int) table.Text {
	const mostNamed = 2
	failed := each(only(trials, func(t trial) bool { return t.leads.sum() <= tie }), func(t trial) table.Text {
		if len(t.condition) == 0 {
			return table.Words("on all instances")
		}
		return t.where()
	})
	switch {
	case len(failed) == len(trials):
		return table.Words("It has no lead in any case tried.")
	case len(failed) > mostNamed:
		return table.Textf("It has no lead in %d of the %d cases tried, such as %s.", len(failed), len(trials), failed[0])
	case len(failed) > 0:
		return table.Textf("It has no lead %s.", table.Join(", nor ", failed...))
	}
	wide := only(trials, func(t trial) bool { return len(t.leads) > 1 })
	if len(wide) == 0 {
		return table.Words("It has a lead, but on a single family, which says little of other nets.")
	}
	for _, t := range wide {
		sum := t.leads.sum()
		for _, family := range t.leads.won() {
			if sum-t.leads[family] <= tie {
				return table.Textf("%s.", table.Join(" ", table.Textf("Its lead rests on the family %s", d.familyNames[family]), t.where()))
			}
		}
	}
	for _, t := range wide {
		if len(t.leads.won()) <= len(t.leads.lost()) {
			return table.Textf("%s.", table.Join(" ", table.Words("It leads in the total, but not in more families"), t.where()))
		}
	}
	holds := table.Words("Its lead holds with any one family left out")
	switch {
	case len(wide) < len(trials):
		holds = table.Textf("Its lead holds in each of the %d cases tried", len(trials))
	case len(trials) > 1:
		holds = table.Textf("Its lead holds in each of the %d cases tried, with any one family left out", len(trials))
	}
	weak := only(trials, func(t trial) bool { return !stats.Significant(len(t.leads.won()), len(t.leads.lost()), tests) })
	switch len(weak) {
	case 0:
		return table.Textf("%s, and is significant over families.", holds)
	case len(trials):
		return table.Textf("%s, but it is not significant over families.", holds)
	}
	return table.Textf("%s, but in %d of them it is not significant over families, such as %s.", holds, len(weak), weak[0].where())
}

// some lists the first few names, and counts the rest.
func some(names []table.Text) table.Text {
	const most = 3
	if len(names) > most+1 {
		names = append(names[:most:most], table.Textf("%d more", len(names)-most))
	}
	return inWords(names)
}
