package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri/proof"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name: "verify", Usage: "check a proof, with exact integers and no solver", ArgsUsage: "FILE PROOF",
		Description: "Give the --target and --init that the proof was made with. The status is 0 only if it is valid.",
		Flags:       slices.Concat(questionFlags(), limitFlags(), []cli.Flag{explainFlag(), smtlibFlag(), forceFlag()}),
		Action:      verify,
	}
}

func verify(c *cli.Context) error {
	if err := errors.Join(arguments(c, 2, 2), writable(c, c.String("smtlib"))); err != nil {
		return err
	}
	ctx, release := limited(c)
	defer release()
	file, path := c.Args().Get(0), c.Args().Get(1)
	p, err := readAny(ctx, c, file, readOptions(c))
	if err != nil {
		return err
	}
	evidence, err := readProof(ctx, path, &p.Net)
	if err == nil && (evidence.Witness != nil || evidence.Certificate != nil) {
		err = needTarget(&p.Problem, file) // With none, an empty certificate would pass.
	}
	if err == nil {
		err = saveSMTLIB(ctx, c, p, evidence)
	}
	if err != nil {
		return err
	}
	if _, err = limit.Await(ctx, func() (any, error) { return nil, proof.CheckTransfers(ctx, p, evidence) }); limit.Reached(err) {
		return err
	} else if err != nil {
		return fmt.Errorf("%s is invalid: %w", path, err)
	}
	err = printText(c, fmt.Sprintf("valid: %s, by %s\n", present.Claim(&p.Problem, evidence), present.Summary(evidence)))
	if err == nil && c.Bool("explain") {
		err = explain(ctx, c.App.Writer, p, evidence)
	}
	return err
}
