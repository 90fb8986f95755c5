package main

import (
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/contest"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri/format"
)

func mccCommand() *cli.Command {
	return &cli.Command{
		Name: "mcc", Usage: "answer a property file of the Model Checking Contest", ArgsUsage: "MODEL PROPERTIES.xml",
		Description: "It answers UpperBounds, and the Reachability properties that are coverability questions.\n" +
			"The rest are CANNOT_COMPUTE, with the reason on standard error.",
		Flags: slices.Concat(netFlags(), []cli.Flag{
			durationFlag("timeout", 10*time.Second, "give up on each property after this wall `TIME`; 0 is never"),
			memoryFlag(0, "give up on a property above this `SIZE` in memory"), jobsFlag(),
		}),
		Action: mcc,
	}
}

func mcc(c *cli.Context) error {
	if err := arguments(c, 2, 2); err != nil {
		return err
	}
	ctx, release := limit.Within(c.Context, 0, memoryOf(c))
	p, err := readNet(ctx, c)
	var properties []format.Property
	if err == nil {
		properties, err = limit.Await(ctx, func() ([]format.Property, error) { return format.ReadProperties(ctx, c.Args().Get(1), p) })
	}
	if release(); err != nil {
		return err
	}
	examination, err := contest.New(p, engine.Options{Jobs: c.Int("jobs")})
	if err != nil {
		return err
	}
	var status error
	for _, property := range properties {
		ctx, release := limited(c)
		answer, err := examination.Ask(ctx, property)
		if release(); err == nil {
			err = printText(c, answer.Line(property.ID))
		}
		if err != nil {
			return err
		}
		if answer.Why != "" {
			note(c, property.ID+": "+answer.Why)
		}
		if answer.Open {
			status = errUnknown
		}
	}
	return status
}
