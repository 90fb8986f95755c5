// Package slurm hands the runs of a campaign to Slurm as job arrays.
//
// It keeps no state but which clusters it has used. The results files say what is
// done, and squeue says whether anything is still to come, so a campaign can be
// left at any moment and picked up from another login.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pcover/pcover/bench/internal/campaign"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/atomicfile"
)

// A Cluster is Slurm, as seen by the campaign in one folder.
type Cluster struct {
	Out string // absolute, without symbolic links
	// Options go to sbatch, and override what is chosen here.
	Options []string
	// Batch is the most time that the runs of one task could take together.
	Batch time.Duration
}

// jobName lets squeue find the campaign's tasks, whoever submitted them.
func (c Cluster) jobName() string { return fmt.Sprintf("pcover-%.6x", sha256.Sum256([]byte(c.Out))) }

func (c Cluster) dir() string { return filepath.Join(c.Out, "slurm") }

// logPattern keeps the folder's name from being read as a pattern. Slurm has no
// way to write a backslash there.
func (c Cluster) logPattern() string {
	if strings.Contains(c.dir(), `\`) {
		return os.DevNull
	}
	return filepath.Join(strings.ReplaceAll(c.dir(), "%", "%%"), "%A_%a.log")
}

func command(ctx context.Context, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr = &stderr
	// A user's defaults, such as a partition for squeue, could hide tasks or make sbatch wait.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SBATCH_WAIT=") || name != "sbatch" && strings.HasPrefix(v, "SLURM_CLUSTERS=")
	})
	output, err := cmd.Output()
	if err != nil {
		return "", errors.Join(context.Cause(ctx), fmt.Errorf("%s: %w: %s", name, err, bytes.TrimSpace(stderr.Bytes())))
	}
	return string(output), nil
}

// Active returns how many of the campaign's tasks wait or run.
func (c Cluster) Active(ctx context.Context) (int, error) {
	if _, err := os.Stat(c.dir()); err != nil {
		return 0, nil //nolint:nilerr // Nothing was ever submitted.
	}
	used, err := c.usedClusters()
	if len(used) == 0 {
		used = []string{""} // An earlier release kept no list.
	}
	tasks := map[string]bool{}
	for i := 0; i < len(used) && err == nil; i++ {
		// In a federation, a task may have moved to a sibling of the local cluster.
		where := []string{"--federation"}
		if used[i] != "" {
			where = []string{"--clusters", used[i]}
		}
		var output string
		output, err = command(ctx, "squeue", append(where, "--noheader", "--all", "--array", "--name", c.jobName(), "--format", "%i")...)
		for line := range strings.Lines(output) {
			if line[0] >= '0' && line[0] <= '9' { // A line also names each cluster.
				tasks[line] = true
			}
		}
	}
	return len(tasks), err
}

func (c Cluster) clustersFile() string { return filepath.Join(c.dir(), "clusters") }

// usedClusters returns each list of clusters that was submitted to, where "" is the local one.
func (c Cluster) usedClusters() ([]string, error) {
	data, err := os.ReadFile(c.clustersFile())
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return strings.Split(strings.TrimSuffix(string(data), "\n"), "\n"), err
}

// use notes clusters before a submission, so that no task is ever where we do not look.
// It returns a function that takes the note back.
func (c Cluster) use(clusters string) (undo func() error, err error) {
	used, err := c.usedClusters()
	if err != nil || slices.Contains(used, clusters) {
		return func() error { return nil }, err
	}
	write := func(lists []string) error {
		return atomicfile.Replace(c.clustersFile(), atomicfile.Bytes([]byte(strings.Join(lists, "\n")+"\n")))
	}
	return func() error { return write(used) }, write(append(slices.Clip(used), clusters))
}

// Wait returns once no task is active. It asks less and less often, to spare the
// controller, and calls tick each time.
func (c Cluster) Wait(ctx context.Context, tick func()) error {
	failures := 0
	for pause := 500 * time.Millisecond; ; pause = min(pause*11/10, 30*time.Second) {
		active, err := c.Active(ctx)
		failures++
		if err == nil {
			failures = 0
		}
		// A busy controller fails to answer now and then.
		if err == nil && active == 0 || failures > 5 {
			return err
		}
		tick()
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pause):
		}
	}
}

// requests are what we ask of sbatch for a task of so many seconds, unless the user does.
func (c Cluster) requests(s site, limits result.Limits, seconds float64) []string {
	args := []string{"--output", c.logPattern(), "--open-mode", "append", "--time", strconv.Itoa(int(seconds/60) + 2)}
	if !options(c.Options).setsCores() {
		args = append(args, "--cpus-per-task", strconv.Itoa(limits.Cores))
	}
	if s.booksMemory && !options(c.Options).setsMemory() {
		args = append(args, "--mem", fmt.Sprintf("%dM", limits.Memory>>20*5/4+256))
	}
	return args
}

// Submit queues the runs of the plan, and returns the ids of the arrays.
func (c Cluster) Submit(ctx context.Context, plan *campaign.Plan) (ids []string, err error) {
	user := options(c.Options)
	s, err := siteOf(ctx, user.clusters())
	if err = cmp.Or(user.validate(), err); err != nil {
		return nil, err
	}
	// The script only runs its arguments, so that no name is ever read by a shell.
	script := filepath.Join(c.dir(), "task.sh")
	if err := os.MkdirAll(c.dir(), 0o777); err != nil {
		return nil, err
	}
	if err := atomicfile.Replace(script, atomicfile.Bytes([]byte("#!/bin/sh\nexec \"$@\"\n"))); err != nil {
		return nil, err
	}
	undo, err := c.use(user.clusters())
	if err != nil {
		return nil, err
	}
	longestRun := plan.LongestRun() + 5 // with time to stop and to store it
	size := max(1, int(c.Batch.Seconds()/longestRun))
	for jobs := range slices.Chunk(plan.Jobs, size*s.largestArray) {
		a := array{Version: planVersion, ID: strings.ToLower(rand.Text()[:8]), Size: size, Plan: *plan}
		a.Jobs = jobs
		path := filepath.Join(c.dir(), "plan-"+a.ID+".json")
		if err := a.write(path); err != nil {
			return ids, err
		}
		output, err := command(ctx, "sbatch", slices.Concat(c.requests(s, plan.Limits, float64(min(size, len(jobs)))*longestRun), user, []string{
			"--parsable", "--job-name", c.jobName(), "--array", fmt.Sprintf("0-%d%s", (len(jobs)-1)/size, user.throttle()),
			script, plan.Executable, "bench", "task", path,
		})...)
		var id string
		if err == nil {
			id, err = jobID(output)
		}
		if err != nil && len(ids) == 0 && ctx.Err() == nil {
			err = errors.Join(err, undo()) // A misspelt cluster must not be asked for ever.
		}
		if err != nil {
			return ids, err
		}
		ids = append(ids, id)
	}
	return ids, nil
}

// jobID reads the answer of "sbatch --parsable", to which a site may add lines of its own.
// Some options, such as --version and --test-only, make sbatch succeed without submitting.
func jobID(output string) (string, error) {
	found := regexp.MustCompile(`(?m)^(\d+)(;.*)?$`).FindStringSubmatch(output)
	if found == nil {
		return "", fmt.Errorf("sbatch has submitted no job: it answered %.80q, and not with a job's number", strings.TrimSpace(output))
	}
	return found[1], nil
}
