package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/manual"
	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

func memberCommand() *cli.Command {
	return &cli.Command{
		Name: "member", Usage: "say which invariants contain a marking", ArgsUsage: "FILE", Description: manual.Parts("invariant"),
		Flags: slices.Concat(netFlags(), limitFlags(), pluginFlags(), []cli.Flag{
			&cli.StringFlag{Name: "marking", Usage: "the `MARKING`, as in 'p1=1, p2=1'; other places are empty"},
			&cli.StringSliceFlag{Name: "invariants", DefaultText: "sign,pairs,is,ic", Usage: "ask this `LIST` of invariants"},
			&cli.StringFlag{Name: "proof", Usage: "write to `FILE` the certificate of the first invariant that excludes the marking and has one"},
			&cli.BoolFlag{Name: "explain", Usage: "say why each invariant that excludes the marking does so"},
			forceFlag(), jsonFlag(),
		}),
		Action: member,
	}
}

func member(c *cli.Context) error {
	plugins, err := pluginsOf(c)
	if err != nil {
		return err
	}
	own := plugins.invariants
	answer, err := present.MembershipsOf(list(c, "invariants"), own)
	if err := errors.Join(arguments(c, 1, 1), err, writable(c, c.String("proof"))); err != nil {
		return err
	}
	if len(answer.Invariants) == 0 {
		return usagef("give at least one invariant")
	}
	if !c.IsSet("marking") {
		return usagef("give a marking, as in --marking 'p1=1, p2=1'")
	}
	ctx, release := limited(c)
	defer release()
	opts := readOptions(c)
	opts.NoTargets = true
	p, err := readAny(ctx, c, c.Args().First(), opts)
	if err != nil {
		return err
	}
	m, err := opts.ParseMarking(&p.Net, c.String("marking"))
	if err != nil {
		return err
	}
	answer.Marking = p.ByName(m)
	var status error
	for i, line := range answer.Invariants {
		name := line.Invariant
		switch said, err := engine.Ask(ctx, p, name, m, own); {
		case err == nil:
			answer.Invariants[i].Contains, answer.Invariants[i].Why = &said.Contains, said.Why
		case limit.Reached(err) || errors.Is(err, cover.ErrUndecided):
			note(c, name+": "+err.Error())
			status = errUnknown
		default:
			return err
		}
	}
	if c.Bool("json") {
		err = present.JSON(c.App.Writer, answer)
	} else {
		err = answer.Write(c.App.Writer)
	}
	if err == nil && (c.IsSet("proof") || c.Bool("explain")) {
		p.Targets = []petri.Marking{m}
		err = sayWhyOutside(ctx, c, p, answer.Invariants, own)
	}
	return cmp.Or(err, status)
}

// sayWhyOutside writes the explanations and the proof for the target of p.
func sayWhyOutside(ctx context.Context, c *cli.Context, p *transfer.Problem, lines []present.Membership, own []engine.Invariant) error {
	explanation, path := c.App.Writer, c.String("proof")
	if c.Bool("json") {
		explanation = c.App.ErrWriter
	}
	for _, line := range lines {
		if line.Contains == nil || *line.Contains || path == "" && !c.Bool("explain") {
			continue
		}
		if line.Why != "" && c.Bool("explain") {
			fmt.Fprint(explanation, line.Comment())
		}
		why, reason, err := engine.WhyOutside(ctx, p, line.Invariant, p.Targets[0], own)
		switch {
		case err != nil:
			return fmt.Errorf("%s: there is no certificate: %w", line.Invariant, err)
		case why == nil && line.Why != "" && path == "":
			continue
		case why == nil:
			note(c, line.Invariant+": "+reason)
			continue
		case c.Bool("explain"):
			if _, err = fmt.Fprintf(explanation, "\nIt is outside %s, by %s, checked.\n", line.Invariant, present.Summary(why)); err == nil {
				err = explain(ctx, explanation, p, why)
			}
		}
		if err := errors.Join(err, saveProof(c, path, &p.Net, why)); err != nil {
			return err
		}
		path = ""
	}
	if path != "" {
		note(c, "no file is written or replaced: no invariant has a certificate against the marking")
	}
	return nil
}
