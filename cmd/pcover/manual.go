package main

import (
	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/manual"
)

func manualCommand() *cli.Command {
	return &cli.Command{
		Name: "generate", Usage: "print the man page or a shell's completions", ArgsUsage: "man|bash|zsh|fish",
		Action: func(c *cli.Context) error {
			if err := arguments(c, 1, 1); err != nil {
				return err
			}
			content, err := manual.Generate(newApp(), c.Args().First())
			if err != nil {
				return usagef("%v", err)
			}
			return printText(c, content)
		},
	}
}
