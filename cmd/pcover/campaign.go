package main

import (
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/bench"
	"github.com/pcover/pcover/internal/system/table"
)

// campaignFlags are those of "bench run" and "reproduce".
func campaignFlags(tools, toolsDefault string) []cli.Flag {
	const instances, cluster = "Instances", "Clusters"
	return []cli.Flag{
		&cli.StringFlag{Name: "out", Aliases: []string{"o"}, Value: "pcover-results", Usage: "keep results and logs in `DIR`; the same command resumes there"},
		&cli.BoolFlag{Name: "brief", Usage: "write the report to DIR/report, and print only its summary; on a terminal, --brief=false prints the tables"},
		&cli.StringFlag{Name: "from", Usage: "carry on the campaign in `DIR` at a higher --timeout: keep its runs that ended by themselves"},
		&cli.StringSliceFlag{Name: "tools", Aliases: []string{"presets", "preset"}, DefaultText: toolsDefault,
			Usage: tools + " `LIST`: presets, compare, compare-published, compare-z3, with-NAME, no-PART, ablation, ablation-bounds, analyze, clover, UpperBounds, OneSafe, QuasiLiveness, StableMarking, mist, bfc, qcover-original, qcover-pp-original, icover-original, or those of --config"},
		&cli.StringFlag{Name: "config", Usage: "read more tools from this JSON `FILE`"},
		&cli.StringSliceFlag{Name: "invariants", DefaultText: "sign,pairs,is,ic", Usage: "the `LIST` of invariants for the tool compare"},
		&cli.StringSliceFlag{Name: "reference", DefaultText: "ic if listed, else the last", Usage: "let each of this `LIST` of invariants steer a search of the tool compare"},
		maxCandidatesFlag("", "end the search of each comparison after `N` candidates, which gives the same counts on every machine"),
		&cli.Int64Flag{Name: "judge", DefaultText: "all", Usage: "let the invariant exact judge a uniform sample of `N` candidates of each comparison"},
		&cli.BoolFlag{Name: "keep-candidates", Usage: "keep the markings of each comparison, in DIR/candidates"},
		&cli.StringSliceFlag{Name: "solver", DefaultText: "z3", Usage: "run each tool with-NAME with each of this `LIST` deciding I_S and I_C: z3, lp"},
		pluginFlag(), reductionPluginFlag(), orderPluginFlag(), pluginArgFlag(), pluginFileFlag(),
		&cli.StringFlag{Category: "Plugins", Name: "sweep", Usage: "run a plugin once for each value, as `NAME=PARAMETER=VALUES`: mine=k=1,2 gives it --k=1, and then --k=2"},
		&cli.StringFlag{Category: instances, Name: "include", Aliases: []string{"filter"}, Usage: "run only instances whose suite/name matches this `REGEXP`"},
		&cli.StringFlag{Category: instances, Name: "exclude", Usage: "skip instances whose suite/name matches this `REGEXP`"},
		&cli.StringSliceFlag{Category: instances, Name: "expected", Usage: "run only instances whose expected verdict is in this `LIST`: coverable, uncoverable or unknown"},
		&cli.StringSliceFlag{Category: instances, Name: "where", Usage: "run only instances that met this `CONDITION` in --earlier, such as 'icover.tested>=100'; may be repeated"},
		&cli.StringFlag{Category: instances, Name: "earlier", Usage: "read the runs for --where from the campaign in `DIR`"},
		&cli.IntFlag{Category: instances, Name: "sample", DefaultText: "all", Usage: "run only one instance in `N`, and report that as a sample"},
		&cli.Uint64Flag{Category: instances, Name: "seed", DefaultText: "take every Nth", Usage: "draw the sample at random within each family and verdict, from the seed `S`"},
		durationFlag("timeout", 20*time.Second, "limit each run to this much user plus system `TIME`"),
		durationFlag("wall", 0, "limit each run to this wall `TIME` (default: twice the timeout, plus 5s)"),
		memoryFlag(4<<30, "limit each run to this `SIZE` in memory"),
		&cli.IntFlag{Name: "cores", Value: 1, Usage: "let a run of pcover use `N` cores; with 1, its counters repeat exactly"},
		&cli.IntFlag{Name: "jobs", Value: 1, Usage: "make `N` runs at a time"},
		&cli.IntFlag{Name: "repeat", Value: 1, Usage: "make each run `N` times"},
		&cli.StringFlag{Category: cluster, Name: "shard", Usage: "make only part `i/n` of the runs, from 1/n to n/n"},
		&cli.BoolFlag{Category: cluster, Name: "slurm", Usage: "submit the runs as Slurm job arrays, and wait"},
		&cli.StringSliceFlag{Category: cluster, Name: "sbatch", Usage: "pass this `OPTION` to sbatch, as in --sbatch=--partition=long; may be repeated"},
		&cli.GenericFlag{Category: cluster, Name: "batch", Value: new(duration(15 * time.Minute)), Usage: "give a Slurm task as many runs as could take this `TIME`"},
		&cli.BoolFlag{Category: cluster, Name: "detach", Usage: "submit to Slurm, or say how far it is, and do not wait"},
	}
}

func campaignOf(c *cli.Context) (bench.Campaign, error) {
	campaign := bench.Campaign{
		Out: c.String("out"), Suites: c.Args().Slice(), Include: c.String("include"), Exclude: c.String("exclude"),
		Tools: list(c, "tools"), ToolFile: c.String("config"), Invariants: list(c, "invariants"),
		Plugins: c.StringSlice("plugin"), PluginFiles: c.StringSlice("plugin-file"),
		ReductionPlugins: c.StringSlice("reduction-plugin"), OrderPlugins: c.StringSlice("order-plugin"),
		PluginArgs: c.StringSlice("plugin-arg"), Sweep: c.String("sweep"),
		Solvers: list(c, "solver"), Judge: c.Int64("judge"), KeepCandidates: c.Bool("keep-candidates"),
		From: c.String("from"), Sample: c.Int("sample"), References: list(c, "reference"),
		Expected: list(c, "expected"), Where: c.StringSlice("where"), Earlier: c.String("earlier"),
		CPU: durationOf(c, "timeout"), Wall: durationOf(c, "wall"), Memory: memoryOf(c),
		Cores: c.Int("cores"), Jobs: c.Int("jobs"), Repeat: c.Int("repeat"), Messages: c.App.ErrWriter,
	}
	campaign.Brief = c.Bool("brief") || !c.IsSet("brief") && table.TerminalWidth(c.App.Writer) > 0
	if c.IsSet("seed") {
		campaign.Seed = new(c.Uint64("seed"))
	}
	if c.Bool("slurm") {
		campaign.Slurm = &bench.Slurm{Options: c.StringSlice("sbatch"), Batch: durationOf(c, "batch"), Detach: c.Bool("detach")}
	} else if c.IsSet("sbatch") || c.IsSet("batch") || c.Bool("detach") {
		return campaign, usagef("--sbatch, --batch and --detach need --slurm")
	}
	var err error
	if campaign.MaxCandidates, err = maxCandidatesOf(c); err != nil {
		return campaign, err
	}
	if c.IsSet("shard") {
		i, n, _ := strings.Cut(c.String("shard"), "/")
		if campaign.Shard, err = strconv.Atoi(i); err == nil {
			campaign.Shards, err = strconv.Atoi(n)
		}
		if err != nil || campaign.Shards == 0 {
			return campaign, usagef("give the shard as i/n, such as 1/4")
		}
	}
	campaign.Executable, err = os.Executable()
	return campaign, err
}
