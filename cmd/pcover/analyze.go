package main

import (
	"errors"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func analyzeCommand() *cli.Command {
	return &cli.Command{
		Name: "analyze", Usage: "find each place's bound, and the dead transitions", ArgsUsage: "FILE",
		Description: "It needs no target. The first word of the answer is safe, bounded, unbounded or unknown. At a limit it gives what it has.",
		Flags: slices.Concat(netFlags(), surveyFlags(), []cli.Flag{
			durationFlag("timeout", time.Minute, "give up after this wall `TIME`; 0 is never"), memoryFlag(0, "give up above this `SIZE` in memory, such as 4GiB"),
			&cli.StringFlag{Name: "proof", Usage: "write the proof of all answers to `FILE`"},
			forceFlag(), jsonFlag(),
			&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "leave out the lists of places and transitions"},
		}),
		Action: analyze,
	}
}

func analyze(c *cli.Context) error {
	if err := errors.Join(arguments(c, 1, 1), writable(c, c.String("proof"))); err != nil {
		return err
	}
	ctx, release := limited(c)
	defer release()
	p, err := readNet(ctx, c)
	if limit.Reached(err) {
		return reportWhole(c, p, present.Unread(c.Args().First(), limit.Cause(err)), nil, limit.Cause(err))
	} else if err != nil {
		return err
	}
	opts := surveyOptions(c)
	found, err := engine.Analyze(ctx, p, engine.AnalyzeOptions{Jobs: opts.Jobs, Without: opts.Without, Log: opts.Log})
	if err != nil {
		return err
	}
	return reportWhole(c, p, present.AnalysisOf(c.Args().First(), p, found), &proof.Proof{Analysis: found.Proof}, found.Reason)
}

func cloverCommand() *cli.Command {
	return &cli.Command{
		Name: "clover", Usage: "compute the minimal coverability set", ArgsUsage: "FILE",
		Description: "A marking is coverable just if it is below one of the set. The first word of the answer is its size, or unknown.",
		Flags: slices.Concat(netFlags(), limitFlags(), []cli.Flag{
			&cli.StringFlag{Name: "proof", Usage: "write the proof to `FILE`"},
			forceFlag(), jsonFlag(),
			&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "leave out the markings"},
		}),
		Action: clover,
	}
}

func clover(c *cli.Context) error {
	if err := errors.Join(arguments(c, 1, 1), writable(c, c.String("proof"))); err != nil {
		return err
	}
	ctx, release := limited(c)
	defer release()
	p, err := readNet(ctx, c)
	var found *proof.Clover
	if err == nil {
		found, err = limit.Await(ctx, func() (*proof.Clover, error) { return engine.Clover(ctx, p) })
	}
	switch answer := present.CloverOf(c.Args().First(), p, found, limit.Cause(err)); {
	case limit.Reached(err):
		return reportWhole(c, p, answer, nil, answer.Reason)
	case err != nil:
		return err
	default:
		return reportWhole(c, p, answer, &proof.Proof{Clover: found}, "")
	}
}

// reportWhole prints an answer about a whole net. The proof may be nil, and the reason says what is open.
func reportWhole(c *cli.Context, p *petri.Problem, answer present.Whole, evidence *proof.Proof, reason string) (err error) {
	if c.Bool("json") {
		err = present.JSON(c.App.Writer, answer.Fields(c.Bool("quiet")))
	} else {
		err = printText(c, answer.Text(c.Bool("quiet")))
	}
	if evidence != nil {
		err = errors.Join(err, saveProof(c, c.String("proof"), &p.Net, evidence))
	}
	if err == nil && reason != "" {
		return errUnknown
	}
	return err
}
