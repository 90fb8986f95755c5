package report

import (
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/table"
)

// A group is the instances of a family, a folder or a suite, or all of them.
type group struct {
	name      string
	shown     table.Text
	instances []*instance
	total     bool
	// unchosen counts the instances that would be in it too, if the view had not left them out.
	unchosen int
}

func suiteOf(i *instance) string { return i.Suite }

func groupBy(d *Data, nameOf func(*instance) string) []group {
	var groups []group
	index := map[string]int{}
	for _, i := range d.instances {
		name := nameOf(i)
		if _, known := index[name]; !known {
			index[name] = len(groups)
			groups = append(groups, group{name: name, shown: d.view.Instance(name, i.Suite+"/"+name)})
		}
		groups[index[name]].instances = append(groups[index[name]].instances, i)
	}
	for _, i := range d.unchosen {
		if k, known := index[nameOf(i)]; known && groups[k].instances[0].Suite == i.Suite {
			groups[k].unchosen++
		}
	}
	return groups
}

// familyName is without the suite, if there is only one.
func familyName(d *Data, i *instance) table.Text {
	name := i.family
	if i.label != i.ID() {
		name = strings.TrimPrefix(name, i.Suite+"/")
	}
	return d.view.Instance(name, i.family)
}

func families(d *Data) []group {
	groups := groupBy(d, func(i *instance) string { return i.family })
	for k, g := range groups {
		groups[k].shown = familyName(d, g.instances[0])
	}
	return groups
}

// parts returns the families if the view asks for them. Otherwise it returns these groups,
// unless there are too many to take in.
func parts(d *Data, groups []group) []group {
	switch {
	case d.view.By == "family":
		return families(d)
	case len(groups) > 30:
		return nil
	}
	return groups
}

// withTotals follows the groups with the suites, and then with all instances.
func withTotals(d *Data, groups []group) []group {
	suites := groupBy(d, suiteOf)
	for _, suite := range suites {
		isListed := func(g group) bool { return g.name == suite.name && len(g.instances) == len(suite.instances) }
		if !slices.ContainsFunc(groups, isListed) {
			suite.shown = suite.shown.Then(reworded(" (all)", " (total)"))
			suite.total = true
			groups = append(groups, suite)
		}
	}
	if len(suites) > 1 {
		groups = append(groups, group{shown: reworded("(all)", "total"), instances: d.instances, total: true, unchosen: len(d.unchosen)})
	}
	return groups
}

// on returns the data on only some of its instances.
func (d *Data) on(instances []*instance) *Data {
	part := *d
	part.instances, part.unchosen, part.comparisons, part.experiments = instances, nil, nil, nil
	narrow := func(comparisons []comparison) (kept []comparison) {
		for _, m := range comparisons {
			m.searches, _ = searchesBy(m.tool, instances)
			if len(m.searches) > 0 {
				kept = append(kept, m)
			}
		}
		return kept
	}
	part.comparisons = narrow(d.comparisons)
	for _, e := range d.experiments {
		if e.workloads = narrow(e.workloads); len(e.workloads) > 0 {
			part.experiments = append(part.experiments, e)
		}
	}
	return &part
}
