package report_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/bench/internal/report"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover/engine"
)

// race has the tools a and b on one instance of each family, in a suite. A time of 10 is a timeout.
func race(suite string, times ...[2]float64) result.Source {
	s := result.Source{Name: suite}
	for family, pair := range times {
		for k, seconds := range pair {
			r := &result.Run{Format: "pcover-result", Instance: result.Instance{Suite: suite, Name: fmt.Sprintf("f%d/net", family)}, Tool: tool.Tool{Name: "ab"[k : k+1]},
				Repeat: 1, Limits: result.Limits{CPU: 10, Wall: 25}, Outcome: result.Solved, Verdict: engine.Coverable, CPU: seconds}
			if seconds == 10 {
				r.Outcome, r.Verdict, r.Clock = result.Timeout, "", "cpu"
			}
			s.Runs = append(s.Runs, r)
		}
	}
	return s
}

func changed(s result.Source, change func(runs []*result.Run)) result.Source {
	change(s.Runs)
	return s
}

func summaryOf(t *testing.T, sources ...result.Source) []string {
	t.Helper()
	whole, err := reportOn(t, view.View{}, sources...)
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, finding := range whole.Findings {
		lines = append(lines, finding.Text.String())
		if !slices.ContainsFunc(whole.Tables, func(table *document.Table) bool { return table.Name == finding.Table }) {
			t.Errorf("%q links to the table %s, which the report lacks", finding.Text, finding.Table)
		}
	}
	if len(lines) > 12 {
		t.Errorf("the summary has %d lines, want at most 12", len(lines))
	}
	return lines
}

func TestAFindingNamesItsLimits(t *testing.T) {
	ahead, behind, level := [2]float64{1, 2}, [2]float64{2, 1.5}, [2]float64{0.01, 0.03}
	times := func(n int, pair [2]float64) [][2]float64 { return slices.Repeat([][2]float64{pair}, n) }
	solvers := changed(race("s", append(times(3, ahead), times(3, behind)...)...), func(runs []*result.Run) {
		for k, r := range runs { // The first three families become the runs with z3, and the others those with lp.
			name, solver := r.Tool.Name, []string{"z3", "lp"}[k/6]
			r.Name = fmt.Sprintf("f%d/net", k/2%3)
			r.Tool = tool.Tool{Name: "with-" + name + ":" + solver, Solver: solver}
			r.Tool.Pcover = []string{"check", "--preset", []string{"icover", "backward"}[k/6], "--invariants", name}
		}
	})
	for _, c := range []struct {
		name    string
		sources []result.Source
		want    string
	}{
		{"eight families agree", []result.Source{race("s", times(8, ahead)...)}, "a is faster in 8 of 8 families. Its lead holds with any one family left out, and is significant over families."},
		{"three wins and three ties", []result.Source{race("s", append(times(3, ahead), times(3, level)...)...)}, "and about level in 3. Its lead holds with any one family left out, but it is not significant"},
		{"one family makes the total", []result.Source{race("s", [2]float64{1, 9}, behind, behind)}, "slower in 2 (f1 and f2). Its lead rests on the family f0."},
		{"the median differs from the total", []result.Source{race("s", [2]float64{1, 9}, behind, behind)}, "the ratio of their total times is 0.42, and the median ratio is 1.3."},
		{"a suite disagrees", []result.Source{race("s", times(8, ahead)...), race("other", behind)}, "It has no lead in the suite other."},
		{"a solver disagrees", []result.Source{solvers}, "It has no lead with the solver checked LP."},
		{"as many families are lost", []result.Source{race("s", [2]float64{1, 9}, [2]float64{1, 9}, behind, behind)}, "It leads in the total, but not in more families."},
		{"only the limits differ", []result.Source{changed(race("s", times(8, [2]float64{10, 10})...), func(runs []*result.Run) {
			for k := 1; k < len(runs); k += 2 {
				runs[k].Limits.CPU = 100
			}
		})}, "In no family do a and b differ"},
		{"a limit cut a search short", []result.Source{changed(twoWorkloads(), func(runs []*result.Run) { runs[0].Comparison.Bounded = false })},
			"Of the 18 searches, 17 reached the bound of 200 markings and a limit cut 1 short."},
		{"the runs are too short", []result.Source{race("s", times(8, level)...)}, "In no family do a and b differ"},
		{"a timeout is counted", []result.Source{race("s", ahead, [2]float64{1, 10})}, "a decides 2 of 2 instances and b 1."},
		{"factors were fixed", []result.Source{race("s", ahead)}, "Not varied: the suite, the time limit. Each run was made once."},
		{"a workload disagrees", []result.Source{twoWorkloads()}, "Is a more precise than b? It has no lead when a steers the search."},
		{"a precision says how many families it is of", []result.Source{deepSearches()}, "On s, over 4 families, it is"},
		{"a depth disagrees", []result.Source{deepSearches()}, "It has no lead among the first 100 of the deepest searches."},
	} {
		if got := strings.Join(summaryOf(t, c.sources...), "\n"); !strings.Contains(got, c.want) {
			t.Errorf("%s: the summary is\n%s\nwant it to say %q", c.name, got, c.want)
		}
	}
}

