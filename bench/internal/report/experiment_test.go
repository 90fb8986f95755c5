package report_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/report"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine"
)

// steered returns a bounded comparison on one net, whose family is its last two digits. In it, exact prunes so many of 200 candidates,
// and a, b and c each prune their number of those.
func steered(net int, reference string, prunable int64, pruned [3]int64) *result.Run {
	c := &engine.Comparison{Verdict: engine.Unknown, Partial: true, Bounded: true, MaxCandidates: 200, Measure: "distinct", Reference: reference,
		Beyond: map[string]map[string]int64{"exact": {}}}
	for k, name := range []string{"a", "b", "c"} {
		c.Invariants = append(c.Invariants, engine.Pruning{Name: name, Tested: 200, Pruned: pruned[k], Seconds: 9, DecidedBy: []string{"z3", "lp", "plugin"}[k]})
		c.Beyond["exact"][name] = prunable - pruned[k]
	}
	c.Invariants = append(c.Invariants, engine.Pruning{Name: "exact", Tested: 200, Pruned: prunable})
	return &result.Run{Format: "pcover-result", Instance: result.Instance{Suite: "s", Name: fmt.Sprintf("family%d/%d", net%100, net)}, Repeat: 1, Limits: result.Limits{CPU: 10}, Outcome: result.Unknown,
		Tool: tool.Tool{Name: "compare-by-" + reference, Pcover: []string{"compare", "--reference", reference}}, Comparison: c}
}

// Each of a and b wins where the other steers, and both are ahead of c. On one more net only the
// target can be pruned, and c alone does so.
func twoWorkloads() result.Source {
	var s result.Source
	for net := range 8 {
		s.Runs = append(s.Runs, steered(net, "a", 100, [3]int64{60, 90, 10}), steered(net, "b", 100, [3]int64{100, 50, 10 + int64(net%2)*20}))
	}
	s.Runs = append(s.Runs, steered(8, "a", 1, [3]int64{0, 0, 1}), steered(8, "b", 1, [3]int64{0, 0, 1}))
	return s
}

func TestOneInvariantBeatsAnotherOnlyOnEveryWorkload(t *testing.T) {
	files := written(t, view.View{}, twoWorkloads())
	expect(t, files,
		"tables/workloads.csv", "s,a,60.0%,100%,60.0%,38.9–74.1,59.9%,c\ns,b,90.0%,50.0%,50.0%,32.4–67.6,49.9%,c\ns,c,10.0%,20.0%,10.0%,6.5–41.6,10.1%,–\n",
		"tables/precision.csv", "s,c,81,801,10.1%,20.0%,0,1800,", "tables/precision.csv", ",a,8,10.0%,6.5–41.6,1,100%,plugin\n", "tables/precision.csv", ",worst,8,50.0%,",
		"tables/precision.md", "on 9 instances, steered by a and b in turn, up to 200 candidates a search (reached in 18 of 18).",
		"tables/pruning-instances.csv", "0,bounded,200", "notes.tex", "Grey lines lead up to the best workload", "figures/mean-precision.tex", `\addlegendentry{checked LP}`,
		"macros.tex", `{\pcoverWorstMeanPrecisionB}{50.0\%}`, "macros.tex", `{\pcoverMeanPrecisionBCompareByA}{90.0\%}% b, compare-by-a, s: `)
	for path, content := range files {
		if strings.HasPrefix(path, "tables/") && (strings.Contains(content, "the paper") || strings.Contains(content, "INCOMPLETE") || strings.Contains(content, "depend on the machine")) {
			t.Errorf("%s:\n%s", path, content)
		}
	}
}

func TestASearchThatTheClockEndedIsToldApart(t *testing.T) {
	s := twoWorkloads()
	s.Runs[0].Comparison.Bounded = false
	expect(t, written(t, view.View{}, s), "tables/workloads.md", "cut 1 search short, so the counts depend on the machine",
		"tables/pruning.csv", "bounded,a,8,", "tables/pruning.csv", "partial,a,1,", "macros.tex", `{\pcoverPartialCompareByA}{1}`)
}

