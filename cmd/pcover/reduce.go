package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/manual"
	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri/format"
	"github.com/pcover/pcover/petri/transfer"
)

func reduceCommand() *cli.Command {
	return &cli.Command{
		Name: "reduce", Usage: "write the reduced net as .spec, and say what is left", ArgsUsage: "FILE",
		Description: "The result has the same verdict. --preset icover gives the paper's pre-processing.\n\n" + manual.Parts("preset", "reduction", "invariant"),
		Flags: slices.Concat(questionFlags(), limitFlags(), pluginFlags(), []cli.Flag{
			presetFlag(), reductionsFlag(), withoutFlag(), reductionPluginFlag(), outFlag(), forceFlag(),
		}),
		Action: reduce,
	}
}

func reduce(c *cli.Context) error {
	own, err := pluginsOf(c)
	if err != nil {
		return err
	}
	opts := engine.Options{
		Preset: c.String("preset"), Reductions: list(c, "reductions"), Without: list(c, "without"),
		Own: own.invariants, OwnReductions: own.reductions,
	}
	if err := errors.Join(arguments(c, 1, 1), opts.Validate(), writable(c, c.String("out"))); err != nil {
		return err
	}
	if to := format.ByName(c.String("out")); to != "" && to != "spec" {
		return usagef("reduce writes .spec; pipe it into convert for %s", to)
	}
	ctx, release := limited(c)
	defer release()
	p, err := readQuestion(ctx, c, c.Args().First())
	if err != nil {
		return err
	}
	reduced, err := engine.Reduce(ctx, p, opts)
	if err != nil {
		return err
	}
	fmt.Fprintln(c.App.ErrWriter, present.Left(engine.SizeOf(p), engine.SizeOf(reduced)))
	if len(reduced.Targets) == 0 {
		note(c, "the reductions refute every target, so none is left")
	}
	if len(own.invariants)+len(own.reductions) > 0 {
		note(c, "pcover has not checked what a plugin removes; the verdict is the same only if that is sound")
	}
	return emitNet(c, &transfer.Problem{Problem: *reduced}, "spec")
}
