package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/pcover/pcover/bench/internal/campaign"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/bench/internal/tool"
)

const (
	// A workload of a study has so many candidates, of which exact judges so many.
	studyDepth, studyJudged = 10_000, 100
	// studyInstances is how many instances must fit in the time even if every run times out.
	studyInstances = 20
)

// Study tries the Invariants and Plugins against I_S and I_C, and varies all that a finding
// may depend on: the workload, its depth, the solver and the targets. It takes the instances in
// a random order, one of each family in turn, for as long as the wall time allows. Then it writes
// the report into the folder. A second call goes on from there.
//
// It chooses the tools itself. If CPU is zero, the limit of a run follows from the time.
func (c Campaign) Study(ctx context.Context, w io.Writer, within time.Duration) error {
	end := time.Now().Add(within)
	c.Messages = cmp.Or(c.Messages, io.Discard)
	if err := c.design(within); err != nil {
		return err
	}
	longest, err := c.fit(ctx, within)
	if err != nil {
		return err
	}
	timed, cancel := context.WithDeadlineCause(ctx, end, errTimeIsUp)
	defer cancel()
	err = c.addDrawn(timed)
	if err == nil {
		err = c.runUntil(timed, end.Add(-longest))
	}
	switch {
	case err != nil && timed.Err() != nil || errors.Is(err, campaign.ErrMachine):
		return fmt.Errorf("%w (%w); the same command resumes it", ErrUnfinished, cmp.Or(context.Cause(timed), err))
	case err != nil:
		return err
	}
	return c.report(ctx, w)
}

var errTimeIsUp = errors.New("the time is up")

// design fills in the tools of a study, and each factor that the user has not chosen.
func (c *Campaign) design(within time.Duration) error {
	studied := slices.Clone(c.Invariants)
	for _, p := range tool.ParsePlugins(tool.Invariant, c.Plugins) {
		if len(c.Invariants) == 0 {
			studied = append(studied, p.Name)
		}
	}
	switch {
	case len(studied) == 0:
		return optionsf("give the invariant to study, as a plugin or by its name")
	case within <= 0 || within > longestLimit:
		return optionsf("the time for a study must be positive, and at most 100 years")
	case len(c.Tools) > 0 || c.ToolFile != "" || c.From != "" || c.Slurm != nil || c.Shards > 0:
		return optionsf("a study chooses its own tools, and runs on this machine")
	}
	rivals := slices.DeleteFunc([]string{"is", "ic"}, func(name string) bool { return slices.Contains(studied, name) })
	searched := slices.Concat(studied, rivals)
	c.Invariants = append(slices.Clone(searched), "exact")
	c.Tools = []string{tool.Compare}
	for _, name := range searched {
		c.Tools = append(c.Tools, tool.With+name)
	}
	if len(c.References) == 0 {
		c.References = searched
	}
	if len(c.Solvers) == 0 {
		c.Solvers = []string{"z3", "lp"}
	}
	c.MaxCandidates, c.Judge = cmp.Or(c.MaxCandidates, studyDepth), cmp.Or(c.Judge, studyJudged)
	c.Seed = cmp.Or(c.Seed, new(uint64(1)))
	return nil
}

// fit chooses the limit of a run, and returns how long an instance takes if all its runs reach it.
func (c *Campaign) fit(ctx context.Context, within time.Duration) (longest time.Duration, err error) {
	tools, err := c.tools(ctx)
	if err != nil {
		return 0, err
	}
	processes := len(tools)
	for _, t := range tools {
		if t.Compares() {
			processes++ // It is followed by its replay.
		}
	}
	// They are made so many at a time.
	turns := 1 + (processes*max(c.Repeat, 1)-1)/max(c.Jobs, 1)
	perTurn := within / time.Duration(turns)
	if earlier, err := result.Load(ctx, c.Out); c.CPU == 0 && err == nil && len(earlier.Runs) > 0 {
		c.CPU = time.Duration(earlier.Runs[0].Limits.CPU * float64(time.Second)) // One campaign has one limit.
	} else if c.CPU == 0 {
		c.CPU = min(max((perTurn/studyInstances).Truncate(time.Second), time.Second), 20*time.Second)
	}
	if err := c.validate(); err != nil {
		return 0, err
	}
	if c.CPU >= perTurn {
		return 0, optionsf("the runs of one instance may take %g s; give more time than that", c.CPU.Seconds()*float64(turns))
	}
	return time.Duration(turns) * c.CPU, nil
}

// addDrawn adds a suite with a new target for each net, which it draws if the folder does not have it yet.
func (c *Campaign) addDrawn(ctx context.Context) error {
	out, err := filepath.Abs(c.Out)
	if err != nil {
		return err
	}
	chosen, err := c.choose(ctx, out, &result.Plan{})
	if err != nil {
		return err
	}
	dir := filepath.Join(out, "drawn")
	if _, absent := os.Stat(dir); absent != nil {
		_, err = suite.Drawing{Seed: *c.Seed, Targets: 1, Messages: c.Messages}.Write(ctx, chosen, dir)
	}
	if errors.Is(err, suite.ErrNothingDrawn) {
		fmt.Fprintln(c.Messages, "Note: no net is large enough for a drawn target, so the targets are not varied.")
		return nil
	} else if err != nil {
		return err
	}
	c.drawn, err = suite.Resolve(ctx, dir, "", c.Messages)
	return err
}

// runUntil starts on no instance after the given time. It then stores the plan of those that
// it has begun, so that the report calls them a sample, and does not miss the others.
func (c *Campaign) runUntil(ctx context.Context, last time.Time) error {
	plan, err := c.plan(ctx)
	if err != nil {
		return err
	}
	all := plan.Whole.Instances
	plan.Whole.Instances = map[string]string{}
	plan.Whole.SampleOf = max(plan.Whole.SampleOf+len(c.drawn), len(all))
	plan.Whole.Selection.Seed, plan.Whole.Selection.InTurns = c.Seed, true
	plan.Planned, plan.Until = plan.Whole.Outline(), last
	plan.Interleave(*c.Seed)

	w, err := result.Open(filepath.Join(plan.Out, result.DefaultFile))
	if err != nil {
		return err
	}
	defer w.Close()
	_, rest, err := pending(ctx, plan)
	if err != nil {
		return err
	}
	fmt.Fprintf(c.Messages, "Study: %d tools on up to %d instances, at %g s a run\n", len(plan.Whole.Tools), len(all), plan.Limits.CPU)
	failure := rest.Execute(ctx, w, c.Jobs, c.Messages)
	done, _, err := pending(context.WithoutCancel(ctx), plan)
	for _, r := range done {
		plan.Whole.Instances[r.ID()] = all[r.ID()]
	}
	if len(done) == 0 {
		return cmp.Or(failure, err, fmt.Errorf("%w: no time was left for a run; the same command resumes it", ErrUnfinished))
	}
	if errors.Is(failure, errTimeIsUp) {
		failure = nil // The report says that the last instance lacks some runs.
	}
	return errors.Join(failure, plan.Whole.Store(plan.Out))
}
