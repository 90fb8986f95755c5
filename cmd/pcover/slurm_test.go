package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

// PCOVER_SLURM_CONF names the test cluster of scripts/slurm. A user's real
// cluster is never used.
func TestSlurmGivesWhatALocalRunGives(t *testing.T) {
	conf := os.Getenv("PCOVER_SLURM_CONF")
	if conf == "" {
		t.Skip("PCOVER_SLURM_CONF is not set")
	}
	t.Setenv("SLURM_CONF", conf)
	dir := t.TempDir()
	// This tool holds one task up for as long as the gate is shut.
	gate := filepath.Join(dir, "gate")
	t.Setenv("GATE", gate)
	config := scripts(t, dir, map[string]string{"gated": `case $0 in *flags.spec) echo >>"$GATE.reached"; until [ -e "$GATE" ]; do sleep 0.1; done; esac`})
	args := func(out string, more ...string) []string {
		return append([]string{"bench", "run", "textbook", "--include", "mutex", "--config", config, "--tools", "auto,icover,gated",
			"--timeout", "60s", "--memory", "1GiB", "--out", out}, more...)
	}
	reached := func(times int) func() bool {
		return func() bool { data, _ := os.ReadFile(gate + ".reached"); return len(data) >= times }
	}
	out := filepath.Join(dir, "on the 100%j cluster")
	onCluster := args(out, "--slurm", "--batch", "11m", "--sbatch=--comment=a b", "--sbatch=--mem-per-cpu=100M", "--sbatch", "--requeue")

	pcover(t, append(onCluster, "--detach")...)
	eventually(t, "a task reaches the gate", reached(1))
	call(t, 1, "", "pcover", args(out)...) // not locally, while tasks are active
	queue := func() []string { return strings.Fields(call(t, 0, "", "squeue", "-h", "-r", "-o", "%i")) }
	eventually(t, "the other tasks end", func() bool { return len(queue()) == 1 })
	task := queue()[0]
	if job := call(t, 0, "", "scontrol", "show", "job", task); !strings.Contains(job, "Comment=a b") {
		t.Errorf("the option did not reach sbatch:\n%s", job)
	}
	call(t, 0, "", "scancel", task)
	eventually(t, "the task is cancelled", func() bool { return len(queue()) == 0 })
	if n := len(storedRuns(t, out)); n == 0 || n >= 30 {
		t.Fatalf("%d runs are stored midway", n)
	}

	// The resumed task is requeued in its turn.
	pcover(t, append(onCluster, "--detach")...)
	eventually(t, "the resumed task reaches the gate", reached(2))
	task = queue()[0]
	call(t, 0, "", "scontrol", "requeue", task)
	eventually(t, "the task is queued again", func() bool { return strings.Contains(call(t, 0, "", "squeue", "-h", "-o", "%t"), "PD") })
	testenv.Write(t, dir, "gate", "")
	call(t, 0, "", "scontrol", "update", "JobId="+task, "StartTime=now")
	pcover(t, onCluster...)

	pcover(t, args(dir+"/local")...)
	runs := storedRuns(t, out)
	if got, want := essence(runs), essence(storedRuns(t, dir+"/local")); !slices.Equal(got, want) || runs[0].Machine.Host == "" {
		t.Errorf("got %v\nwant %v", got, want)
	}

	// A task that was thought lost turns up with its results.
	tasks, _ := filepath.Glob(filepath.Join(out, "task-*.jsonl"))
	for _, file := range tasks {
		testenv.Write(t, out, "late-"+filepath.Base(file), strings.ReplaceAll(testenv.Read(t, file), `"started":"20`, `"started":"21`))
	}
	if rows, err := csv.NewReader(strings.NewReader(pcover(t, "bench", "report", out, "--format", "csv"))).ReadAll(); err != nil || len(rows) != 1+30 {
		t.Errorf("%d rows, %v", len(rows), err)
	}
}
