package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
)

func infoCommand() *cli.Command {
	return &cli.Command{
		Name: "info", Usage: "describe a net", ArgsUsage: "FILE",
		Flags:  slices.Concat(questionFlags(), limitFlags(), []cli.Flag{jsonFlag()}),
		Action: info,
	}
}

func info(c *cli.Context) error {
	if err := arguments(c, 1, 1); err != nil {
		return err
	}
	ctx, release := limited(c)
	defer release()
	p, err := readWithAnyTarget(ctx, c)
	if err != nil {
		return err
	}
	answer := present.InfoOf(c.Args().First(), p)
	if c.Bool("json") {
		return present.JSON(c.App.Writer, answer)
	}
	return printText(c, answer.Text(p))
}
