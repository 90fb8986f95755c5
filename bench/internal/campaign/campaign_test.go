package campaign

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/bench/internal/supervise"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

// The test binary is also the supervisor.
func TestMain(m *testing.M) {
	if len(os.Args) == 2 && os.Args[1] == "supervise" {
		if supervise.Serve(context.Background(), os.Stdin, os.Stdout) != nil {
			os.Exit(1)
		}
		return
	}
	m.Run()
}

// newPlan plans the tools on one instance, in a new folder. A script stands for pcover.
func newPlan(t *testing.T, pcover string, tools ...tool.Tool) *Plan {
	t.Helper()
	dir := t.TempDir()
	self, err := os.Executable()
	t.Setenv("SUPERVISOR", self)
	p := &Plan{WorkDir: dir, Out: t.TempDir(), Limits: result.Limits{CPU: 60, Wall: 120, Memory: 1 << 30, Cores: 1}}
	p.Executable = testenv.Write(t, dir, "pcover", "#!/bin/sh\n[ $1 = bench ] && exec \"$SUPERVISOR\" supervise\n"+pcover)
	instance := suite.Instance{Instance: result.Instance{Suite: "s", Name: "a.spec"}, Path: testenv.Write(t, dir, "a.spec", "")}
	if err := errors.Join(err, os.Chmod(p.Executable, 0o777), p.Add(t.Context(), []suite.Instance{instance}, tools, 1)); err != nil {
		t.Fatal(err)
	}
	return p
}

func open(t *testing.T, p *Plan) *result.Writer {
	t.Helper()
	w, err := result.Open(filepath.Join(p.Out, result.DefaultFile))
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func stored(t *testing.T, p *Plan) []*result.Run {
	t.Helper()
	source, err := result.Load(t.Context(), p.Out)
	if err != nil {
		t.Fatal(err)
	}
	return source.Runs
}

// resume makes the runs that are not stored yet, and returns all that then are.
func resume(t *testing.T, p *Plan) ([]*result.Run, error) {
	t.Helper()
	w := open(t, p)
	defer w.Close()
	_, rest, err := p.Split(t.Context(), stored(t, p))
	if err == nil {
		err = rest.Execute(t.Context(), w, 1, io.Discard)
	}
	return stored(t, p), err
}

func script(name, text string, files ...string) tool.Tool {
	return tool.Tool{Name: name, Command: []string{"sh", "-c", text, "{file}"}, Coverable: "^yes$", Uncoverable: "^no$", Files: files}
}

func outcomes(runs []*result.Run) string {
	var words []string
	for _, r := range runs {
		words = append(words, r.Tool.Name+" "+string(r.Outcome))
	}
	return strings.Join(words, ", ")
}

func TestARunThatTheMachineFailsIsMadeAgain(t *testing.T) {
	p := newPlan(t, "", script("writer", "[ -f room ] || { echo No space left on device >&2; exit 1; }; echo yes"), script("other", "echo yes"))
	runs, err := resume(t, p)
	if want := "other solved"; !errors.Is(err, ErrMachine) || outcomes(runs) != want {
		t.Fatalf("with a full disk: got %q (%v), want %q and %q", outcomes(runs), err, want, ErrMachine)
	}
	testenv.Write(t, p.WorkDir, "room", "")
	runs, err = resume(t, p)
	if want := "other solved, writer solved"; err != nil || outcomes(runs) != want {
		t.Errorf("with room: got %q (%v), want %q", outcomes(runs), err, want)
	}
}

func TestAVerdictAmidLongOutputCounts(t *testing.T) {
	runs, err := resume(t, newPlan(t, "", script("chatty", "seq 1 200000; echo yes; seq 1 400000")))
	if want := "chatty solved"; err != nil || outcomes(runs) != want {
		t.Errorf("got %q (%v), want %q", outcomes(runs), err, want)
	}
}

func TestARunIsGivenTheHashOfItsPlugin(t *testing.T) {
	data := testenv.Write(t, t.TempDir(), "data", "large")
	p := newPlan(t, `echo "$@"`, tool.Tool{Name: "t", Pcover: []string{"check", "--order-plugin", "m=sh", "--plugin-file", "m=" + data}})
	runs, err := resume(t, p)
	if err != nil {
		t.Fatal(err)
	}
	hash := runs[0].Tool.PluginHashes["m"]
	if want := "--plugin-sha256 m=" + hash; len(hash) != 64 || !strings.Contains(runs[0].Detail, want) {
		t.Errorf("the arguments were %q, want %q among them", runs[0].Detail, want)
	}
}

func TestAFileThatChangesStopsTheCampaign(t *testing.T) {
	dir := t.TempDir()
	data := filepath.Join(dir, "lib/data")
	for name, changing := range map[string]tool.Tool{
		"a plugin of the tool": {Name: "t", Pcover: []string{"check", "--plugin", "m=sh", "--plugin-file", "m=" + data}},
		"a file of the tool":   script("t", "echo yes", filepath.Dir(data)),
	} {
		testenv.Write(t, dir, "lib/data", "before")
		p := newPlan(t, "", changing)
		testenv.Write(t, dir, "lib/data", "after")
		if runs, err := resume(t, p); len(runs) > 0 || err == nil || !strings.Contains(err.Error(), name+" t has changed") {
			t.Errorf("%s: got %q (%v), want no run and an error that names it", name, outcomes(runs), err)
		}
	}
}

// comparing stands for a search that tests 200 candidates, and a replay that has tested so many when its time is up.
func comparing(replayed string) string {
	return `say() { echo '{"comparisons": [{"verdict": "unknown", "partial": true, "reference": "is", '$1', "invariants": [{"name": "is", "tested": '$2'}]}]}'; }
while [ $# -gt 0 ]; do
	[ $1 = --replay ] && { say '"reason": "timeout"' ` + replayed + `; exit 3; }
	[ $1 = --candidates ] && echo markings >"$2"
	shift
done
say '"bounded": true' 200`
}

func compare() tool.Tool { return tool.Tool{Name: "compare", Pcover: []string{"compare"}} }

func TestAReplayThatALimitEndsKeepsWhatItHas(t *testing.T) {
	for replayed, want := range map[string]int64{"100": 100, "0": 0} {
		runs, err := resume(t, newPlan(t, comparing(replayed), compare()))
		if err != nil {
			t.Fatal(err)
		}
		if replay := runs[0].Replay; replay == nil || !replay.Partial || result.Reference(replay).Tested != want {
			t.Errorf("got the replay %+v, want a partial one of %d candidates", replay, want)
		}
	}
}

func TestAComparisonLeavesOnlyWhatItIsToKeep(t *testing.T) {
	for keep, want := range map[bool][]string{false: {"logs", "results.jsonl"}, true: {"candidates", "logs", "results.jsonl"}} {
		p := newPlan(t, comparing("200"), compare())
		p.KeepCandidates = keep
		t.Setenv("TMPDIR", filepath.Join(p.WorkDir, "absent"))
		testenv.Write(t, p.Out, "results.jsonl.tmp/left-by-a-kill", "")
		runs, err := resume(t, p)
		var got []string
		entries, _ := os.ReadDir(p.Out)
		for _, entry := range entries {
			got = append(got, entry.Name())
		}
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("keeping %v: the folder has %q (%v), want %q", keep, got, err, want)
		}
		if content, err := text.ReadFile(t.Context(), runs[0].CandidatesPath()); keep && content != "markings\n" {
			t.Errorf("the candidates are %q (%v), want those that the search wrote", content, err)
		}
	}
}