// Seven wins are significant for one pair, and not for the six pairs of four tools.
func TestHidingToolsDoesNotMakeALeadSignificant(t *testing.T) {
	two := race("s", slices.Repeat([][2]float64{{1, 2}}, 7)...)
	four := race("s", slices.Repeat([][2]float64{{3, 4}}, 7)...)
	for _, r := range four.Runs {
		r.Tool.Name += "2"
	}
	four.Runs = append(four.Runs, two.Runs...)
	expect(t, written(t, view.View{}, two), "tables/summary.csv", "and is significant")
	expect(t, written(t, view.View{Tools: []string{"a", "b"}}, four), "tables/summary.csv", "but it is not significant")
}

func TestAClaimNamesTheFamilyThatItRestsOn(t *testing.T) {
	papers := slices.Sorted(maps.Keys(suite.PaperVerdicts())) // The first are of bug_tracking, and the last of wahl-kroening.
	names := append(papers[:5:5], papers[len(papers)-1])
	tools := []string{"qcover", "qcover-pp", "icover", "qcover-original", "icover-original"}
	for failing, want := range map[string]string{
		"qcover":          "ICover decides more: yes, but level without wahl-kroening (for the original programs: level).",
		"qcover-original": "ICover decides more: level (for the original programs: yes, but level without wahl-kroening).",
	} {
		s := campaign("one", len(names), tools...)
		for k, r := range s.Runs {
			r.Suite, r.Name, r.Outcome, r.Verdict = "paper", names[k/len(tools)], result.Solved, engine.Coverable
			if r.Name == names[5] && r.Tool.Name == failing {
				r.Outcome, r.Verdict = result.Timeout, ""
			}
		}
		if got := strings.Join(summaryOf(t, s), "\n"); !strings.Contains(got, want) {
			t.Errorf("the summary is\n%s\nwant it to say %q", got, want)
		}
	}
}

func TestTheSummaryLeadsWithWhatSpoilsTheFigures(t *testing.T) {
	for _, c := range []struct {
		name  string
		spoil func(*result.Run)
		want  string
	}{
		{"the wall clock", func(r *result.Run) { r.Outcome, r.Verdict, r.Clock = result.Timeout, "", "wall" }, "The wall clock, at 25 s, ended 1 run of a before the 10 s of CPU time were used"},
		{"a crash", func(r *result.Run) { r.Outcome, r.Verdict, r.Detail = result.Crash, "", "signal 11" }, "a failed on 1 instance, counted as not decided. On s/f0/net: crash: signal 11."},
		{"a wrong verdict", func(r *result.Run) { r.Expected = engine.Uncoverable }, "WRONG VERDICT: a says coverable on s/f0/net"},
		{"a wrong plugin", func(r *result.Run) { r.Outcome, r.Verdict, r.Blamed = result.Error, "", "fuse" }, "WRONG VERDICT: on s/f0/net, the plugin fuse is at fault in a"},
	} {
		s := race("s", [2]float64{1, 2}, [2]float64{1, 2})
		c.spoil(s.Runs[0])
		if got := summaryOf(t, s)[0]; !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: the summary starts with %q, want %q", c.name, got, c.want)
		}
	}
}

