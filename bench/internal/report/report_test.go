package report_test

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/bench/internal/report"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

// campaign has the tools on so many instances. Tool k takes k+1 seconds, and times out
// on instance k. Each "compare:NAME:N" compares NAME, which shares N of the 9 that ic prunes.
func campaign(name string, instances int, tools ...string) result.Source {
	s := result.Source{Name: name}
	for i := range instances {
		for k, toolName := range tools {
			r := &result.Run{Format: "pcover-result", Instance: result.Instance{Suite: "s", Name: fmt.Sprint(i)}, Tool: tool.Tool{Name: toolName}, Repeat: 1,
				Limits: result.Limits{CPU: 10}, Outcome: result.Solved, Verdict: engine.Coverable, CPU: float64(k + 1)}
			if parts := strings.Split(toolName, ":"); len(parts) == 3 {
				shared, _ := strconv.ParseInt(parts[2], 10, 64)
				r.Tool = tool.Tool{Name: "compare", Pcover: []string{"compare", parts[1]}}
				r.Comparison = &engine.Comparison{Reference: "ic", Invariants: []engine.Pruning{{Name: parts[1], Tested: 20, Pruned: 11, Shared: shared}, {Name: "ic", Tested: 20, Pruned: 9, Shared: 9}}}
			} else if i == k {
				r.Outcome, r.Verdict = result.Timeout, ""
			}
			s.Runs = append(s.Runs, r)
		}
	}
	return s
}

func reportOn(t *testing.T, v view.View, sources ...result.Source) (*document.Report, error) {
	t.Helper()
	data, err := report.Merge(sources, v)
	if err != nil {
		return nil, err
	}
	return data.Report(t.Context())
}

// written returns the files of a report, by path.
func written(t *testing.T, v view.View, sources ...result.Source) map[string]string {
	t.Helper()
	dir := t.TempDir()
	whole, err := reportOn(t, v, sources...)
	if err == nil {
		err = whole.Write(t.Context(), dir)
	}
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, path := range strings.Fields(testenv.Read(t, dir+"/.pcover-report")) {
		files[path] = testenv.Read(t, filepath.Join(dir, path))
	}
	return files
}

func expect(t *testing.T, files map[string]string, wanted ...string) {
	t.Helper()
	for pair := range slices.Chunk(wanted, 2) {
		if !strings.Contains(files[pair[0]], pair[1]) {
			t.Errorf("%s lacks %q:\n%.1500s", pair[0], pair[1], files[pair[0]])
		}
	}
}

func TestMergingIgnoresOrderAndKeepsTheCommonInstances(t *testing.T) {
	large, small := campaign("large", 12, "a", "b", "compare:is:2"), campaign("small", 3, "c", "compare:mine:5")
	files := written(t, view.View{}, small, large)
	if !maps.Equal(files, written(t, view.View{}, large, small)) {
		t.Error("the order matters")
	}
	expect(t, files, "macros.tex", `{\pcoverCommon}{10}`, "macros.tex", `{\pcoverRatioIs}{22.2\%}`, "macros.tex", `{\pcoverRatioMine}{55.6\%}`,
		"figures/pruning-mine.tex", "{3};", "tables/time.csv", "a,12,11,10.0,1.00,21.0,n/a\nb,12,11,20.0,2.00,32.0,n/a\nc,3,2,n/a,n/a,12.0",
		"tables/time.tex", "a & 12 & 11 & 10 & ", "tables/decided.tex", "2 of 3",
		"tables/pruning.csv", "complete,is,12,12,0,240,132,22.2%,0.000,24,108,0\n",
		"tables/ranking.csv", "a,12,11,1,11.0,10,31.0\nb,12,11,1,22.0,10,42.0\nvirtual-best,12,12,–,13.0,10,13.0\n", "figures/cactus.csv", "virtual-best,")
}

