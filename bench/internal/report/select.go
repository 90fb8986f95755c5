package report

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/system/table"
)

// ErrView is wrapped by the error for a view that names what the results do not have.
var ErrView = errors.New("the results have no")

func unknown(kind, name string, known []string) error {
	known = slices.Compact(slices.Sorted(slices.Values(known)))
	if len(known) > 30 {
		known = append(known[:30], "...")
	}
	return fmt.Errorf("%w %s %q; they have %s", ErrView, kind, name, cmp.Or(strings.Join(known, ", "), "none"))
}

// choose applies the view. Verdicts have been judged on all the results by now, so
// that no choice hides a wrong one.
func (d *Data) choose() error {
	if err := d.checkNames(); err != nil {
		return err
	}
	selects, ranks, suites := d.view.Selects(), map[*instance]int{}, map[string]bool{}
	d.instances = slices.DeleteFunc(d.instances, func(i *instance) bool {
		rank, shown := selects(i.ID())
		ranks[i] = rank
		if shown {
			suites[i.Suite] = true
		} else {
			d.unchosen = append(d.unchosen, i)
		}
		return !shown
	})
	if len(d.instances) == 0 {
		return fmt.Errorf("%w instance that is selected", ErrView)
	}
	slices.SortStableFunc(d.instances, func(a, b *instance) int { return ranks[a] - ranks[b] })
	familyOf := d.view.FamilyOf()
	for _, i := range slices.Concat(d.instances, d.unchosen) {
		label, other := i.ID(), i.Name
		if len(suites) == 1 {
			label, other = other, label
		}
		i.label, i.shown, i.family = label, d.view.Instance(label, other), familyOf(i.ID())
	}
	d.familyNames = map[string]table.Text{}
	for _, family := range families(d) {
		d.familyNames[family.name] = family.shown
	}
	// To choose among the tools that are timed leaves the comparisons as they are.
	d.solvers, d.wholes = inOrder(d.solvers, d.view.Tools), inOrder(d.wholes, d.view.Tools)
	if len(inOrder(d.comparers, d.view.Tools)) > 0 {
		d.comparers = inOrder(d.comparers, d.view.Tools)
	}
	hidden := map[string]bool{}
	for _, c := range d.unviewed {
		c.shown, hidden[c.sample.Tool.Name] = d.view.Tool(c.name), true
		if slices.ContainsFunc(d.unviewed, func(other *toolRuns) bool { return other.name == c.name+"-original" }) {
			c.shown = d.view.Preset(c.name)
		}
	}
	for _, c := range d.tools() {
		hidden[c.sample.Tool.Name] = false
	}
	for _, s := range d.sources {
		made, planned := s.Progress(func(tool, id string) bool {
			_, shown := selects(id)
			return shown && !hidden[tool]
		})
		if made < planned {
			d.made, d.planned = d.made+made, d.planned+planned
		}
	}
	d.noteSample()
	if d.view.Scaling != "" && len(scaleOf(d).sizes) == 0 {
		return fmt.Errorf("%w instance to which %q gives a size", ErrView, d.view.Scaling)
	}
	return nil
}

// noteSample finds out whether the instances were meant as a sample. The view can say so only
// of a campaign that lacks whole instances and nothing else.
func (d *Data) noteSample() {
	for _, s := range d.sources {
		for _, r := range s.Runs {
			if r.Planned != nil && r.Planned.SampleOf > len(d.instances)+len(d.unchosen) {
				d.sampleOf = max(d.sampleOf, r.Planned.SampleOf)
			}
		}
	}
	if !d.view.Sample || d.made == 0 || d.made%len(d.instances) != 0 {
		return
	}
	for _, c := range d.tools() {
		n := len(c.on[d.instances[0]].all())
		if n == 0 || len(where(d.instances, func(c *repeats) bool { return len(c.all()) != n }, c)) > 0 {
			return
		}
	}
	if outline := d.tools()[0].sample.Planned; outline != nil && d.made == len(d.instances)*len(outline.Tools)*outline.Repeat {
		d.sampleOf, d.made, d.planned = max(d.sampleOf, d.planned*len(d.instances)/d.made), 0, 0
	}
}

// inOrder returns the tools that are named, or all if none is.
func inOrder(tools []*toolRuns, names []string) []*toolRuns {
	if len(names) == 0 {
		return tools
	}
	var chosen []*toolRuns
	for _, name := range names {
		if i := slices.IndexFunc(tools, func(c *toolRuns) bool { return c.name == name }); i >= 0 && !slices.Contains(chosen, tools[i]) {
			chosen = append(chosen, tools[i])
		}
	}
	return chosen
}

// checkNames refuses a misspelt name, which would otherwise drop a row in silence.
func (d *Data) checkNames() error {
	timed, invariants, instances := []string{virtualBest}, []string{}, []string{}
	for _, c := range d.solvers {
		if len(d.view.Tools) == 0 || slices.Contains(d.view.Tools, c.name) {
			timed = append(timed, c.name)
		}
	}
	tools := []string{virtualBest}
	for _, c := range d.tools() {
		tools, invariants = append(tools, c.name), append(invariants, comparisonOf(d, c).all...)
	}
	var plotted, counted, counting, pruning []string
	for _, scatter := range d.view.Scatter {
		plotted = append(plotted, scatter[:2]...)
		if _, isCounter := view.CounterOf(scatter); isCounter {
			counted = append(counted, scatter[:2]...)
		}
	}
	for _, c := range d.solvers {
		if c.sample.Tool.PrintsJSON() {
			counting, pruning = append(counting, c.name), append(pruning, c.sample.Tool.Values("invariants")...)
		}
	}
	familyOf := d.view.FamilyOf()
	for _, i := range d.instances {
		instances = append(append(instances, view.Spellings(i.ID())...), familyOf(i.ID()))
	}
	folders := slices.Clone(d.view.Instances)
	for i := range folders {
		folders[i] = strings.TrimSuffix(folders[i], "/")
	}
	renamed := slices.Concat(slices.Sorted(maps.Keys(d.view.Names)), slices.Sorted(maps.Keys(d.view.TeX)))
	for _, list := range []struct {
		kind         string
		names, known []string
	}{
		{"tool", d.view.Tools, tools}, {"invariant", d.view.Invariants, invariants}, {"instance or folder", folders, instances},
		{"timed and chosen tool", plotted, timed}, {"tool with counters", counted, counting},
		{"tool, invariant or instance", renamed, slices.Concat(tools, strings.Split(strings.Join(slices.Concat(invariants, pruning), "+"), "+"), invariants, instances)},
	} {
		known := map[string]bool{}
		for _, name := range list.known {
			known[name] = true
		}
		if i := slices.IndexFunc(list.names, func(name string) bool { return !known[name] }); i >= 0 {
			return unknown(list.kind, list.names[i], list.known)
		}
	}
	return nil
}
