package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/bench"
)

func suiteCommand() *cli.Command {
	return &cli.Command{
		Name: "suite", Usage: "list, fetch, export and draw suites of nets",
		Subcommands: []*cli.Command{
			{Name: "list", Usage: "list the named suites, or the instances of one", ArgsUsage: "[SUITE]", Action: suiteList},
			{
				Name: "fetch", Usage: "get the paper's suite with git, into the user's cache", ArgsUsage: "paper",
				Flags: []cli.Flag{
					&cli.StringFlag{Name: "from", DefaultText: "blondimi/qcover on GitHub", Usage: "fetch from this mirror's `URL` or folder"},
					&cli.StringFlag{Name: "commit", DefaultText: "the pinned one", Usage: "take the commit with this `HASH`, for a mirror with a history of its own"},
				},
				Action: suiteFetch,
			},
			{Name: "export", Usage: "write a built-in suite into a new folder", ArgsUsage: "demo|textbook|growth|sweep|random DIR", Action: suiteExport},
			{
				Name: "draw", Usage: "draw new targets for the nets of suites, into a new folder", ArgsUsage: "SUITE...",
				Description: "A target asks for a token in each of three to nine places that pair analysis lets be marked together.",
				Flags: []cli.Flag{
					&cli.StringFlag{Name: "out", Aliases: []string{"o"}, Usage: "write the new suite into `DIR`"},
					&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "draw from the seed `S`; the same seed gives the same targets"},
					&cli.IntFlag{Name: "targets", Value: 3, Usage: "draw up to `N` targets for each net"},
				},
				Action: suiteDraw,
			},
		},
	}
}

func suiteList(c *cli.Context) error {
	if err := arguments(c, 0, 1); err != nil {
		return err
	}
	return bench.ListSuites(c.Context, c.App.Writer, c.Args().First())
}

func suiteFetch(c *cli.Context) error {
	if c.NArg() != 1 || c.Args().First() != "paper" {
		return usagef(`expected "pcover suite fetch paper"; the other suites are built in`)
	}
	dir, err := bench.FetchPaper(c.Context, c.String("from"), c.String("commit"))
	if err != nil {
		return err
	}
	if missing := bench.MissingFromPaper(dir); len(missing) > 0 {
		note(c, fmt.Sprintf("the rest is kept, and another fetch adds what it can; these %d files are missing:\n  %s", len(missing), strings.Join(missing, "\n  ")))
	}
	return printText(c, dir+"\n")
}

func suiteExport(c *cli.Context) error {
	if err := arguments(c, 2, 2); err != nil {
		return err
	}
	return bench.ExportSuite(c.Args().Get(0), c.Args().Get(1))
}

func suiteDraw(c *cli.Context) error {
	if err := arguments(c, 1, -1); err != nil {
		return err
	}
	return bench.Draw{
		Suites: c.Args().Slice(), Out: c.String("out"), Seed: c.Uint64("seed"), Targets: c.Int("targets"), Messages: c.App.ErrWriter,
	}.Write(c.Context)
}