func TestAnIncompleteCampaignIsMarkedEverywhere(t *testing.T) {
	s := campaign("cut", 2, "qcover", "qcover-pp", "icover", "compare:is:2")
	s.Plans = []result.Plan{{Tools: []string{"qcover", "qcover-pp", "icover", "compare"}, Repeat: 1, Instances: map[string]string{"s/0": "", "s/1": "", "s/2": ""}}}
	for path, content := range written(t, view.View{}, s) {
		// The images are drawn from the same lines as the SVG, and the rest include other files.
		if ext := filepath.Ext(path); ext != ".png" && ext != ".pdf" && path != "preamble.tex" && path != "report.tex" && !strings.Contains(content, "INCOMPLETE: 8 of 12 runs") {
			t.Errorf("%s is not marked", path)
		}
	}
	if macros := written(t, view.View{Exclude: "2"}, s)["macros.tex"]; strings.Contains(macros, "INCOMPLETE") {
		t.Error("a part that is whole is marked")
	}
}

func TestAViewChoosesOrdersAndRenames(t *testing.T) {
	s := campaign("one", 4, "a", "b", "c", "compare:is:2")
	files := written(t, view.View{Tools: []string{"c", "a"}, Instances: []string{"3", "1"}, Invariants: []string{"is"},
		Names: map[string]string{"c": "C_1", "3": "third"}, Scatter: [][]string{{"a", "virtual-best"}}}, s)
	expect(t, files, "tables/instances.csv", "instance,verdict,c,a\n3,coverable,3.00,1.00\n1,", "tables/instances.tex", `third & coverable & 3.00 & \textbf{1.00}`,
		"tables/decided.tex", `C\_1 & a`, "figures/scatter-a-vs-virtual-best.csv", "coverable,3,1,1")
	if strings.Contains(files["tables/pruning.csv"], "complete,ic") {
		t.Error("an invariant that was not chosen has a row")
	}
	for _, v := range []view.View{{Tools: []string{"d"}}, {Invariants: []string{"I_S"}}, {Instances: []string{"9"}}, {Include: "none"}, {Names: map[string]string{"x": "y"}}} {
		if _, err := report.Merge([]result.Source{s}, v); !errors.Is(err, report.ErrView) {
			t.Errorf("%+v: %v", v, err)
		}
	}
}

func TestPrecisionIsAgainstTheCeiling(t *testing.T) {
	s := campaign("one", 2, "compare:is:0")
	for i, r := range s.Runs { // exact prunes 10 and 30, of which is misses 5 and 3.
		exact, missed := []int64{10, 30}[i], []int64{5, 3}[i]
		r.Comparison = &engine.Comparison{Reference: "exact", Beyond: map[string]map[string]int64{"exact": {"is": missed}},
			Invariants: []engine.Pruning{{Name: "is", Tested: 50, Pruned: exact - missed, Seconds: 0.001, BuildSeconds: 0.0005}, {Name: "exact", Tested: 50, Pruned: exact}}}
	}
	expect(t, written(t, view.View{}, s), "tables/precision.csv", "s,is,32,40,80.0%,70.0%,0,100,0.002,20.0,0.001,exact,2,70.0%,–,0,–,–\n",
		"tables/beyond.csv", "s,is,32,–,0,exact\ns,exact,40,8,–,exact\n", "figures/precision.csv", "is,is,20,80\n",
		"figures/mean-precision.csv", "is,is,20,70\n", "figures/precision.tex", "{(10,80)\n(20,80)}")
	expect(t, written(t, view.View{PrecisionAxis: "tail"}, s), "figures/precision.tex", "{(10,0.69724)\n(20,0.69724)}")
}

func TestAnUnsoundInvariantGetsNoScore(t *testing.T) {
	s := campaign("one", 3, "compare:liar:9")
	s.Runs[2].Outcome, s.Runs[2].Verdict = result.Error, ""
	s.Runs[2].Comparison = &engine.Comparison{Unsound: &engine.Unsound{Invariant: "liar", Run: "t1"}}
	files := written(t, view.View{}, s)
	if files["figures/pruning-liar.tex"] != "" || strings.Contains(files["macros.tex"], "Liar") || strings.Contains(files["tables/pruning.csv"], "liar") {
		t.Error("it is scored")
	}
	expect(t, files, "macros.tex", "the invariant liar is unsound", "tables/pruning.tex", "WRONG")
}

