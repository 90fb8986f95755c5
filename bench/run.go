package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/pcover/pcover/bench/internal/campaign"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/slurm"
	"github.com/pcover/pcover/bench/internal/supervise"
	"github.com/pcover/pcover/bench/internal/tool"
)

// errDetached is for a campaign that goes on by itself, as was asked.
var errDetached = errors.New("detached")

// Run makes the runs that the folder does not hold yet, and prints a summary. It
// fails if any verdict there is wrong.
func (c Campaign) Run(ctx context.Context, w io.Writer) error {
	finished, err := c.complete(ctx)
	if !finished {
		return err
	}
	if c.Brief {
		return c.report(ctx, w)
	}
	return Report{Sources: []string{c.Out}}.Write(ctx, w)
}

// report writes the report into the campaign's folder.
func (c Campaign) report(ctx context.Context, w io.Writer) error {
	return Report{Sources: []string{c.Out}, Out: filepath.Join(c.Out, "report"), Brief: c.Brief, Messages: c.Messages}.Write(ctx, w)
}

// Reproduce is Run with the paper's tools, auto, both measures of pruning, and the cost of
// I_S and I_C in Z3. It adds the original QCover and ICover if they are installed. It also writes
// the report into the folder. The default suite is "textbook".
func (c Campaign) Reproduce(ctx context.Context, w io.Writer) error {
	c.Tools = append([]string{"qcover", "qcover-pp", "icover", "auto", "compare-published", "compare", "compare-z3"}, c.Tools...)
	c.Tools = append(c.Tools, tool.Originals(cmp.Or(c.Messages, io.Discard))...)
	if len(c.Suites) == 0 {
		c.Suites = []string{"suite:textbook"}
	}
	finished, err := c.complete(ctx)
	if !finished {
		return err
	}
	return c.report(ctx, w)
}

// complete reports whether the whole campaign has been run. A shard cannot know.
func (c Campaign) complete(ctx context.Context) (finished bool, err error) {
	if c.Messages == nil {
		c.Messages = io.Discard
	}
	plan, err := c.plan(ctx)
	if err != nil {
		return false, err
	}
	file := result.DefaultFile
	if c.Shards > 0 {
		file = fmt.Sprintf("shard-%d-of-%d.jsonl", c.Shard, c.Shards)
	}
	w, err := result.Open(filepath.Join(plan.Out, file))
	if err != nil {
		return false, err
	}
	defer w.Close()
	// Only a plan that fits the folder is recorded.
	_, rest, err := pending(ctx, plan)
	if err == nil && c.From != "" {
		err = c.carryOn(ctx, rest, w)
	}
	if err == nil {
		err = plan.Whole.Store(plan.Out)
	}
	if err != nil {
		return false, err
	}
	if c.Slurm != nil {
		err = c.onCluster(ctx, plan)
	} else {
		err = c.locally(ctx, plan, w)
	}
	switch {
	case errors.Is(err, errDetached):
		return false, nil
	case ctx.Err() != nil && err != nil:
		return false, fmt.Errorf("%w (%w); the same command resumes it", ErrUnfinished, context.Cause(ctx))
	case errors.Is(err, campaign.ErrMachine):
		return false, fmt.Errorf("%w: %w; the same command makes them again", ErrUnfinished, err)
	case err != nil || c.Shards == 0:
		return err == nil, err
	}
	done, _, err := pending(ctx, plan)
	for _, r := range done {
		if r.Outcome == result.Wrong || r.Unsound() != nil || r.Blamed != "" {
			err = errors.Join(err, fmt.Errorf("%w: %s on %s", ErrWrongVerdict, r.Tool.Name, r.ID()))
		}
	}
	fmt.Fprintf(c.Messages, "Shard %d/%d is done. When all are, the same command without --shard reports on them.\n", c.Shard, c.Shards)
	return false, err
}

func (c Campaign) carryOn(ctx context.Context, rest *campaign.Plan, w *result.Writer) error {
	earlier, err := result.Load(ctx, c.From)
	if err != nil {
		return err
	}
	kept, err := rest.Keep(ctx, earlier.Runs, w)
	if err != nil {
		return fmt.Errorf("%s cannot be carried on: %w", c.From, err)
	}
	fmt.Fprintf(c.Messages, "Kept from %s: %d of its %d runs\n", c.From, kept, len(earlier.Runs))
	return nil
}

