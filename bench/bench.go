// Package bench runs tools over suites of nets under limits, and reports on the
// stored results. It needs a pcover executable, since each run is a process.
//
// This package is only the front. Below it, suite finds instances, tool says what
// to run, campaign and slurm run it, result stores it, and report and figure
// present it.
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
	"github.com/pcover/pcover/cover/engine"
)

var (
	// ErrOptions is wrapped by errors that are due to the options alone.
	ErrOptions = errors.New("bad options")
	// ErrUnfinished is wrapped by the error of a campaign that has runs left.
	ErrUnfinished = errors.New("the campaign is not finished")
	// ErrWrongVerdict is wrapped by the error that lists wrong verdicts.
	ErrWrongVerdict = errors.New("WRONG VERDICT")
)

// A Campaign is tools to run on suites.
type Campaign struct {
	// Executable is the path of pcover.
	Executable string
	// Out is the folder for results and logs.
	Out string
	// From, if set, is an earlier campaign with a lower limit. Its runs that ended by
	// themselves are copied, and not made again.
	From string
	// Suites are folders, files, or "demo", "textbook", "growth", "sweep", "random" and "paper".
	Suites []string
	// Include and Exclude are regular expressions on "suite/instance".
	Include, Exclude string
	// Expected, if set, keeps the instances with one of these verdicts, or "unknown".
	Expected []string
	// Where keeps the instances that met these conditions in the campaign Earlier. Each is
	// written as "icover.tested>=100" is.
	Where   []string
	Earlier string
	// Sample, if above 1, takes only one in so many of those instances. With a Seed they
	// are drawn at random within each family and verdict. Reports say so.
	Sample int
	Seed   *uint64
	// Tools are presets, "compare", "compare-published", "compare-z3", "with-NAME", shipped
	// entries, or those of ToolFile. The default is those of ToolFile. Without one, it is "compare"
	// if anything below is set for it, and "icover" and "with-NAME" for each reduction and order
	// plugin, or else "auto".
	Tools    []string
	ToolFile string
	// Invariants are those of the tool "compare". References, if set, each steer a search of
	// it, as the tool "compare-by-NAME".
	Invariants, References []string
	// MaxCandidates, if positive, ends the search of each comparison after so many. Judge, if
	// positive, has the invariant "exact" judge only a uniform sample of so many, drawn from Seed.
	MaxCandidates, Judge int64
	// KeepCandidates stores the markings of each comparison in Out.
	KeepCandidates bool
	// Solvers, which are "z3" and "lp", each decide I_S and I_C in a tool "with-NAME:SOLVER".
	Solvers []string
	// Plugins are invariants given as NAME=PROGRAM. The tool "compare" has them all,
	// and a tool of ToolFile has those that it names. The same goes for the other two kinds,
	// but that "compare" has none of them.
	Plugins, ReductionPlugins, OrderPlugins []string
	// PluginFiles are the other files and folders that plugins need, each as NAME=PATH.
	// They are hashed and packed with the program. PluginArgs are its arguments, each as NAME=WORD.
	PluginFiles, PluginArgs []string
	// Sweep, if set, is NAME=PARAMETER=VALUES, such as "mine=k=1,2". It replaces the plugin by
	// one for each value: "mine-k1", whose last argument is "--k=1", and "mine-k2".
	Sweep string

	// The limits of one run. Wall is by default twice CPU, plus 5 s.
	CPU, Wall time.Duration
	Memory    int64
	// Cores is how many a run of pcover may use, and Jobs how many run at a time.
	Cores, Jobs, Repeat int

	// Shard i of Shards, from 1, makes a part of the runs. Zero is all of them.
	Shard, Shards int
	// Slurm, if set, has the runs made on a cluster.
	Slurm *Slurm
	// Brief writes the report into Out, and prints only its summary.
	Brief bool
	// Messages receives progress and alarms. It may be nil.
	Messages io.Writer

	// drawn are the instances that a study adds to those that are chosen.
	drawn []suite.Instance
}

// Slurm says how to use a cluster.
type Slurm struct {
	// Options are passed to sbatch.
	Options []string
	// Batch is the most time that the runs of one task could take together.
	Batch time.Duration
	// Detach submits what is missing, and does not wait for it.
	Detach bool
}

// longestLimit leaves room for the default limit on wall time, since a Duration overflows at 292 years.
const longestLimit = 100 * 365 * 24 * time.Hour

func optionsf(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrOptions, fmt.Errorf(format, args...))
}

func (c *Campaign) validate() error {
	switch {
	case c.Out == "":
		return optionsf("give a folder for the results")
	case c.CPU <= 0 || c.Wall < 0 || c.Memory <= 0:
		return optionsf("the limits on time and memory must be positive")
	case max(c.CPU, c.Wall) > longestLimit:
		return optionsf("a limit on time is at most 100 years")
	case c.Cores < 1 || c.Jobs < 1 || c.Repeat < 1 || c.Repeat > result.MaxRepeat:
		return optionsf("cores, jobs and repeat must be at least 1, and repeat at most %d", result.MaxRepeat)
	case c.Sample < 0:
		return optionsf("a sample is every nth instance, with n at least 1")
	case c.Judge < 0:
		return optionsf("the number of candidates to judge must be positive")
	case c.Seed != nil && c.Sample == 0 && c.Judge == 0:
		return optionsf("the seed is for drawing a sample, and none is asked for")
	case (c.Shard != 0 || c.Shards != 0) && (c.Shard < 1 || c.Shard > c.Shards):
		return optionsf("a shard is i/n, with i from 1 to n")
	case c.Shards > 0 && c.Slurm != nil:
		return optionsf("shards are for schedulers other than Slurm")
	}
	return nil
}

