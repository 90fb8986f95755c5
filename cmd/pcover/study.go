package main

import (
	"errors"
	"slices"
	"time"

	"github.com/urfave/cli/v2"
)

func studyCommand() *cli.Command {
	flags := []cli.Flag{
		durationFlag("time", 30*time.Minute, "end the runs within this wall `TIME`; the same command then goes on for as long again"),
		&cli.StringSliceFlag{Name: "invariants", DefaultText: "the plugins", Usage: "study this `LIST` of invariants; a+b is their intersection"},
		&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "draw the targets, the order of the instances and the samples from the seed `S`"},
		durationFlag("timeout", 0, "limit each run to this much user plus system `TIME` (default: from 1s to 20s, by --time)"),
	}
	shared := []string{
		"out", "brief", "keep-candidates", "plugin", "plugin-arg", "plugin-file", "sweep",
		"include", "exclude", "expected", "where", "earlier", "wall", "memory", "jobs",
	}
	for _, flag := range campaignFlags("", "") {
		if slices.Contains(shared, flag.Names()[0]) {
			flags = append(flags, flag)
		}
	}
	return &cli.Command{
		Name: "study", Usage: "try an invariant against I_S and I_C, varying all that a finding may depend on", ArgsUsage: "SUITE...",
		Description: "It varies the workload, its depth, the solver and the targets, on as many instances as the time allows, and writes DIR/report.",
		Flags:       flags, Action: study,
	}
}

func study(c *cli.Context) error {
	campaign, err := campaignOf(c)
	if err = errors.Join(arguments(c, 1, -1), err); err != nil {
		return err
	}
	campaign.Cores, campaign.Repeat = 1, 1
	return campaign.Study(c.Context, c.App.Writer, durationOf(c, "time"))
}
