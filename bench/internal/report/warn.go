package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/table"
)

// stamp is what no table or figure may be shown without.
func (d *Data) stamp() string {
	var marks []string
	if d.made < d.planned {
		marks = append(marks, fmt.Sprintf("INCOMPLETE: %d of %d runs", d.made, d.planned))
	}
	if len(d.Wrong) > 0 {
		marks = append(marks, "WRONG VERDICT")
	}
	return strings.Join(marks, "; ")
}

func (d *Data) warn() {
	warn := func(format string, args ...any) { d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...)) }
	for _, wrong := range d.Wrong {
		warn("WRONG VERDICT: %s.", wrong)
	}
	if d.made < d.planned {
		warn("INCOMPLETE: only %d of the %d planned runs were made. The same command resumes a campaign.", d.made, d.planned)
	}
	d.warnOfComparisons(warn)
	cpus, limits, crowded := map[string]bool{}, map[string]bool{}, false
	for _, c := range d.tools() {
		if missing := len(where(d.instances, func(c *repeats) bool { return c == nil }, c)); missing > 0 {
			warn("%s has no run on %d of the %d instances.", c.name, missing, len(d.instances))
		}
		if c.sample.FromScript() {
			warn("The times of %s are those in a script's log, which gives no limit and no machine.", c.name)
			continue
		}
		limits[c.sample.Limits.String()] = true
		for _, r := range runsOf(d.instances, c) {
			cpus[r.Machine.CPU] = true
			crowded = crowded || r.Machine.Jobs*r.Limits.Cores > r.Machine.Cores
		}
	}
	if len(cpus) > 1 {
		warn("The runs were made on different CPU models, so their times are not comparable: %s.", strings.Join(slices.Sorted(maps.Keys(cpus)), "; "))
	}
	if len(limits) > 1 {
		warn("The tools ran under different limits: %s.", strings.Join(slices.Sorted(maps.Keys(limits)), "; "))
	}
	if crowded {
		warn("Some runs had to share a core.")
	}
}

// warnOfComparisons says where two numbers of the report rest on different nets.
func (d *Data) warnOfComparisons(warn func(string, ...any)) {
	for _, c := range d.comparers {
		if failed := comparisonOf(d, c).failed; len(failed) > 0 {
			r := c.on[failed[0]].runs[0]
			warn("%s has no counts for %s, which all its totals leave out. On %s: %s.",
				c.name, table.Count(len(failed), "instance"), failed[0].ID(), strings.TrimSuffix(fmt.Sprintf("%s: %s", r.Outcome, r.Detail), ": "))
		}
	}
	all := d.comparisons
	for k, m := range all {
		same := func(a, b search) bool { return a.instance == b.instance }
		if k > 0 && m.published == all[k-1].published && !slices.EqualFunc(m.searches, all[k-1].searches, same) {
			warn("%s and %s are on different instances, so the ratios of one say nothing of the other's.", all[k-1].tool.name, m.tool.name)
		}
	}
}

// selection is what a caption must say if instances were left out, by the campaign or by the view.
func (d *Data) selection() table.Text {
	var sample, selected string
	run := len(d.instances) + len(d.unchosen)
	if d.sampleOf > 0 {
		sample = fmt.Sprintf("A sample: %d of %d instances were run.", run, d.sampleOf)
	}
	if len(d.unchosen) > 0 {
		selected = fmt.Sprintf("Selected: %d of the %d instances.", len(d.instances), run)
	}
	return table.Words(joined(" ", sample, selected))
}