func (c *Campaign) tools(ctx context.Context) (tools []tool.Tool, err error) {
	choice := tool.Choice{
		Names: c.Tools, Invariants: c.Invariants, References: c.References, Solvers: c.Solvers,
		Plugins: slices.Concat(
			tool.ParsePlugins(tool.Invariant, c.Plugins),
			tool.ParsePlugins(tool.Reduction, c.ReductionPlugins),
			tool.ParsePlugins(tool.Order, c.OrderPlugins)),
		PluginFiles: c.PluginFiles, PluginArgs: c.PluginArgs, Sweep: c.Sweep,
		MaxCandidates: c.MaxCandidates, Judge: c.Judge, Seed: c.Seed,
	}
	if c.ToolFile != "" {
		if choice.Own, err = tool.Load(ctx, c.ToolFile); err != nil {
			return nil, err
		}
		if len(choice.Own)+len(c.Tools) == 0 {
			return nil, optionsf("there is no tool to run")
		}
	}
	tools, err = choice.Tools()
	return tools, asOurs(err)
}

// asOurs makes an error that wraps engine.ErrOptions wrap ErrOptions too.
func asOurs(err error) error {
	if errors.Is(err, engine.ErrOptions) {
		return badChoice{err}
	}
	return err
}

// A badChoice is an engine.ErrOptions that is our ErrOptions too. Both have the same words.
type badChoice struct{ error }

func (b badChoice) Unwrap() []error { return []error{b.error, ErrOptions} }

// instances returns all that the suites have, each once.
func (c *Campaign) instances(ctx context.Context, out string) ([]suite.Instance, error) {
	var all []suite.Instance
	seen := map[string]bool{}
	for _, arg := range c.Suites {
		found, err := suite.Resolve(ctx, arg, filepath.Join(out, "inputs"), c.Messages)
		if err != nil {
			return nil, err
		}
		for _, i := range found {
			if key := i.ID() + "\x00" + i.Path; !seen[key] {
				seen[key], all = true, append(all, i)
			}
		}
	}
	return all, nil
}

// choose returns the instances to run, and records in the plan which they are and how they were chosen.
func (c *Campaign) choose(ctx context.Context, out string, plan *result.Plan) ([]suite.Instance, error) {
	all, err := c.instances(ctx, out)
	if err != nil {
		return nil, err
	}
	s := result.Selection{Include: c.Include, Exclude: c.Exclude, Expected: c.Expected, Where: c.Where, Earlier: c.Earlier}
	chosen, err := suite.Filter(ctx, all, s, c.Messages)
	if err != nil {
		return nil, asOurs(err)
	}
	if len(chosen) == 0 {
		return nil, optionsf("no instance is selected")
	}
	if c.Sample > 1 {
		s.Sample, s.Seed, plan.SampleOf = c.Sample, c.Seed, len(chosen)
		chosen = suite.Sample(chosen, &s, c.Messages)
	}
	if len(s.Phrases()) > 0 {
		s.Of = len(all)
	}
	chosen = append(chosen, c.drawn...)
	plan.Selection, plan.Instances = s, map[string]string{}
	for _, i := range chosen {
		if other, taken := plan.Instances[i.ID()]; taken {
			return nil, fmt.Errorf("%s and %s would both be named %s; give a folder that holds both", other, i.Path, i.ID())
		}
		plan.Instances[i.ID()] = i.Path
	}
	return chosen, nil
}

func (c *Campaign) plan(ctx context.Context) (*campaign.Plan, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	tools, err := c.tools(ctx)
	if err != nil {
		return nil, err
	}
	if c.KeepCandidates && !slices.ContainsFunc(tools, tool.Tool.Compares) {
		return nil, optionsf("only comparisons have candidates to keep, and none is among the tools")
	}
	p := &campaign.Plan{KeepCandidates: c.KeepCandidates, Limits: result.Limits{
		CPU: c.CPU.Seconds(), Wall: cmp.Or(c.Wall, 2*c.CPU+5*time.Second).Seconds(), Memory: c.Memory, Cores: c.Cores,
	}}
	var errs [4]error
	p.Out, errs[0] = filepath.Abs(c.Out)
	p.Executable, errs[1] = filepath.Abs(c.Executable)
	p.WorkDir, errs[2] = os.Getwd()
	p.Build, errs[3] = campaign.ThisBuild(ctx, c.Executable)
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	p.Whole = result.Plan{Tools: tool.Names(tools), Repeat: c.Repeat, WorkDir: p.WorkDir}
	instances, err := c.choose(ctx, p.Out, &p.Whole)
	p.Planned = p.Whole.Outline()
	if err == nil {
		// A shard has whole instances, so that their tools meet on one machine.
		err = p.Add(ctx, suite.Every(instances, c.Shard, c.Shards), tools, c.Repeat)
	}
	if err == nil {
		err = os.MkdirAll(p.Out, 0o777)
	}
	if err == nil {
		p.Out, err = filepath.EvalSymlinks(p.Out)
	}
	return p, err
}
