package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

// scripts writes a file of tools that are shell scripts. Each gets the net as $0.
func scripts(t *testing.T, dir string, byName map[string]string) string {
	t.Helper()
	var tools []map[string]any
	for name, script := range byName {
		tools = append(tools, map[string]any{"name": name, "command": []string{"sh", "-c", script, "{file}"}, "coverable": "^yes$", "uncoverable": "^no$"})
	}
	config, _ := json.Marshal(map[string]any{"version": 1, "tools": tools})
	return testenv.Write(t, dir, "tools.json", string(config))
}

// essence is what must not depend on how a campaign was run.
func essence(runs []storedRun) []string {
	var lines []string
	for _, r := range runs {
		lines = append(lines, fmt.Sprint(r.Instance, r.Tool.Name, r.Repeat, r.Outcome, r.Verdict, r.Check.Counters))
	}
	slices.Sort(lines)
	return lines
}

// start runs pcover in the background. Its descendants carry a mark in their
// environment, by which survivors counts them.
func start(t *testing.T, args ...string) (cmd *exec.Cmd, survivors func() int) {
	t.Helper()
	mark := fmt.Sprintf("PCOVER_TEST_MARK=%d-%d", os.Getpid(), time.Now().UnixNano())
	cmd = exec.CommandContext(t.Context(), "pcover", args...)
	cmd.Env, cmd.Stdout = append(os.Environ(), mark), &bytes.Buffer{}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return cmd, func() (n int) {
		files, _ := filepath.Glob("/proc/[0-9]*/environ")
		for _, file := range files {
			if environment, _ := os.ReadFile(file); bytes.Contains(environment, []byte(mark)) {
				n++
			}
		}
		return n
	}
}

