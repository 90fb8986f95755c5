package main

import (
	"errors"
	"log/slog"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/manual"
	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/limit"
)

func boundCommand() *cli.Command {
	return &cli.Command{
		Name: "bound", Usage: "find the largest sum of some places", ArgsUsage: "FILE PLACE...",
		Description: "The first word of the answer is the bound, unbounded, or unknown with the interval found.\n\n" + manual.Parts("method"),
		Flags: slices.Concat(netFlags(), limitFlags(), surveyFlags(), []cli.Flag{
			&cli.StringFlag{Name: "proof", Usage: "write the proofs to `NAME`.lower.json and NAME.upper.json, or NAME.unbounded.json"},
			forceFlag(), explainFlag(), jsonFlag(),
		}),
		Action: bound,
	}
}

// surveyFlags are those of bound, analyze and mcc, which run the same search.
func surveyFlags() []cli.Flag {
	without := &cli.StringSliceFlag{Name: "without", Usage: "switch off the parts in this `LIST`: the methods that bound lists, and the parts of check"}
	return []cli.Flag{without, verboseFlag(), jobsFlag()}
}

func surveyOptions(c *cli.Context) engine.Options {
	return engine.Options{Without: list(c, "without"), Jobs: c.Int("jobs"), Log: logOf(c)}
}

func verboseFlag() cli.Flag {
	return &cli.BoolFlag{Name: "verbose", Usage: "log each turn of a technique, and what it achieved, on standard error"}
}

// logOf returns nil without --verbose.
func logOf(c *cli.Context) *slog.Logger {
	if !c.Bool("verbose") {
		return nil
	}
	return present.Log(c.App.ErrWriter)
}

func bound(c *cli.Context) error {
	proofPath := func(side string) string {
		if !c.IsSet("proof") {
			return ""
		}
		return c.String("proof") + "." + side + ".json"
	}
	if err := errors.Join(arguments(c, 2, -1), writable(c, proofPath("lower"), proofPath("upper"), proofPath("unbounded"))); err != nil {
		return err
	}
	ctx, release := limited(c)
	defer release()
	p, err := readNet(ctx, c)
	if err != nil {
		return err
	}
	weights, err := readOptions(c).Places(&p.Net, c.Args().Tail()...)
	if err != nil {
		return err
	}
	show, wipe := present.Progress(c.App.ErrWriter)
	opts := surveyOptions(c)
	if opts.Log == nil {
		opts.Progress = show
	}
	session, err := engine.NewSession(p, opts)
	if err != nil {
		return err
	}
	found, err := session.Bound(ctx, weights)
	wipe()
	if err != nil {
		return err
	}
	answer := present.BoundOf(&p.Net, weights, found)
	if c.Bool("json") {
		err = present.JSON(c.App.Writer, answer)
	} else {
		// Past a limit, the answer comes without its explanation.
		text, _ := limit.Await(ctx, func() (string, error) { return answer.Text(c.Bool("explain")), nil })
		if text == "" {
			text = answer.Text(false)
		}
		err = printText(c, text)
	}
	for side, claim := range answer.Claims() {
		err = errors.Join(err, saveProof(c, proofPath(side), &claim.Problem.Net, claim.Proof))
	}
	if err == nil && !found.Settled() {
		return errUnknown
	}
	return err
}
