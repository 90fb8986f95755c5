package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/bench"
)

func reportCommand(format cli.Flag) *cli.Command {
	const fit, choice = "Fit", "Choice"
	return &cli.Command{
		Name: "report", Usage: "make tables and figures from stored results", ArgsUsage: "RESULTS...",
		Description: "Results are folders of campaigns, .jsonl files, or logs of QCover's and ICover's scripts. Their order does not matter.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "out", Aliases: []string{"o"}, Usage: "write every table and figure, in every format, into `DIR`"},
			&cli.StringSliceFlag{Name: "table", DefaultText: "the summaries", Usage: "print this `LIST` of tables: summary, claims, decided, time, search, whole, outcomes, " +
				"ranking, pairwise, workloads, precision, depth, published, pruning, cost, beyond, smallest, benchmarks, preprocessing, setup, instances, NAME-instances, runs"},
			&cli.BoolFlag{Name: "brief", Usage: "print only the summary, and the path of the page"},
			format,
			&cli.StringFlag{Name: "view", Usage: "take the fit and the choices from this JSON `FILE`; flags replace its own"},
			&cli.StringFlag{Category: fit, Name: "style", DefaultText: "lncs", Usage: "fit the pages of this `STYLE`: lncs, lipics, acm or ieee"},
			&cli.StringFlag{Category: fit, Name: "width", DefaultText: "half the text, or one of two columns", Usage: "give each figure this `WIDTH`, such as 6cm"},
			&cli.StringFlag{Category: fit, Name: "figures", DefaultText: "pgfplots, or pdf for acm", Usage: "give LaTeX the figures in this `FORM`: pgfplots or pdf"},
			&cli.BoolFlag{Category: fit, Name: "no-titles", Usage: "leave the titles off the figures"},
			&cli.StringSliceFlag{Category: choice, Name: "tools", Usage: "show this `LIST` of tools, in this order; virtual-best is one"},
			&cli.StringSliceFlag{Category: choice, Name: "invariants", Usage: "show this `LIST` of invariants, in this order"},
			&cli.StringSliceFlag{Category: choice, Name: "instances", Usage: "show this `LIST` of instances and folders, in this order"},
			&cli.StringFlag{Category: choice, Name: "include", Usage: "show only instances whose suite/name matches this `REGEXP`"},
			&cli.StringFlag{Category: choice, Name: "exclude", Usage: "leave out instances whose suite/name matches this `REGEXP`"},
			&cli.StringSliceFlag{Category: choice, Name: "name", Usage: "rename a tool, an invariant, an instance or a folder, as `OLD=NEW`; may be repeated"},
			&cli.StringSliceFlag{Category: choice, Name: "scatter", Usage: "plot the times of the tools `Y,X` against each other, or with Y,X,tested a counter; may be repeated"},
			&cli.StringFlag{Category: choice, Name: "by", Usage: "with the `UNIT` family, give each table rows for each family"},
			&cli.StringFlag{Category: choice, Name: "family", DefaultText: "the folder, or the name before -PT-", Usage: "take an instance's family from its suite/name by this `REGEXP`"},
			&cli.StringSliceFlag{Category: choice, Name: "column", Usage: "show only the columns that are given as `TABLE=HEADING`, in their order; may be repeated"},
			&cli.StringFlag{Category: choice, Name: "scaling", Usage: "plot against the number that this `REGEXP` takes from an instance's name, or against places or transitions"},
			&cli.StringFlag{Category: choice, Name: "measure", DefaultText: "time", Usage: "plot this `COUNTER`, such as tested, against size or against a swept parameter"},
			&cli.StringFlag{Category: fit, Name: "precision-axis", DefaultText: "linear", Usage: "draw precision on this `AXIS`: linear, or tail to tell 99% from 99.9%"},
			&cli.StringSliceFlag{Category: fit, Name: "panels", DefaultText: "the paper's six", Usage: "put this `LIST` of figures into the float figures/evaluation.tex"},
			&cli.BoolFlag{Category: choice, Name: "sample", Usage: "say that the instances with no runs, such as other shards, were left out on purpose"},
		},
		Action: benchReport,
	}
}

func benchReport(c *cli.Context) error {
	if err := arguments(c, 1, -1); err != nil {
		return err
	}
	report := bench.Report{
		Sources: c.Args().Slice(), Out: c.String("out"), Tables: list(c, "table"), Format: c.String("format"), Messages: c.App.ErrWriter,
		View: c.String("view"), Style: c.String("style"), Width: c.String("width"), NoTitles: c.Bool("no-titles"), Figures: c.String("figures"),
		Tools: list(c, "tools"), Invariants: list(c, "invariants"), Instances: list(c, "instances"),
		Include: c.String("include"), Exclude: c.String("exclude"), Sample: c.Bool("sample"), Names: map[string]string{},
		By: c.String("by"), Family: c.String("family"), Columns: map[string][]string{}, Scaling: c.String("scaling"), Measure: c.String("measure"),
		PrecisionAxis: c.String("precision-axis"), Panels: list(c, "panels"), Brief: c.Bool("brief"),
	}
	for _, value := range c.StringSlice("column") {
		name, heading, _ := strings.Cut(value, "=")
		if heading == "" {
			return usagef("give a column as TABLE=HEADING, such as time=decided")
		}
		report.Columns[name] = append(report.Columns[name], heading)
	}
	for _, value := range c.StringSlice("name") {
		id, name, _ := strings.Cut(value, "=")
		report.Names[id] = name
		if name == "" {
			return usagef("give a name as OLD=NEW, such as auto=pcover")
		}
	}
	for _, value := range c.StringSlice("scatter") {
		report.Scatter = append(report.Scatter, strings.Split(value, ","))
	}
	return report.Write(c.Context, c.App.Writer)
}
