package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// Diff lists what changed from one campaign to another: verdicts, outcomes, pruning,
// and times that grew by more than the factor and by more than the seconds.
// It also counts the verdicts that turned into their opposite.
func Diff(older, newer result.Source, factor, seconds float64) (t *table.Table, flipped int, err error) {
	placeScriptRuns([]result.Source{older, newer})
	a, errA := Merge([]result.Source{older}, view.View{})
	b, errB := Merge([]result.Source{newer}, view.View{})
	if err := errors.Join(errA, errB); err != nil {
		return nil, 0, err
	}
	t = &table.Table{Name: "diff", Title: fmt.Sprintf("From %s to %s", older.Name, newer.Name)}
	add := func(change, tool, instance, before, after string) {
		row := t.AddRow()
		row.Words("change", change)
		row.Words("tool", tool)
		row.Words("instance", instance).Wrap()
		row.Words("before", before).Wrap()
		row.Words("after", after).Wrap()
	}
	t.Stamp = strings.Trim(strings.Join(slices.Compact([]string{a.stamp(), b.stamp()}), "; "), "; ")
	before := map[string]*instance{}
	for _, i := range a.instances {
		before[i.ID()] = i
	}
	compared := 0
	for _, pair := range matchTools(a, b) {
		for _, i := range b.instances {
			x, y := pair[0].on[before[i.ID()]], pair[1].on[i]
			if x == nil || y == nil {
				continue
			}
			compared++
			change := changeOf(x, y, factor, seconds)
			if differ(before[i.ID()].Instance, i.Instance) {
				change = "input differs"
			}
			if change == flip {
				flipped++
			}
			if change != "" {
				add(change, pair[1].name, i.label, x.describe(), y.describe())
			}
			for _, change := range pruningChanges(x.comparison(), y.comparison()) {
				add("pruning", pair[1].name, i.label, change[0], change[1])
			}
		}
		if x, y := pair[0].sample, pair[1].sample; x.Limits != y.Limits || x.Machine.CPU != y.Machine.CPU {
			t.Notes = []table.Text{table.Words("The limits or the CPU models differ, so times and timeouts are not comparable.")}
		}
	}
	if compared == 0 {
		return nil, 0, errors.New("the two have no tool and instance in common")
	}
	t.Note("%s in %s of tool and instance. Slower is by more than %g times and %g s.", table.Count(len(t.Rows), "change"), table.Count(compared, "pair"), factor, seconds)
	if lone := pairCount(a) + pairCount(b) - 2*compared; lone > 0 {
		t.Note("%d more pairs are in only one of the two.", lone)
	}
	return t, flipped, nil
}

// pairCount counts the pairs of tool and instance that have runs.
func pairCount(d *Data) (n int) {
	for _, c := range d.tools() {
		n += len(c.on)
	}
	return n
}

// matchTools pairs tools by name, or the only tool of each whatever its name.
func matchTools(a, b *Data) (pairs [][2]*toolRuns) {
	for _, x := range a.tools() {
		for _, y := range b.tools() {
			if x.name == y.name || len(a.tools()) == 1 && len(b.tools()) == 1 {
				pairs = append(pairs, [2]*toolRuns{x, y})
			}
		}
	}
	return pairs
}

const flip = "VERDICT"

func changeOf(x, y *repeats, factor, seconds float64) string {
	switch was, is := x.seconds.median, y.seconds.median; {
	case x.verdict != "" && y.verdict != "" && x.verdict != y.verdict || x.tool.name == y.tool.name && x.contradicts(y):
		return flip
	case x.decided() && !y.decided():
		return "lost"
	case !x.decided() && y.decided():
		return "gained"
	case x.outcome != y.outcome:
		return "outcome"
	case x.decided() && is > was*factor && is > was+seconds:
		return "slower"
	}
	return ""
}

// pruningChanges describes, before and after, each invariant that prunes otherwise.
// How far a partial search gets is chance, so there only a ratio that moves by more
// than a point counts.
func pruningChanges(x, y *engine.Comparison) (changes [][2]string) {
	if x == nil || y == nil {
		return nil
	}
	var names []string
	for _, p := range slices.Concat(x.Invariants, y.Invariants) {
		if !slices.Contains(names, p.Name) {
			names = append(names, p.Name)
		}
	}
	for _, name := range names {
		var texts [2]string
		var ratios [2]table.Cell
		for k, s := range []search{{Comparison: x}, {Comparison: y}} {
			p := poolOf([]search{s}, name)
			ratios[k] = p.ratio()
			texts[k] = fmt.Sprintf("%s %s: %d of %s's %d, %d in all", name, p.ratio().Text, p.Shared, s.Reference, p.reference, p.Pruned)
			if s.of(name).Name == "" {
				texts[k], ratios[k] = name+" not compared", table.Cell{Value: -100}
			} else if s.Partial {
				texts[k] += " (partial)"
			}
		}
		if partial := x.Partial || y.Partial; !partial && texts[0] != texts[1] || partial && math.Abs(ratios[0].Value-ratios[1].Value) > 1 {
			changes = append(changes, texts)
		}
	}
	return changes
}

// contradicts reports whether two runs on a whole net answer a question differently.
func (c *repeats) contradicts(other *repeats) bool {
	return (&result.Whole{Answers: c.whole().Answers, Published: other.whole().Given()}).Contradiction() != ""
}

func (c *repeats) describe() string {
	switch c.outcome {
	case result.Solved:
		return fmt.Sprintf("%s in %s s", cmp.Or(string(c.verdict), c.answer().String()), c.seconds.cell().Text)
	case result.Wrong:
		return fmt.Sprintf("%s (WRONG)", c.verdict)
	default:
		return string(c.outcome)
	}
}
