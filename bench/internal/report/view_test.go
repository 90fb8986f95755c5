package report_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"testing"

	"github.com/pcover/pcover/bench/internal/report"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine"
)

// scalable has two families in the sizes 2, 4 and 8. A net has ten places for each unit of size.
// The tool a takes as many seconds as the size, and b half as many; but b times out on lock-8.
func scalable() result.Source {
	s := campaign("one", 6, "a", "b")
	for k, r := range s.Runs {
		family, size := []string{"lock", "ring"}[k/6], 2<<(k/2%3)
		r.Name = fmt.Sprintf("%s/%[1]s-%d.spec", family, size)
		r.Outcome, r.Verdict, r.CPU = result.Solved, engine.Coverable, float64(size)/float64(1+k%2)
		r.Check = &engine.Result{Size: engine.Size{Places: 10 * size, Transitions: size}, Counters: cover.Counters{Tested: int64(100 * size)}}
	}
	s.Runs[5].Outcome, s.Runs[5].Verdict = result.Timeout, ""
	return s
}

func TestWhatAnEvaluationSectionHas(t *testing.T) {
	for _, c := range []struct {
		name       string
		view       view.View
		file, want string
	}{
		{"benchmarks", view.View{}, "tables/benchmarks.csv", "lock,3,3,0,0,20,40,80,2,4,8\n"},
		{"time by family", view.View{By: "family"}, "tables/time.md", "| lock   | a    |"},
		{"the common instances of a family are its own", view.View{By: "family"}, "tables/pairwise.csv", "a,b,2,1,0,6.00,3.00,2.00,2.00,lock\na,b,3,0,0,14.0,7.00,2.00,2.00,ring\na,b,5,1,0,20.0,10.0,2.00,2.00,all\n"},
		{"families by an expression", view.View{Family: `-(\d)`}, "tables/benchmarks.csv", "\n8,2,2,0,0,80,80,80,"},
		{"numbered families scale by default", view.View{}, "figures/scaling-lock.csv", "b,lock/lock-4.spec,4,2\nb,lock/lock-8.spec,8,10\n"},
		{"scaling by places", view.View{Scaling: "places"}, "figures/scaling.csv", "a,ring/ring-8.spec,80,8\n"},
		{"a counter leaves out a timeout", view.View{Scaling: `(\d+)\.spec`, Measure: "tested"}, "figures/scaling.csv", "b,lock/lock-4.spec,4,400\nb,ring/"},
		{"chosen columns", view.View{Columns: map[string][]string{"time": {"tool", "time on all", "decided"}}}, "tables/time.tex", `a & 28.0 & \textbf{6} \\`},
		{"chosen columns leave CSV whole", view.View{Columns: map[string][]string{"time": {"tool"}}}, "tables/time.csv", "tool,run,decided,"},
		{"chosen panels", view.View{Panels: []string{"cactus", "scaling-ring"}}, "figures/evaluation.tex", "(b) Scaling on ring"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			expect(t, written(t, c.view, scalable()), c.file, c.want)
		})
	}
}

func TestAChoiceThatTheResultsCannotMeetIsRefused(t *testing.T) {
	for name, v := range map[string]view.View{
		"an unknown table":        {Columns: map[string][]string{"times": {"tool"}}},
		"an unknown column":       {Columns: map[string][]string{"time": {"speed"}}},
		"an unknown figure":       {Panels: []string{"pie"}},
		"a size that no name has": {Scaling: `size(\d+)`},
	} {
		if _, err := reportOn(t, v, scalable()); !errors.Is(err, report.ErrView) {
			t.Errorf("%s: got %v, want an error about the view", name, err)
		}
	}
}

func TestASweepIsPlottedAgainstItsParameter(t *testing.T) {
	s := campaign("one", 4, "with-mine-k10", "with-mine-k2")
	for _, r := range s.Runs {
		name := r.Tool.Name[len("with-"):]
		r.Tool.Swept = map[string]tool.Setting{name: {Plugin: "mine", Parameter: "k", Value: name[len("mine-k"):]}}
	}
	expect(t, written(t, view.View{}, s), "figures/sweep.csv", "series,instance,k,time (s)\nmine,with-mine-k2,2,16\nmine,with-mine-k10,10,13\n")
}

func TestTheSmallestMarkingsComeFirst(t *testing.T) {
	s := twoWorkloads()
	for k, tokens := range []int64{5, 2} {
		s.Runs[2*k].Comparison.Smallest = map[string]map[string][]engine.Example{"a": {"b": {{Marking: map[string]int64{"p": tokens}, Why: "a trap"}}}}
	}
	expect(t, written(t, view.View{}, s), "tables/smallest.csv", "a,b,family1/1,p=2,a trap\na,b,family0/0,p=5,a trap\n")
}

func TestTheClaimsAreScoredOnlyOnThePapersSuite(t *testing.T) {
	files := written(t, view.View{}, campaign("one", 4, "qcover", "qcover-pp", "icover", "qcover-original", "icover-original"))
	expect(t, files, "tables/claims.csv", "144 against 143,3 against 3,n/a,4 against 3,n/a\n", "index.html", `<details id="claims">`,
		"figures/a-icover-vs-qcover.tex", "ICover (preset) vs QCover (preset)", "figures/scatter-originals.tex", "ICover (original) vs")
}

func TestAnInterruptedReportWritesNothing(t *testing.T) {
	whole, err := reportOn(t, view.View{}, scalable())
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	err = whole.Write(ctx, dir)
	if entries, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(entries) > 0 {
		t.Errorf("got %v and %d files, want the interruption and none", err, len(entries))
	}
}
