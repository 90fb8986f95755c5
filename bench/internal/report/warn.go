package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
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

// Warnings returns what a reader must know before quoting any figure, the worst first.
func (d *Data) Warnings() []string {
	// The three kinds of tools share no table, so they need not agree in their limits or machines.
	return warningsOf(d, d.solvers, d.comparers, d.wholes)
}

// warningsOf returns those that apply to groups of tools, each of which shares a table.
func warningsOf(d *Data, groups ...[]*toolRuns) (warnings []string) {
	const mostWrong = 100 // The error of the command lists them all.
	for _, wrong := range d.Wrong[:min(len(d.Wrong), mostWrong)] {
		warnings = append(warnings, fmt.Sprintf("WRONG VERDICT: %s.", wrong))
	}
	if d.made < d.planned {
		warnings = append(warnings, fmt.Sprintf("INCOMPLETE: %d of %d runs were made. The same command resumes a campaign.", d.made, d.planned))
	}
	for _, source := range d.sources {
		warnings = append(warnings, source.Warnings...)
	}
	if missed := selectionOf(d).Missed; len(missed) > 0 {
		warnings = append(warnings, fmt.Sprintf("The sample has no %s instance, though the suite has some; --seed draws within each verdict.", strings.Join(missed, " or ")))
	}
	tools := slices.Concat(groups...)
	for _, tool := range tools {
		warnings = append(warnings, failureWarning(d, tool))
	}
	for _, tool := range tools {
		warnings = append(warnings, wallWarning(d, tool))
	}
	for _, group := range groups {
		warnings = append(warnings, machineWarnings(d, group)...)
	}
	for _, tool := range tools {
		warnings = append(warnings, coverageWarning(d, tool))
	}
	said := map[string]bool{"": true}
	return only(warnings, func(warning string) bool {
		isNew := !said[warning]
		said[warning] = true
		return isNew
	})
}

// failureWarning tells of runs that crashed or were refused, and of comparisons that have no counts.
func failureWarning(d *Data, tool *toolRuns) string {
	failed := where(d.instances, func(runs *repeats) bool {
		return runs != nil && (runs.outcome == result.Crash || runs.outcome == result.Error)
	}, tool)
	words := "%s failed on %s, counted as not decided. On %s: %s."
	if tool.sample.Tool.Compares() {
		failed = comparisonOf(d, tool).failed
		words = "%s has no counts for %s, which all its totals leave out. On %s: %s."
	}
	if len(failed) == 0 {
		return ""
	}
	runs := tool.on[failed[0]].runs
	r := runs[max(0, slices.IndexFunc(runs, func(r *result.Run) bool { return r.Outcome != result.Solved }))]
	detail, _, _ := strings.Cut(r.Detail, "\n")
	return fmt.Sprintf(words, tool.name, table.Count(len(failed), "instance"), failed[0].ID(), joined(": ", string(r.Outcome), fmt.Sprintf("%.200s", detail)))
}

func wallWarning(d *Data, tool *toolRuns) string {
	late := only(runsOf(d.instances, tool), func(r *result.Run) bool { return r.Clock == "wall" })
	if len(late) == 0 {
		return ""
	}
	return fmt.Sprintf("The wall clock, at %g s, ended %s of %s before the %g s of CPU time were used: the tool waited, or the machine was busy.",
		late[0].Limits.Wall, table.Count(len(late), "run"), tool.name, tool.limit)
}

func coverageWarning(d *Data, tool *toolRuns) string {
	missing := where(d.instances, func(runs *repeats) bool { return runs == nil }, tool)
	if len(missing) == 0 {
		return ""
	}
	return fmt.Sprintf("%s has no run on %d of the %d instances.", tool.name, len(missing), len(d.instances))
}

// machineWarnings say why the times of these tools may not be comparable.
func machineWarnings(d *Data, tools []*toolRuns) (warnings []string) {
	cpus, limits, crowded := map[string]bool{}, map[string]bool{}, false
	for _, tool := range tools {
		if tool.sample.FromScript() {
			warnings = append(warnings, fmt.Sprintf("The times of %s are those in a script's log, which gives no limit and no machine.", tool.name))
			continue
		}
		limits[tool.sample.Limits.String()] = true
		for _, r := range runsOf(d.instances, tool) {
			cpus[r.Machine.CPU] = true
			crowded = crowded || r.Machine.Jobs*r.Limits.Cores > r.Machine.Cores
		}
	}
	list := func(set map[string]bool) string { return strings.Join(slices.Sorted(maps.Keys(set)), "; ") }
	if len(cpus) > 1 {
		warnings = append(warnings, fmt.Sprintf("The runs were made on different CPU models, so their times are not comparable: %s.", list(cpus)))
	}
	if len(limits) > 1 {
		warnings = append(warnings, fmt.Sprintf("The tools ran under different limits: %s.", list(limits)))
	}
	if crowded {
		warnings = append(warnings, "Some runs had to share a core.")
	}
	return warnings
}

// selectionOf returns how the largest campaign chose its instances.
func selectionOf(d *Data) result.Selection {
	if len(d.sources[0].Runs) == 0 || d.sources[0].Runs[0].Planned == nil {
		return result.Selection{}
	}
	return d.sources[0].Runs[0].Planned.Selection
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
