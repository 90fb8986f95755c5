package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/petri/format"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name: "convert", Usage: "write the same question for another tool", ArgsUsage: "FILE [OUT]",
		Description: "It says when a name or a parametric start had to be encoded.",
		Flags: slices.Concat(questionFlags(), limitFlags(), []cli.Flag{
			&cli.StringFlag{Name: "to", Usage: "write this `FORMAT`: spec, pnml, lola, net or json (default: by the extension of the output)"},
			outFlag(), forceFlag(),
		}),
		Action: convert,
	}
}

func convert(c *cli.Context) error {
	if err := arguments(c, 1, 2); err != nil {
		return err
	}
	if c.NArg() == 2 {
		if c.IsSet("out") {
			return usagef("the output is given twice")
		}
		if err := c.Set("out", c.Args().Get(1)); err != nil {
			return err
		}
	}
	to := c.String("to")
	if to == "" {
		to = format.ByName(c.String("out"))
	}
	if to == "" {
		return usagef("give --to spec, pnml, lola, net or json")
	}
	ctx, release := limited(c)
	defer release()
	p, err := readWithAnyTarget(ctx, c)
	if err == nil && to == "spec" {
		err = needTarget(&p.Problem, c.Args().First()) // Other tools refuse a .spec without one.
	}
	if err != nil {
		return err
	}
	return emitNet(c, p, to)
}
