package main

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/contest"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

func mccCommand() *cli.Command {
	return &cli.Command{
		Name: "mcc", Usage: "answer questions of the Model Checking Contest", ArgsUsage: "MODEL [PROPERTIES.xml]",
		Description: "Of a property file it answers UpperBounds, and the Reachability properties that are coverability questions. " +
			"The rest are CANNOT_COMPUTE, with the reason on standard error.\n\n" +
			"The examinations OneSafe, QuasiLiveness and StableMarking need no file, and each is one property. " +
			"UpperBounds, ReachabilityCardinality and ReachabilityFireability take NAME.xml beside the model. The others are DO_NOT_COMPETE.",
		Flags: slices.Concat(netFlags(), surveyFlags(), []cli.Flag{
			&cli.StringFlag{Name: "examination", Usage: "answer the examination with this `NAME`"},
			durationFlag("timeout", 10*time.Second, "give up on each property after this wall `TIME`; 0 is never, and the default with --budget"),
			durationFlag("budget", 0, "share this wall `TIME` out among all properties; reading counts"),
			memoryFlag(0, "give up on a property above this `SIZE` in memory"),
			&cli.BoolFlag{Name: "as-proved", Usage: "print each answer as soon as it is proved, and not in the order of the file"},
			&cli.StringFlag{Name: "proof", Usage: "write the proof of OneSafe, QuasiLiveness or StableMarking to `FILE`"}, forceFlag(),
		}),
		Action: mcc,
	}
}

func mcc(c *cli.Context) error {
	name, path := c.String("examination"), c.Args().Get(1)
	whole := contest.Property(name) != ""
	switch err := errors.Join(arguments(c, 1, 2), writable(c, c.String("proof"))); {
	case err != nil:
		return err
	case contest.Declines(name):
		return printText(c, contest.Declined)
	case name != "" && !whole && !contest.HasFile(name):
		return usagef("the contest has no examination %q", name)
	case name == "" && path == "" || whole && path != "":
		return usagef("give either a property file or --examination")
	case c.IsSet("proof") && !whole:
		return usagef("--proof is for OneSafe, QuasiLiveness and StableMarking")
	case path == "" && !whole:
		path = filepath.Join(filepath.Dir(c.Args().First()), name+".xml")
	}
	limits := contest.Limits{Each: durationOf(c, "timeout"), Memory: memoryOf(c), Solver: surveyOptions(c), AsProved: c.Bool("as-proved")}
	if budget := durationOf(c, "budget"); budget > 0 {
		limits.Deadline = time.Now().Add(budget)
		if !c.IsSet("timeout") {
			limits.Each = 0
		}
	}
	var status error
	report := func(answer contest.Answer) error {
		if answer.Why != "" {
			defer note(c, answer.ID+": "+answer.Why)
		}
		if answer.Open {
			status = errUnknown
		}
		return printText(c, answer.Line())
	}
	ctx, release := limit.Within(c.Context, durationOf(c, "budget"), limits.Memory)
	defer release()
	p, err := readNet(ctx, c)
	switch {
	case whole && limit.Reached(err):
		err = report(contest.Answer{ID: name, Why: limit.Cause(err), Open: true})
	case whole && err == nil:
		err = examine(ctx, c, p, limits.Each, report)
	case err == nil:
		var properties []format.Property
		properties, err = limit.Await(ctx, func() ([]format.Property, error) { return format.ReadProperties(ctx, path, p) })
		release()
		if err == nil {
			err = contest.File(c.Context, p, properties, limits, report)
		}
	}
	return cmp.Or(err, status)
}

func examine(ctx context.Context, c *cli.Context, p *petri.Problem, timeout time.Duration, report func(contest.Answer) error) error {
	ctx, release := limit.Within(ctx, timeout, 0)
	defer release()
	answer, evidence, err := contest.Whole(ctx, p, c.String("examination"), surveyOptions(c))
	if err == nil {
		err = report(answer)
	}
	if err != nil || evidence == nil {
		return err
	}
	return saveProof(c, c.String("proof"), &p.Net, evidence)
}