func TestDiffSeesPruning(t *testing.T) {
	for shared, want := range map[string]int{"2": 0, "5": 1} {
		changes, _, err := report.Diff(campaign("old", 1, "compare:is:2"), campaign("new", 1, "compare:is:"+shared), 2, 1)
		if err != nil || len(changes.Rows) != want || want == 1 && !strings.Contains(fmt.Sprint(changes.Rows), "55.6%") {
			t.Errorf("%+v, %v", changes, err)
		}
	}
}

func TestFailedComparisonsAreMarkedWhereverTheyChangeANumber(t *testing.T) {
	s := campaign("one", 5, "a", "compare:mine:2")
	for _, r := range []*result.Run{s.Runs[1], s.Runs[3]} {
		r.Outcome, r.Verdict, r.Comparison, r.Detail = result.Error, "", nil, "the plugin mine ended"
	}
	s.Runs[5].Comparison.Invariants[0].Unconfirmed = 7
	files := written(t, view.View{}, s)
	const stamp = "FAILED: 2 of 5 comparisons"
	expect(t, files, "tables/pruning.tex", stamp, "tables/pruning.csv", stamp, "figures/pruning-mine.tex", stamp, "macros.tex", `{\pcoverWarning}{`+stamp,
		"figures/pruning-mine.tex", "on the 3 of 5 instances", "tables/pruning.md", "the plugin mine ended",
		"tables/pruning-notes.tex", "Unconfirmed: 7 markings that only mine prunes.", "macros.tex", `{\pcoverUnconfirmedMine}{7}`)
	if strings.Contains(files["tables/time.tex"], stamp) {
		t.Error("a table that they do not change is marked")
	}
}

func TestASelectionIsNotShownAsTheWhole(t *testing.T) {
	files := written(t, view.View{Include: "[0-2]"}, campaign("one", 8, "icover", "qcover"))
	const note = "Selected: 3 of the 8 instances."
	expect(t, files, "tables/decided.tex", "3 of 8", "tables/time.tex", note, "figures/evaluation.tex", note, "figures/cactus.tex", note)
}

func TestAScatterKeepsTheVerdictOfTheToolThatAnswers(t *testing.T) {
	files := written(t, view.View{Scatter: [][]string{{"a", "b"}}}, campaign("one", 3, "a", "b", "compare:is:2"))
	expect(t, files, "figures/scatter-a-vs-b.csv", "coverable,2,2,1\ntimeout or failure,0,2,10\n",
		"figures/evaluation.tex", "(a) a vs b", "figures/evaluation.tex", "(b) Pruning", "figures/evaluation.tex", "limit of 10~s")
	if strings.Contains(files["figures/scatter-a-vs-b.tex"], "mark=x") {
		t.Error("an instance that one tool decides has a cross")
	}
}

// Of the complete searches, so many are at 100% and so many below. Others have no ratio yet.
func TestThePruningClaimIsOpenWhileTheLimitDecidesIt(t *testing.T) {
	for counts, want := range map[[3]int]string{{3, 1, 1}: "yes", {2, 2, 1}: "partial", {3, 1, 2}: "partial", {1, 3, 2}: "no", {2, 2, 0}: "no"} {
		s := campaign("one", counts[0]+counts[1]+counts[2], "qcover", "qcover-pp", "icover", "compare:is:9")
		papers := slices.Sorted(maps.Keys(suite.PaperVerdicts()))
		for k, r := range s.Runs {
			r.Name = papers[k/4]
		}
		for k := range len(s.Runs) / 4 {
			c := s.Runs[4*k+3].Comparison
			c.Measure = "published"
			if k >= counts[0]+counts[1] {
				c.Partial, c.Invariants[0].Shared, c.Invariants[1].Pruned = true, 0, 0
			} else if k >= counts[0] {
				c.Invariants[0].Shared = 8
			}
		}
		if claims := written(t, view.View{Invariants: []string{"ic"}}, s)["tables/claims.csv"]; !strings.HasSuffix(claims, ","+want+"\n") {
			t.Errorf("%v: want %s\n%s", counts, want, claims)
		}
	}
}
