package main

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri/transfer"
)

func checkCommand() *cli.Command {
	const search = "Search"
	return &cli.Command{
		Name: "check", Usage: "decide whether a target is coverable", ArgsUsage: "FILE",
		Description: "The first word of the answer is coverable, uncoverable or unknown.",
		Flags: slices.Concat(questionFlags(), limitFlags(), pluginFlags(), []cli.Flag{
			presetFlag(), reductionsFlag(), withoutFlag(), reductionPluginFlag(), orderPluginFlag(), unthrottledFlag(), jobsFlag(), verboseFlag(),
			&cli.StringSliceFlag{Category: search, Name: "invariants", Usage: "prune by this `LIST` of invariants, or none, in place of the preset's"},
			&cli.StringFlag{Category: search, Name: "order", Usage: "search in this `ORDER`, in place of the preset's"},
			&cli.BoolFlag{Category: search, Name: "shortest", Usage: "find a witness with the fewest firings"},
			&cli.StringFlag{Name: "proof", Usage: "write the witness or the certificate to `FILE`"},
			smtlibFlag(), forceFlag(), explainFlag(), jsonFlag(),
			&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "print only the verdict; with --json, leave out the witness"},
		}, traceFlags()),
		Action: check,
	}
}

func presetFlag() cli.Flag {
	return &cli.StringFlag{Category: "Search", Name: "preset", Value: "auto", Usage: "use the preset with this `NAME`"}
}

func reductionsFlag() cli.Flag {
	return &cli.StringSliceFlag{Category: "Search", Name: "reductions",
		Usage: "reduce by this `LIST` of reductions and invariants, or none, in place of the preset's"}
}

func withoutFlag() cli.Flag {
	return &cli.StringSliceFlag{Category: "Search", Name: "without",
		Usage: "switch off this `LIST` of reductions, invariants and techniques"}
}

func unthrottledFlag() cli.Flag {
	return &cli.BoolFlag{Category: "Search", Name: "unthrottled", Usage: "let every new marking into the basis in each round, as the paper prints it"}
}

func check(c *cli.Context) error {
	own, err := pluginsOf(c)
	if err != nil {
		return err
	}
	opts := engine.Options{
		Own: own.invariants, OwnReductions: own.reductions, OwnOrders: own.orders,
		Preset: c.String("preset"), Reductions: list(c, "reductions"), Invariants: list(c, "invariants"), Order: c.String("order"),
		Without: list(c, "without"), Unthrottled: c.Bool("unthrottled"), Shortest: c.Bool("shortest"), Jobs: c.Int("jobs"), Log: logOf(c),
		Certify: c.IsSet("proof") || c.IsSet("smtlib") || c.Bool("explain"),
	}
	if traces(c) && !c.IsSet("preset") {
		opts.Preset = "icover" // The default has no rounds.
	}
	if err := errors.Join(arguments(c, 1, 1), opts.Validate(), writable(c, c.String("proof"), c.String("smtlib"), c.String("trace-latex"))); err != nil {
		return err
	}
	ctx, release := limited(c)
	defer release()
	answer, start := present.Check{File: c.Args().First(), Preset: opts.Preset, Plugins: own.Plugins}, time.Now()
	p, err := readAnyQuestion(ctx, c, answer.File)
	answer.ReadSeconds = time.Since(start).Seconds()
	var trace *present.Trace
	if err == nil {
		trace, err = traceOf(ctx, c, p, opts)
	}
	if limit.Reached(err) {
		answer.Result, err = engine.Result{Verdict: engine.Unknown, Reason: limit.Cause(err)}, nil
	} else if err == nil {
		show, wipe := present.Progress(c.App.ErrWriter)
		if opts.Log == nil {
			opts.Progress = show
		}
		answer.Result, err = engine.SolveTransfers(ctx, p, opts)
		wipe()
	}
	if err != nil {
		return err
	}
	return reportCheck(ctx, c, p, answer, trace)
}

func reportCheck(ctx context.Context, c *cli.Context, p *transfer.Problem, answer present.Check, trace *present.Trace) (err error) {
	explanation := c.App.Writer
	if c.Bool("json") {
		explanation, err = c.App.ErrWriter, answer.WriteJSON(c.App.Writer, p, c.Bool("quiet"))
	} else {
		err = printText(c, answer.Text(p, c.Bool("quiet")))
	}
	if answer.RestsOn != "" && (c.Bool("quiet") || c.Bool("json")) {
		note(c, answer.Trust())
	}
	if err == nil {
		err = reportTrace(c, explanation, trace)
	}
	switch {
	case err != nil:
		return err
	case answer.Verdict == engine.Unknown:
		return errUnknown
	case answer.Proof == nil:
		if c.IsSet("proof") || c.IsSet("smtlib") {
			note(c, "no file is written or replaced: "+answer.Reason)
		}
		return nil
	case c.Bool("explain"):
		err = explain(ctx, explanation, p, answer.Proof)
	}
	return errors.Join(err, saveProof(c, c.String("proof"), &p.Net, answer.Proof), saveSMTLIB(ctx, c, p, answer.Proof))
}
