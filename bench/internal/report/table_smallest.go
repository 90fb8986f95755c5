package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// smallestTable gives an author examples to learn from: markings that one invariant prunes and another does not.
func smallestTable(d *Data, e experiment) *reportTable {
	const examples = 3
	t := newTable("smallest", "The smallest markings that only one of two prunes")
	t.Caption = table.Textf("For each two invariants, the %d markings with the fewest tokens, each from another instance.", examples)
	t.OnRequest, t.indivisible = true, true
	for _, a := range e.shown {
		t.Rule()
		for _, b := range e.shown {
			found := smallestExamples(e, a, b)
			for _, x := range found[:min(examples, len(found))] {
				name := table.NoNumber(x.instance.shown)
				name.About = document.Counted{x.instance.ID()}
				row := t.AddRow()
				row.Label("pruned by", d.view.Invariant(a))
				row.Label("and not by", d.view.Invariant(b))
				row.Set("instance", table.Prose, name).Wrap()
				row.Words("marking", x.words()).Wrap()
				row.Words("why", x.Why).Wrap().Optional()
			}
		}
	}
	return t
}

type example struct {
	engine.Example
	instance *instance
}

// smallestExamples has the smallest of each instance, with the fewest tokens first.
func smallestExamples(e experiment, prunedBy, notBy string) []example {
	var all []example
	for _, s := range e.searches() {
		for _, x := range s.Smallest[prunedBy][notBy] {
			all = append(all, example{x, s.instance})
		}
	}
	slices.SortStableFunc(all, func(a, b example) int { return cmp.Compare(a.tokens(), b.tokens()) })
	seen := map[*instance]bool{}
	return only(all, func(x example) bool {
		isFirst := !seen[x.instance]
		seen[x.instance] = true
		return isFirst
	})
}

func (x example) tokens() (sum float64) {
	for _, count := range x.Marking {
		sum += float64(count)
	}
	return sum
}

func (x example) words() string {
	const most = 12
	var entries []string
	for _, place := range slices.SortedFunc(maps.Keys(x.Marking), compareNames) {
		entries = append(entries, fmt.Sprintf("%s=%d", place, x.Marking[place]))
	}
	if len(entries) > most {
		entries = append(entries[:most], fmt.Sprintf("and %d more places", len(entries)-most))
	}
	return strings.Join(entries, ", ")
}