func TestAHigherLimitKeepsTheRunsThatEndedByThemselves(t *testing.T) {
	p := newPlan(t, "", script("quick", "echo yes"), script("slow", "echo yes"))
	earlier, err := resume(t, p)
	if err != nil {
		t.Fatal(err)
	}
	earlier[1].Outcome, earlier[1].Verdict = result.Timeout, ""
	p.Out, p.Limits.CPU = t.TempDir(), 100
	w := open(t, p)
	defer w.Close()
	_, err = p.Keep(t.Context(), earlier, w)
	runs := stored(t, p)
	if want := "quick solved"; err != nil || outcomes(runs) != want {
		t.Fatalf("got %q (%v), want %q", outcomes(runs), err, want)
	}
	if log := testenv.Read(t, runs[0].LogPath()); runs[0].KeptFrom.CPU != 60 || !strings.Contains(log, "\nyes\n") {
		t.Errorf("kept from %v with the log %q, want 60 s and the verdict", runs[0].KeptFrom, log)
	}
	p.Limits.CPU = 1
	if _, err := p.Keep(t.Context(), earlier, w); err == nil {
		t.Error("runs are kept under a lower limit, want an error")
	}
}

func TestOnlyAnInstanceThatIsBegunGoesOnAfterTheTime(t *testing.T) {
	job := func(name string) Job { return Job{Instance: suite.Instance{Instance: result.Instance{Name: name}}} }
	p := &Plan{Jobs: []Job{job("a"), job("a"), job("b")}}
	synctest.Test(t, func(t *testing.T) {
		queue := make(chan Job)
		p.Until = time.Now().Add(time.Hour)
		go p.offer(t.Context(), queue)
		var got []string
		for job := range queue {
			got = append(got, job.Instance.Name)
			time.Sleep(2 * time.Hour)
		}
		if want := []string{"a", "a"}; !slices.Equal(got, want) {
			t.Errorf("got jobs on %q, want %q", got, want)
		}
	})
}