func TestKilledCampaignsResume(t *testing.T) {
	dir := t.TempDir()
	args := func(out string) []string {
		return []string{"bench", "run", "textbook", "--tools", "auto,icover", "--jobs", "2", "--out", filepath.Join(dir, out)}
	}
	pcover(t, args("whole")...)
	random, results := rand.New(rand.NewPCG(1, 2)), filepath.Join(dir, "broken", "results.jsonl")
	for round := range 8 {
		before := storedRuns(t, filepath.Dir(results))
		cmd, survivors := start(t, args("broken")...)
		eventually(t, "a run is stored", func() bool { return len(storedRuns(t, filepath.Dir(results))) > len(before) || survivors() == 0 })
		time.Sleep(time.Duration(random.IntN(150)) * time.Millisecond)
		_ = cmd.Process.Signal([]os.Signal{os.Kill, os.Interrupt}[round%2])
		_ = cmd.Wait()
		eventually(t, "no process is left", func() bool { return survivors() == 0 })
		after := storedRuns(t, filepath.Dir(results))
		if !slices.Equal(essence(after[:len(before)]), essence(before)) {
			t.Fatal("a finished run is lost")
		}
		if err := os.Truncate(results, int64(len(testenv.Read(t, results))-1-random.IntN(300)*(round%3))); err != nil {
			t.Fatal(err)
		}
	}
	pcover(t, args("broken")...)
	if got, want := essence(storedRuns(t, dir+"/broken")), essence(storedRuns(t, dir+"/whole")); !slices.Equal(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	out := t.TempDir()
	args := []string{"bench", "run", "textbook", "--include", "mutex", "--out", out}
	// A limit on the size of files fails a write in the middle, as a full disk does.
	call(t, 1, "", "sh", append([]string{"-c", `trap '' XFSZ; ulimit -f 7; exec pcover "$@"`, "sh"}, args...)...)
	before := storedRuns(t, out)
	pcover(t, args...)
	if after := storedRuns(t, out); len(before) == 0 || len(after) != 10 || !slices.Equal(essence(after[:len(before)]), essence(before)) {
		t.Errorf("from %v to %v", before, after)
	}
}

func TestOneWriterAndNoOrphans(t *testing.T) {
	dir := t.TempDir()
	config := scripts(t, dir, map[string]string{"daemon": `(setsid sleep 600 &); touch "$0.started"; sleep 600`})
	net := testenv.Write(t, dir, "a.spec", "")
	args := []string{"bench", "run", net, "--config", config, "--timeout", "10m", "--out", dir + "/out"}
	cmd, survivors := start(t, args...)
	eventually(t, "the tool starts", func() bool { _, err := os.Stat(net + ".started"); return err == nil })
	if output, err := exec.CommandContext(t.Context(), "pcover", args...).CombinedOutput(); statusOf(err) != 1 || !bytes.Contains(output, []byte("another pcover")) {
		t.Errorf("a second writer: %v, %s", err, output)
	}
	if n := survivors(); n < 4 {
		t.Errorf("only %d processes carry the mark", n)
	}
	_ = cmd.Process.Kill()
	_ = cmd.Wait()
	eventually(t, "no process is left", func() bool { return survivors() == 0 })
}

func TestOutcomesAreDistinct(t *testing.T) {
	dir := t.TempDir()
	testenv.Write(t, dir, "suite/expected.tsv", "a; $(b).spec\tcoverable\n")
	testenv.Write(t, dir, "suite/a; $(b).spec", "yes\n")
	tools := map[string]string{
		"solved": `cat "$0"`, "wrong": "echo no", "unknown": "echo yes; echo no", "crash by signal": "echo yes; kill -SEGV $$", "crash by status": "echo yes; exit 7",
		"timeout of an orphan":    "(setsid sh -c 'while :; do :; done' &); sleep 600",
		"memory of a child":       "head -c 1000000000 /dev/zero | tail -n 1",
		"solved with much output": "yes | head -n 9000000; echo yes",
	}
	call(t, 1, dir, "pcover", "bench", "run", "suite", "--config", scripts(t, dir, tools), "--timeout", "2s", "--wall", "5m", "--memory", "60MiB")
	runs := storedRuns(t, dir+"/pcover-results")
	for _, r := range runs {
		if !strings.HasPrefix(r.Tool.Name, r.Outcome) || r.Outcome == "timeout" && r.CPU < 2 || r.Outcome == "memory" && r.Peak < 60<<20 {
			t.Errorf("%+v", r)
		}
	}
	if len(runs) != len(tools) {
		t.Errorf("%d runs", len(runs))
	}
}

// endless is a binary counter of 80 bits, whose overflow no search reaches.
func endless(t *testing.T) string {
	t.Helper()
	net := "pl c0 (1) nt pcover_target 1 c80\n"
	for i := range 80 {
		net += fmt.Sprintf("pl off%d (1) tr set%[1]d c%[1]d off%[1]d -> on%[1]d c0 tr clear%[1]d c%[1]d on%[1]d -> off%[1]d c%d\n", i, i+1)
	}
	return testenv.Write(t, t.TempDir(), "endless.net", net)
}

func TestLimitsGiveUnknown(t *testing.T) {
	net := endless(t)
	for want, args := range map[string][]string{
		"unknown (timeout)":       {"check", net, "--timeout", "300ms", "--preset", "qcover"},
		"unknown (out of memory)": {"check", net, "--memory", "60MiB"},
		"partial":                 {"compare", net, "--timeout", "300ms"},
		"from 0 to 1":             {"bound", net, "c80", "--timeout", "2s"},
	} {
		if got := call(t, 3, "", "pcover", args...); !strings.Contains(got, want) {
			t.Errorf("%v: %s", args, got)
		}
	}
	if got := pcover(t, "compat", net, "limit", "--timeout", "300ms"); got != "Unknown\n" {
		t.Error(got)
	}
}

func TestCtrlCWhileReading(t *testing.T) {
	pipe := t.TempDir() + "/pipe"
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	cmd, _ := start(t, "check", pipe)
	w, err := os.OpenFile(pipe, os.O_WRONLY, 0) // It returns once pcover is reading.
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	_ = cmd.Process.Signal(os.Interrupt)
	if err := cmd.Wait(); statusOf(err) != 3 || !strings.HasPrefix(fmt.Sprint(cmd.Stdout), "unknown (interrupted)") {
		t.Errorf("%v: %s", err, cmd.Stdout)
	}
}

func TestATimeoutKeepsItsCounters(t *testing.T) {
	out := t.TempDir()
	pcover(t, "bench", "run", endless(t), "--timeout", "1s", "--out", out)
	if r := storedRuns(t, out)[0]; r.Outcome != "timeout" || r.Check.Counters["tested"] == 0 {
		t.Errorf("%+v", r)
	}
}

func TestShardsMakeAWhole(t *testing.T) {
	whole, sharded := t.TempDir(), t.TempDir()
	pcover(t, "bench", "run", "textbook", "--out", whole)
	for _, shard := range []string{"1/3", "3/3", "2/3", "1/2"} {
		pcover(t, "bench", "run", "textbook", "--out", sharded, "--shard", shard)
	}
	if got, want := essence(storedRuns(t, sharded)), essence(storedRuns(t, whole)); !slices.Equal(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestFetchFromALocalRepository(t *testing.T) {
	testenv.Need(t, "git")
	repository, net := t.TempDir(), testenv.Read(t, "../../docs/examples/mutex.spec")
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	git := func(args ...string) string {
		return strings.TrimSpace(call(t, 0, repository, "git", append([]string{"-c", "user.name=test", "-c", "user.email=test@example.org"}, args...)...))
	}
	git("init")
	for _, name := range []string{"basicME.spec", "basicME.spec.pl", "basicME.spec.tts", "basicME.spec.tts.prop"} {
		testenv.Write(t, repository, "stable/benchmarks/mist/PN/"+name, net)
	}
	git("add", ".")
	git("commit", "-m", "pinned")
	pinned := git("rev-parse", "HEAD")
	testenv.Write(t, repository, "stable/benchmarks/later.spec", net)
	git("add", ".")
	git("commit", "-m", "later")

	call(t, 1, "", "pcover", "suite", "fetch", "paper", "--from", repository) // It lacks the real commit.
	call(t, 1, "", "pcover", "suite", "list", "paper")
	pcover(t, "suite", "fetch", "paper", "--from", repository, "--commit", pinned)
	if list := pcover(t, "suite", "list", "paper"); strings.Count(list, ".spec") != 1 || !strings.Contains(list, "basicME.spec │ uncoverable") {
		t.Error(list)
	}
}
