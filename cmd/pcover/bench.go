package main

import (
	"errors"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/bench"
)

func benchCommand() *cli.Command {
	tableFormat := func() cli.Flag {
		return &cli.StringFlag{Name: "format", Value: "text", Usage: "print in this `FORMAT`: text, markdown, csv, latex or tabular"}
	}
	return &cli.Command{
		Name: "bench", Usage: "run experiments, and report on them",
		Subcommands: []*cli.Command{
			{
				Name: "run", Usage: "run tools on suites, each run a process under limits", ArgsUsage: "SUITE...",
				Description: "A suite is a folder, a file, or one of demo, textbook, growth, sweep, random and paper.\n" +
					"Verdicts are held against an expected.tsv in the folder or above it. A wrong one fails the command.",
				Flags: campaignFlags("run this", "those of --config, or auto"), Action: benchRun,
			},
			studyCommand(),
			reportCommand(tableFormat()),
			{
				Name: "diff", Usage: "list changed verdicts, changed pruning and slowdowns", ArgsUsage: "OLD NEW",
				Description: "It fails if a verdict has turned into its opposite.",
				Flags: []cli.Flag{
					&cli.Float64Flag{Name: "factor", Value: 1.5, Usage: "list a run that takes more than `X` times as long"},
					&cli.Float64Flag{Name: "seconds", Value: 0.1, Usage: "and more than `S` seconds longer"},
					&cli.BoolFlag{Name: "redone", Usage: "also fail if a run of OLD is missing from NEW or now fails, other than by a limit"},
					tableFormat(),
				},
				Action: benchDiff,
			},
			{
				Name: "pack", Usage: "make one archive that redoes a campaign with no network", ArgsUsage: "CAMPAIGN [SUITE...]",
				Description: "It holds the results, the tools and plugins, pcover with its libraries, and the script redo.sh. " +
					"Name the suites only if their nets have moved since the campaign.",
				Flags: []cli.Flag{
					&cli.StringFlag{Name: "out", Aliases: []string{"o"}, DefaultText: "CAMPAIGN.tar.gz", Usage: "write the archive to `FILE`"},
					&cli.BoolFlag{Name: "nets", Usage: "pack the nets too; see that their licences allow it"},
					&cli.StringFlag{Name: "view", Usage: "pack this `FILE` of choices, and report by it"},
				},
				Action: benchPack,
			},
			{Name: "supervise", Hidden: true, Action: func(c *cli.Context) error { return bench.Supervise(c.Context, c.App.Reader, c.App.Writer) }},
			{Name: "task", Hidden: true, Action: func(c *cli.Context) error { return bench.Task(c.Context, c.Args().First(), c.App.ErrWriter) }},
		},
	}
}

func benchRun(c *cli.Context) error {
	campaign, err := campaignOf(c)
	if err = errors.Join(arguments(c, 1, -1), err); err != nil {
		return err
	}
	return campaign.Run(c.Context, c.App.Writer)
}

func benchPack(c *cli.Context) error {
	executable, err := os.Executable()
	if err = errors.Join(arguments(c, 1, -1), err); err != nil {
		return err
	}
	return bench.Pack{
		Executable: executable, Campaign: c.Args().First(), Suites: c.Args().Tail(),
		Out: c.String("out"), Nets: c.Bool("nets"), View: c.String("view"), Messages: c.App.ErrWriter,
	}.Write(c.Context)
}

func benchDiff(c *cli.Context) error {
	if err := arguments(c, 2, 2); err != nil {
		return err
	}
	return bench.Diff{
		Old: c.Args().Get(0), New: c.Args().Get(1), Factor: c.Float64("factor"), Seconds: c.Float64("seconds"), Format: c.String("format"),
		Redone: c.Bool("redone"),
	}.Write(c.Context, c.App.Writer)
}
