// Package report turns stored runs into tables and figures. data.go merges the runs, repeats.go
// sums up those of one tool on one instance, and select.go applies the author's view. comparison.go
// and experiment.go arrange the runs that compare invariants. Each table_NAME.go makes a table, which
// tables.go declares; likewise figure_NAME.go and figures.go. summary.go says what was found, and report.go
// hands all that to the package document.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// Data is runs arranged by tool and instance.
type Data struct {
	solvers   []*toolRuns // the tools that are timed
	comparers []*toolRuns // those that measure pruning
	wholes    []*toolRuns // those that ask about a whole net
	instances []*instance
	unchosen  []*instance // those that the view leaves out
	// comparisons and experiments arrange the runs of the comparers.
	comparisons []comparison
	experiments []experiment
	sources     []result.Source
	view        view.View
	// unsound names the invariants that have pruned a coverable marking. They get no score.
	unsound map[string]bool
	// made and planned count runs. If they differ, every table and figure says so.
	made, planned int
	// sampleOf, if not 0, is how many instances there were before these were taken as a sample.
	sampleOf int
	// unviewed holds all the tools, whichever the view chooses.
	unviewed []*toolRuns
	// familyNames holds the name to show for each family.
	familyNames map[string]table.Text
	// Wrong describes each wrong verdict, and each pair that cannot both be right.
	Wrong []string
}

type instance struct {
	result.Instance
	label  string     // without the suite, if there is only one
	shown  table.Text // the label, or what the author calls it
	family string
	size   *engine.Size // nil if no run gives it
	// truth is the expected verdict or, failing that, one with a checked proof.
	truth engine.Verdict
}

// group is the instance's first folder, or its suite if it is in none.
func (i *instance) group() string {
	if folder, _, nested := strings.Cut(i.Name, "/"); nested {
		return strings.TrimSuffix(i.label, i.Name) + folder
	}
	return i.Suite
}

// contradicts reports whether a run's verdict is known to be wrong.
func (i *instance) contradicts(r *result.Run) bool {
	return r.Verdict != "" && i.truth != "" && r.Verdict != i.truth
}

// Merge arranges the runs of some campaigns, whatever their order. A tool that has the
// same definition, limits and commit in several gains repeats. Otherwise the largest
// campaign has its name, and in the others it is tool@source.
func Merge(sources []result.Source, v view.View) (*Data, error) {
	sources = slices.SortedFunc(slices.Values(sources), func(a, b result.Source) int {
		return cmp.Or(len(b.Runs)-len(a.Runs), strings.Compare(a.Name, b.Name), strings.Compare(fingerprint(a), fingerprint(b)))
	})
	d := &Data{sources: sources, view: v, unsound: map[string]bool{}}
	placeScriptRuns(sources)
	instances := map[string]*instance{}
	var tools []*toolRuns
	type stamp struct {
		key     result.Key
		host    string
		started int64
		cpu     float64
		limits  result.Limits // A run that was kept for a higher limit is in both campaigns.
	}
	seen := map[stamp]bool{} // A copy of a campaign is not a repeat of it.
	for _, source := range sources {
		byTool, scope := map[string]*toolRuns{}, map[*instance]bool{}
		for _, r := range source.Runs {
			s := stamp{r.Key(), r.Machine.Host, r.Started.UnixNano(), r.CPU, r.Limits}
			if seen[s] {
				continue
			}
			seen[s] = true
			i, err := admit(instances, r)
			if err != nil {
				return nil, err
			}
			if byTool[r.Tool.Name] == nil {
				byTool[r.Tool.Name], tools = toolFor(tools, r, source.Name)
			}
			byTool[r.Tool.Name].add(i, r)
			scope[i] = true
		}
		for _, c := range byTool {
			maps.Copy(c.scope, scope)
		}
	}
	if len(instances) == 0 {
		return nil, errors.New("there are no results")
	}
	d.arrange(tools, instances)
	d.judge()
	if err := d.choose(); err != nil {
		return nil, err
	}
	d.comparisons = comparisonsOf(d)
	d.experiments = experimentsOf(d)
	return d, nil
}

// fingerprint orders campaigns that have the same name and size.
func fingerprint(s result.Source) string {
	if len(s.Runs) == 0 {
		return ""
	}
	return fmt.Sprint(s.Runs[0].Started.UTC(), s.Runs[0].Key(), s.Runs[0].Tool, s.Runs[0].CPU)
}

