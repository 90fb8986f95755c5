package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

func drawCommand() *cli.Command {
	return &cli.Command{
		Name: "draw", Usage: "write the net as Graphviz DOT, with the target and a witness marked", ArgsUsage: "FILE",
		Flags: slices.Concat(questionFlags(), limitFlags(), []cli.Flag{
			&cli.StringFlag{Name: "proof", Usage: "mark the witness in this `FILE`, and do not search for one"},
			&cli.BoolFlag{Name: "no-witness", Usage: "mark the target only"},
			outFlag(), forceFlag(),
		}),
		Action: draw,
	}
}

func draw(c *cli.Context) error {
	if err := errors.Join(arguments(c, 1, 1), writable(c, c.String("out"))); err != nil {
		return err
	}
	ctx, release := limited(c)
	defer release()
	p, err := readWithAnyTarget(ctx, c)
	if err != nil {
		return err
	}
	evidence, status := proofToDraw(ctx, c, p)
	if status != nil && !errors.Is(status, errUnknown) {
		return status
	}
	if err := emit(c, present.DOT(p, evidence.Witness)); err != nil {
		return err
	}
	return status
}

func proofToDraw(ctx context.Context, c *cli.Context, p *transfer.Problem) (*proof.Proof, error) {
	if path := c.String("proof"); path != "" {
		evidence, err := readProof(ctx, path, &p.Net)
		if err != nil {
			return nil, err
		}
		if err := proof.CheckTransfers(ctx, p, evidence); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		return evidence, nil
	}
	if c.Bool("no-witness") || len(p.Targets) == 0 {
		return &proof.Proof{}, nil
	}
	result, err := engine.SolveTransfers(ctx, p, engine.Options{Jobs: 1})
	if err == nil && result.Verdict == engine.Unknown {
		note(c, "no witness is marked: "+result.Reason)
		return &proof.Proof{}, errUnknown
	}
	return result.Proof, err
}