// pending splits the plan by what its folder holds now.
func pending(ctx context.Context, plan *campaign.Plan) (done []*result.Run, rest *campaign.Plan, err error) {
	stored, err := result.Load(ctx, plan.Out)
	if err != nil {
		return nil, nil, err
	}
	if done, rest, err = plan.Split(ctx, stored.Runs); err != nil && ctx.Err() == nil {
		return nil, nil, fmt.Errorf("%s holds runs with other settings: %w; give a new --out", plan.Out, err)
	}
	return done, rest, err
}

func (c Campaign) locally(ctx context.Context, plan *campaign.Plan, w *result.Writer) error {
	if active, err := (slurm.Cluster{Out: plan.Out}).Active(ctx); active > 0 {
		return fmt.Errorf("%d Slurm tasks are still writing to %s; add --slurm to wait for them", active, c.Out)
	} else if err != nil && !errors.Is(err, exec.ErrNotFound) {
		fmt.Fprintf(c.Messages, "Slurm cannot say whether tasks are left: %v\n", err)
	}
	done, rest, err := pending(ctx, plan)
	if err != nil {
		return err
	}
	fmt.Fprintf(c.Messages, "Runs: %d to make, %d already in %s\n", len(rest.Jobs), len(done), c.Out)
	return rest.Execute(ctx, w, c.Jobs, c.Messages)
}

// onCluster waits for tasks that are there, submits what is then missing, and
// waits again. It submits only once, so that scancel does stop a campaign.
func (c Campaign) onCluster(ctx context.Context, plan *campaign.Plan) error {
	cluster := slurm.Cluster{Out: plan.Out, Options: c.Slurm.Options, Batch: c.Slurm.Batch}
	rest, err := c.await(ctx, cluster, plan)
	if err != nil || len(rest.Jobs) == 0 {
		return err
	}
	ids, err := cluster.Submit(ctx, rest)
	if len(ids) > 0 {
		fmt.Fprintf(c.Messages, "Submitted to Slurm as job %s. It goes on if you leave, and the same command picks it up.\n", strings.Join(ids, " "))
	}
	if err != nil {
		return err
	}
	if c.Slurm.Detach {
		return errDetached
	}
	if rest, err = c.await(ctx, cluster, plan); err == nil && len(rest.Jobs) > 0 {
		err = fmt.Errorf("%w: Slurm ended with %d runs left (see %s); the same command resumes it", ErrUnfinished, len(rest.Jobs), filepath.Join(c.Out, "slurm"))
	}
	return err
}

// await returns what is left to run once no task is active.
func (c Campaign) await(ctx context.Context, cluster slurm.Cluster, plan *campaign.Plan) (*campaign.Plan, error) {
	// Slurm is asked first: a task that ends in between has stored its runs.
	active, err := cluster.Active(ctx)
	if err != nil {
		return nil, err
	}
	done, rest, err := pending(ctx, plan)
	if err != nil || active == 0 {
		return rest, err
	}
	fmt.Fprintf(c.Messages, "%d of %d runs are done, and %d Slurm tasks are active.\n", len(done), len(plan.Jobs), active)
	if c.Slurm.Detach {
		return nil, errDetached
	}
	bar, counted, next := campaign.NewBar(c.Messages, len(rest.Jobs)), len(done), time.Now()
	err = cluster.Wait(ctx, func() {
		if start := time.Now(); start.After(next) {
			if done, _, err := pending(ctx, plan); err == nil {
				bar.Add(len(done) - counted)
				counted = len(done)
			}
			next = time.Now().Add(20 * time.Since(start)) // A large folder is read less often.
		}
	})
	bar.Close()
	if err == nil {
		_, rest, err = pending(ctx, plan)
	}
	return rest, err
}

// Supervise is the work of "pcover bench supervise", which a campaign starts for
// each run. Programs have no other use for it.
func Supervise(ctx context.Context, in io.Reader, out io.Writer) error {
	return supervise.Serve(ctx, in, out)
}

// Task is the work of one task of a Slurm array, whose plan is in the file.
func Task(ctx context.Context, plan string, messages io.Writer) error {
	return slurm.Task(ctx, plan, messages)
}
