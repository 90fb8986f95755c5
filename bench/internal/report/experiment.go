package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/table"
)

// An experiment is comparisons of distinct markings that differ only in their reference. So it
// has the same invariants on one workload or on several.
type experiment struct {
	workloads []comparison
	shown     []string // the invariants that all of them show
	suffix    string   // tells it from earlier experiments, in names of files
	// replayed is false for results from before there were replays, and where no search had one. A part
	// of the experiment keeps it, so that all its costs are measured in one way.
	replayed bool
}

func experimentsOf(d *Data) []experiment {
	var all []experiment
	for _, m := range d.comparisons {
		if m.published {
			continue
		}
		k := slices.IndexFunc(all, func(e experiment) bool { return e.admits(m) })
		if k < 0 {
			k, all = len(all), append(all, experiment{shown: slices.Clone(m.shown), suffix: m.suffix})
		}
		all[k].workloads = append(all[k].workloads, m)
		all[k].shown = slices.DeleteFunc(all[k].shown, func(name string) bool { return !slices.Contains(m.shown, name) })
	}
	for k, e := range all {
		all[k].replayed = slices.ContainsFunc(e.searches(), func(s search) bool { return len(inReplays(s)) > 0 })
		listed := e.workloads[0].all
		slices.SortStableFunc(e.workloads, func(a, b comparison) int {
			return slices.Index(listed, a.reference) - slices.Index(listed, b.reference)
		})
	}
	return all
}

func (e experiment) admits(m comparison) bool {
	ours, theirs := e.workloads[0].tool.sample.Tool, m.tool.sample.Tool
	return slices.Equal(ours.Without("reference"), theirs.Without("reference")) && maps.Equal(ours.PluginHashes, theirs.PluginHashes) &&
		!slices.ContainsFunc(e.workloads, func(other comparison) bool { return other.reference == m.reference })
}

// judged returns the invariants that its figures rest on. The ceiling is among them even if it is not shown.
func (e experiment) judged() []string {
	if e.hasPrecision() && !slices.Contains(e.shown, ceiling) {
		return append(slices.Clip(e.shown), ceiling)
	}
	return e.shown
}

func (e experiment) searches() (all []search) {
	for _, m := range e.workloads {
		all = append(all, m.searches...)
	}
	return all
}

// suites are kept apart, as an invariant may win on one and be blind on another.
func (e experiment) suites() []string {
	var suites []string
	for _, s := range e.searches() {
		if !slices.Contains(suites, s.instance.Suite) {
			suites = append(suites, s.instance.Suite)
		}
	}
	return suites
}

// on returns the experiment on one suite.
func (e experiment) on(suite string) experiment {
	e.workloads = slices.Clone(e.workloads)
	for k, m := range e.workloads {
		e.workloads[k] = m.on(suite)
	}
	return e
}

// rivals returns the invariants that are ranked, which the ceiling is not.
func (e experiment) rivals() []string {
	return only(e.shown, func(name string) bool { return name != ceiling })
}

// isBounded reports whether a count ends its searches, and not only a limit.
func (e experiment) isBounded() bool {
	return e.workloads[0].tool.sample.Tool.Has("max-candidates") || slices.ContainsFunc(e.searches(), func(s search) bool { return s.MaxCandidates > 0 })
}

// isSummedUp reports whether the comparison is one of several workloads, whose precision is shown together.
func isSummedUp(d *Data, m comparison) bool {
	return slices.ContainsFunc(d.experiments, func(e experiment) bool {
		return len(e.workloads) > 1 && e.hasPrecision() && slices.ContainsFunc(e.workloads, func(w comparison) bool { return w.tool == m.tool })
	})
}

// workloadNote says what the candidates depend on. The comparisons have some search.
func workloadNote(d *Data, workloads ...comparison) table.Text {
	searches, tool := experiment{workloads: workloads}.searches(), workloads[0].tool
	instances := map[*instance]bool{}
	for _, s := range searches {
		instances[s.instance] = true
	}
	note := table.Textf("The candidates come from a backward search on %s", table.Count(len(instances), "instance"))
	reductions := strings.Split(strings.Join(tool.sample.Tool.Values("reductions"), ","), ",")
	if reductions = only(reductions, func(name string) bool { return name != "" && name != "none" }); len(reductions) > 0 {
		note = table.Textf("%s reduced by %s", note, inWords(each(reductions, d.view.Invariant)))
	}
	references := each(workloads, func(m comparison) table.Text { return d.view.Invariant(m.reference) })
	note = table.Textf("%s, steered by %s", note, inWords(references))
	if len(references) > 1 {
		note = table.Textf("%s in turn", note)
	}
	if bound := searches[0].MaxCandidates; bound > 0 {
		note = table.Textf("%s, up to %s a search (reached in %d of %d).", note, table.Count(bound, "candidate"), len(only(searches, isBounded)), len(searches))
	} else {
		note = table.Textf("%s, with no bound on their number.", note)
	}
	if sample := searches[0].Sample; sample > 0 {
		note = table.Textf("%s Of each search, %s judges a uniform sample of %d (seed %d).", note, d.view.Invariant(ceiling), sample, searches[0].Seed)
	}
	if cut := len(only(searches, isCutShort)); cut > 0 {
		note = table.Textf("%s The limit of %g s, or that on memory, cut %s short, so the counts depend on the machine.", note, tool.limit, table.Count(cut, "search"))
	}
	return note
}
