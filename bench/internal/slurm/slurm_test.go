package slurm

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/campaign"
)

func TestASitesLimitsAreRead(t *testing.T) {
	for config, want := range map[string]site{
		"MaxArraySize = 1001\nSelectTypeParameters = CR_CORE\n":                                                 {1001, false},
		"MaxArraySize = 1001\nSchedulerParameters = max_array_tasks=50\nSelectTypeParameters = CR_CPU_MEMORY\n": {50, true},
	} {
		if got, err := parseSite(config); got != want || err != nil {
			t.Errorf("%s: %+v, %v", config, got, err)
		}
	}
	if _, err := parseSite("MaxArraySize = 0"); err == nil {
		t.Error("a site without arrays passes")
	}
}

// These stand in for Slurm's commands, as its manuals describe them. The tasks are on "far".
func fakeSlurm(t *testing.T) (log string) {
	t.Helper()
	dir := t.TempDir()
	for name, body := range map[string]string{
		"scontrol": `case $* in *,*) exit 1;; esac; echo 'MaxArraySize = 9'; echo 'SelectTypeParameters = CR_CORE_MEMORY'`,
		"sbatch":   `echo "$*" >"$0.log"; case $* in *--mem\ *--mem-per-c*|*--cpus-per-task*--cpus-per-gpu*|*typo*) exit 1;; *\ -V\ *) echo slurm-wlm 22.05.8; exit;; esac; echo '7;far'`,
		"squeue":   `case $* in *typo*) exit 1;; *--clusters\ *far*) printf 'CLUSTER: far\n7_0\n7_1\n\n';; esac`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+body+"\n"), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir)
	return filepath.Join(dir, "sbatch.log")
}

func TestTheUsersOptionsAreHeeded(t *testing.T) {
	log := fakeSlurm(t)
	plan := &campaign.Plan{Jobs: make([]campaign.Job, 2)}
	for _, c := range []struct {
		options, passed string
		active          int
	}{
		{"", "--mem 256M", 0}, {"--mem-per-cpu=4G", "--cpus-per-task", 0}, {"--mem-per-c 4G", "", 0}, {"--cpus-per-gpu=2", "--mem", 0},
		{"--clusters=near,far", "", 2}, {"-Mfar", "", 2}, {"-M far", "", 2}, {"--cluster far --cluster-constraint=x", "", 2},
		{"--array=0-99%5", "--array 0-1%5", 0}, {"-a0-9%2", "--array 0-1%2", 0}, {"-a 0-9%3", "--array 0-1%3", 0}, {"-Qa0-9%4", "--array 0-1%4", 0},
	} {
		out := t.TempDir()
		if _, err := (Cluster{Out: out, Options: []string{"-Mtypo"}}).Submit(t.Context(), plan); err == nil {
			t.Fatal("a refusal is lost")
		}
		ids, err := Cluster{Out: out, Options: strings.Fields(c.options)}.Submit(t.Context(), plan)
		passed, _ := os.ReadFile(log)
		// A later command need not repeat the options.
		active, errActive := Cluster{Out: out}.Active(t.Context())
		if err != nil || errActive != nil || ids[0] != "7" || active != c.active || !strings.Contains(string(passed), c.passed) {
			t.Errorf("%s: %v, %v, %d active: %s", c.options, err, errActive, active, passed)
		}
	}
}

func TestAnOptionThatSubmitsNothingIsAnError(t *testing.T) {
	fakeSlurm(t)
	ids, err := Cluster{Out: t.TempDir(), Options: []string{"-V"}}.Submit(t.Context(), &campaign.Plan{Jobs: make([]campaign.Job, 1)})
	if len(ids) > 0 || err == nil || !strings.Contains(err.Error(), "submitted no job") {
		t.Errorf("got the jobs %q (%v), want none and an error that says so", ids, err)
	}
}