func admit(instances map[string]*instance, r *result.Run) (*instance, error) {
	i := instances[r.ID()]
	if i == nil {
		i = &instance{Instance: r.Instance}
		instances[r.ID()] = i
	}
	if r.Check != nil && r.Check.Size != (engine.Size{}) {
		i.size = &r.Check.Size
	}
	if r.Comparison != nil && r.Comparison.Size != nil {
		i.size = r.Comparison.Size
	}
	if i.SHA256 == "" {
		i.SHA256, i.Companion = r.SHA256, r.Companion
	}
	if i.Expected = cmp.Or(i.Expected, r.Expected); differ(i.Instance, r.Instance) || i.Expected != cmp.Or(r.Expected, i.Expected) {
		return nil, fmt.Errorf("the results cannot be merged: %s differs in its content or its expected verdict", r.ID())
	}
	return i, nil
}

// differ reports whether two inputs are known to differ. A script's log has no hashes.
func differ(a, b result.Instance) bool {
	return a.SHA256 != "" && b.SHA256 != "" && (a.SHA256 != b.SHA256 || a.Companion != b.Companion)
}

func toolFor(tools []*toolRuns, r *result.Run, source string) (*toolRuns, []*toolRuns) {
	taken := func(name string) bool {
		return slices.ContainsFunc(tools, func(c *toolRuns) bool { return c.name == name })
	}
	for _, c := range tools {
		s := c.sample
		sameBuild := s.Build == r.Build || s.Build.Commit == r.Build.Commit && s.Build.Z3 == r.Build.Z3 && isRelease(r.Build.Commit)
		if reflect.DeepEqual(s.Tool, r.Tool) && s.Limits == r.Limits && sameBuild && !r.FromScript() {
			return c, tools
		}
	}
	name := r.Tool.Name
	if taken(name) {
		name += "@" + source
	}
	for taken(name) {
		name += "'"
	}
	c := &toolRuns{name: name, sample: r, limit: r.Limits.CPU, on: map[*instance]*repeats{}, scope: map[*instance]bool{}}
	return c, append(tools, c)
}

// isRelease reports whether a commit says exactly which source was built.
func isRelease(commit string) bool {
	return commit != "unknown" && !strings.HasSuffix(commit, "-dirty")
}

func (d *Data) arrange(tools []*toolRuns, instances map[string]*instance) {
	d.instances = slices.SortedFunc(maps.Values(instances), compareInstances)
	// The paper's tools come first, in its order.
	rank := func(c *toolRuns) int {
		return -slices.Index([]string{"auto", "icover", "qcover-pp", "qcover", "backward"}, c.name)
	}
	slices.SortFunc(tools, func(a, b *toolRuns) int { return cmp.Or(rank(a)-rank(b), compareNames(a.name, b.name)) })
	for _, c := range tools {
		switch {
		case c.sample.Tool.Compares():
			d.comparers = append(d.comparers, c)
		case c.sample.Tool.Whole():
			d.wholes = append(d.wholes, c)
		default:
			c.mark, d.solvers = figure.Mark(len(d.solvers)), append(d.solvers, c)
		}
	}
	d.unviewed = d.tools()
}

func (d *Data) tools() []*toolRuns { return slices.Concat(d.solvers, d.comparers, d.wholes) }

func (d *Data) solver(name string) *toolRuns {
	for _, c := range d.solvers {
		if c.name == name {
			return c
		}
	}
	return nil
}

// judge finds the truth of each instance, and sums up the repeats of each tool against it.
func (d *Data) judge() {
	tools := d.tools()
	for _, i := range d.instances {
		says := map[engine.Verdict]string{}
		i.truth = i.Expected
		for _, c := range tools {
			for _, r := range c.on[i].all() {
				says[r.Verdict] = c.name
				if r.ProofChecked {
					i.truth = cmp.Or(i.truth, r.Verdict)
				}
				if wrong := r.Whole.Contradiction(); wrong != "" {
					d.Wrong = append(d.Wrong, fmt.Sprintf("on %s, %s says %s", i.ID(), c.name, wrong))
				}
				if r.Blamed != "" {
					d.Wrong = append(d.Wrong, fmt.Sprintf("on %s, the plugin %s is at fault in %s: %s", i.ID(), r.Blamed, c.name, cmp.Or(r.Detail, "the verdict rests on it")))
				}
				if u := r.Unsound(); u != nil && !d.unsound[u.Invariant] {
					d.unsound[u.Invariant], d.Wrong = true, append(d.Wrong, fmt.Sprintf("on %s, %v", i.ID(), u))
				}
			}
		}
		for _, c := range tools {
			if runs := c.on[i]; runs != nil {
				runs.sumUp(i.truth, c.limit)
				if runs.outcome == result.Wrong && runs.verdict != "" {
					d.Wrong = append(d.Wrong, fmt.Sprintf("%s says %s on %s, which is %s", c.name, runs.verdict, i.ID(), i.truth))
				}
			}
		}
		if yes, no := says[engine.Coverable], says[engine.Uncoverable]; i.truth == "" && yes != "" && no != "" {
			d.Wrong = append(d.Wrong, fmt.Sprintf("on %s, %s says coverable and %s says uncoverable", i.ID(), yes, no))
		}
	}
}