func TestAWarningAboutLimitsStandsOnlyWhereTheyDiffer(t *testing.T) {
	timed, compared := campaign("timed", 2, "a", "b"), campaign("compared", 2, "compare:is:2")
	for _, r := range compared.Runs {
		r.Limits.CPU = 60
	}
	if page := written(t, view.View{}, timed, compared)["index.html"]; strings.Contains(page, "different limits") {
		t.Error("the page warns of different limits, though the tools of each table have the same")
	}
	longer := campaign("longer", 2, "c")
	longer.Runs[0].Limits.CPU, longer.Runs[1].Limits.CPU = 60, 60
	expect(t, written(t, view.View{}, timed, longer), "tables/time.md", "different limits")
}

// deepSearches has a ahead of b on whole searches, and behind among their first 100 candidates. A search that ends
// early, on which a prunes nothing, must not count at any depth.
func deepSearches() (s result.Source) {
	for net := range 4 {
		r := steered(net, "a", 100, [3]int64{90, 60, 10})
		r.Comparison.Depths = []engine.Depth{
			{Candidates: 100, Uncoverable: 20, Shared: map[string]int64{"a": 10, "b": 15}},
			{Candidates: 1000, Uncoverable: 100, Shared: map[string]int64{"a": 90, "b": 60}},
		}
		if net == 3 {
			r.Comparison.Depths = []engine.Depth{{Candidates: 100, Uncoverable: 20}}
		}
		s.Runs = append(s.Runs, r)
	}
	return s
}

func TestDepthsAreComparedOnTheSameInstances(t *testing.T) {
	expect(t, written(t, view.View{}, deepSearches()),
		"tables/depth.csv", "s,a,a,3,3,50.0%,90.0%\ns,a,b,3,3,75.0%,60.0%\n", "figures/depth.csv", "a,a,100,50\na,a,1000,90\n")
}

func TestAMeanIsOverFamilies(t *testing.T) {
	s := result.Source{Runs: []*result.Run{steered(1, "a", 100, [3]int64{0, 0, 0})}}
	for k := range 9 {
		s.Runs = append(s.Runs, steered(100*k, "a", 100, [3]int64{100, 0, 0}))
	}
	expect(t, written(t, view.View{}, s), "macros.tex", `{\pcoverMeanPrecisionACompareByA}{50.0\%}`, "macros.tex", `{\pcoverPrecisionACompareByA}{90.0\%}`,
		"figures/mean-precision.csv", "one family,a on family1,")
}

// The three invariants are equally good, but the nets of a family are alike: each family has its own
// luck, which all its nets share. Both workloads have the same counts, which is the worst case.
func TestWithNoTrueDifferenceBeatsIsRare(t *testing.T) {
	const trials = 200
	random := rand.New(rand.NewPCG(5, 6))
	printsBeats := func(advantage int64) bool {
		var s result.Source
		for family := range 16 {
			luck := [3]int64{advantage + random.Int64N(40), random.Int64N(40), random.Int64N(40)}
			for net := range 1 + random.IntN(5) {
				pruned := [3]int64{luck[0] + random.Int64N(3), luck[1] + random.Int64N(3), luck[2] + random.Int64N(3)}
				s.Runs = append(s.Runs, steered(100*net+family, "a", 100, pruned), steered(100*net+family, "b", 100, pruned))
			}
		}
		data, err := report.Merge([]result.Source{s}, view.View{})
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		_ = report.WorkloadsTable(data).Write(&out, "csv") // A Builder cannot fail.
		return strings.Count(out.String(), ",–\n") < 3
	}
	if !printsBeats(40) {
		t.Error("an invariant that is ahead in all 16 families does not beat the others")
	}
	printed := 0
	for range trials {
		if printsBeats(0) {
			printed++
		}
	}
	t.Logf("beats was printed in %d of %d trials", printed, trials)
	if printed > trials*5/100 {
		t.Errorf("beats was printed in %d of %d trials, want at most 5%%", printed, trials)
	}
}