func TestCostsAreTheMediansOfReplays(t *testing.T) {
	var s result.Source
	for net, times := range [][]float64{{0.009, 0.003, 0.004}, {0.001, 0.001, -1}} { // The last replay is cut short.
		for k, seconds := range times {
			r := steered(net, "a", 100, [3]int64{})
			r.Repeat, r.CPU, r.Replay = k+1, float64(k), &engine.Comparison{Replayed: true, Partial: seconds < 0, Invariants: slices.Clone(r.Comparison.Invariants)}
			for i := range r.Replay.Invariants {
				r.Replay.Invariants[i].Seconds, r.Replay.Invariants[i].BuildSeconds = seconds, 0.002
			}
			if seconds < 0 {
				r.Replay.Invariants[0].Tested = 100
			}
			r.Replay.Invariants[2].PipeSeconds = 0.001
			s.Runs = append(s.Runs, r)
		}
	}
	expect(t, written(t, view.View{}, s), "tables/cost.csv", "s,a,Z3,1,200,2.00,10.0 (5.00–35.0),–,", "tables/cost.csv", "s,c,plugin,1,200,2.00,5.00 (0.000–30.0),5.00,",
		"tables/cost.tex", "median of 3 repeats", "tables/cost-notes.tex", "as a limit came first: 1 of the 2 searches",
		"macros.tex", `{\pcoverCostA}{10.0}`, "macros.tex", `{\pcoverPipeCostC}{5.00}`, "figures/precision.csv", "a,a,20,0\n")
}

func TestWhatOldResultsLackIsADash(t *testing.T) {
	s := campaign("old", 1, "compare:is:2")
	s.Runs[0].Comparison.Invariants[0].Seconds = 0.002
	files := written(t, view.View{}, s)
	expect(t, files, "tables/cost.csv", "s,is,–,1,20,–,100,", "tables/cost.tex", "no replays")
	if strings.Contains(files["macros.tex"], "Cost") {
		t.Error("a time from within a search has a macro")
	}
}

func TestTheSearchesAreSetSideBySide(t *testing.T) {
	s := campaign("one", 4, "with-is", "with-mine")
	for k, r := range s.Runs {
		r.Tool.Pcover = []string{"check", "--preset", "icover", "--invariants", strings.TrimPrefix(r.Tool.Name, "with-")}
		r.Check = &engine.Result{DecidedBy: []string{"z3", "plugin"}[k%2], Counters: cover.Counters{Tested: int64(10 * k), Basis: int64(k)}}
	}
	expect(t, written(t, view.View{Scatter: [][]string{{"with-mine", "with-is", "tested"}}}, s),
		"tables/search.csv", "s,with-is,Z3,4,3,2,100,10,2.00,13.0\ns,with-mine,plugin,4,3,2,120,12,4.00,16.0\n", "macros.tex", `{\pcoverTestedWithMine}{120}`,
		"figures/scatter-with-mine-vs-with-is-tested.csv", "coverable,2,40,50\ncoverable,3,60,70\ntimeout or failure,0,280,10\n")
	if _, err := report.Merge([]result.Source{campaign("other", 1, "a", "b")}, view.View{Scatter: [][]string{{"a", "b", "tested"}}}); err == nil {
		t.Error("a tool that has no counters is plotted")
	}
}

func TestAMacroAlwaysMeansOneTool(t *testing.T) {
	s := campaign("one", 3, "lp-1.5", "lp-15", "other")
	decided := func(v view.View) []string {
		return regexp.MustCompile(`\\pcoverGiven\w+}\{3}% [^:]+`).FindAllString(written(t, v, s)["macros.tex"], -1)
	}
	all, one := decided(view.View{}), decided(view.View{Tools: []string{"lp-15"}})
	if len(all) != 3 || len(one) != 1 || one[0] != all[1] || !strings.HasSuffix(one[0], "% lp-15") || all[2] != `\pcoverGivenOther}{3}% other` ||
		strings.Contains(all[0]+all[1], "LpOneFive}") {
		t.Errorf("%q, and then %q", all, one)
	}
}

func TestInstancesComeInNaturalOrder(t *testing.T) {
	names := []string{"a", "ring2", "ring10", "ring100", "z", "m/1", "m/x/1", "m-2/1"}
	s := campaign("one", len(names), "other", "auto")
	for k, r := range s.Runs {
		r.Name = names[len(names)-1-k/2]
	}
	files := written(t, view.View{}, s)
	got := regexp.MustCompile(`(?m)^[^,]+`).FindAllString(files["tables/instances.csv"], -1)
	if !slices.Equal(got[1:], names) {
		t.Errorf("got the order %q, want %q", got[1:], names)
	}
}

func TestOnlyWholeInstancesCanBeCalledASample(t *testing.T) {
	s := campaign("shard", 2, "a", "b")
	for _, r := range s.Runs {
		r.Planned = &result.Planned{Runs: 16, Tools: []string{"a", "b"}, Repeat: 1}
	}
	expect(t, written(t, view.View{}, s), "tables/time.tex", "INCOMPLETE")
	if table := written(t, view.View{Sample: true}, s)["tables/time.tex"]; strings.Contains(table, "INCOMPLETE") || !strings.Contains(table, "A sample: 2 of 8 instances") {
		t.Error(table)
	}
	s.Runs = s.Runs[:3]
	expect(t, written(t, view.View{Sample: true}, s), "tables/time.tex", "INCOMPLETE")
}
