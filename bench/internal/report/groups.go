package report

import (
	"slices"

	"github.com/pcover/pcover/internal/system/table"
)

// A group is the instances of a folder, of a suite, or all of them.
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

// groupsWithTotals returns the first folders, unless there is about one for each instance.
// Then come the suites, and all instances.
func groupsWithTotals(d *Data) []group {
	groups, suites := groupBy(d, (*instance).group), groupBy(d, suiteOf)
	if len(groups) > 30 {
		groups = nil
	}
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
