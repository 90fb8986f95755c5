package main

import (
	"errors"
	"time"

	"github.com/urfave/cli/v2"
)

func reproduceCommand() *cli.Command {
	return &cli.Command{
		Name: "reproduce", Usage: "redo the paper's evaluation, with its tables and figures", ArgsUsage: "[SUITE]",
		Description: "It runs qcover, qcover-pp, icover, auto and the comparisons of I_S with I_C, and writes DIR/report. " +
			"If QCOVER_HOME and ICOVER_HOME name the folders of the original programs, it runs those too.\n" +
			`The default suite is built in. For the real one, run "pcover suite fetch paper" and then "pcover reproduce paper".`,
		Flags: append(campaignFlags("also run this", ""),
			&cli.BoolFlag{Name: "paper-limits", Usage: "use the paper's limits, 2000s and 16GB; this can take days"}),
		Action: reproduce,
	}
}

func reproduce(c *cli.Context) error {
	campaign, err := campaignOf(c)
	if err = errors.Join(arguments(c, 0, 1), err); err != nil {
		return err
	}
	if c.Bool("paper-limits") {
		if c.IsSet("timeout") {
			return usagef("give --paper-limits or --timeout, not both")
		}
		campaign.CPU = 2000 * time.Second
		if !c.IsSet("memory") {
			campaign.Memory = 16e9
		}
	}
	return campaign.Reproduce(c.Context, c.App.Writer)
}
