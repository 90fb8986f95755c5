package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cover/engine"
)

func pluginFlag() cli.Flag {
	return &cli.StringSliceFlag{Category: "Search", Name: "plugin", KeepSpace: true,
		Usage: "use the invariant `NAME=PROGRAM`, which answers in lines of JSON (see docs/invariants.md); may be repeated"}
}

func pluginsOf(c *cli.Context) ([]engine.Invariant, error) {
	var own []engine.Invariant
	for _, value := range c.StringSlice("plugin") {
		name, program, _ := strings.Cut(value, "=")
		if program == "" {
			return nil, usagef("give a plugin as NAME=PROGRAM, such as mine=./mine.py")
		}
		inv, err := engine.Plugin(name, program, c.App.ErrWriter)
		if err != nil {
			return nil, err
		}
		own = append(own, inv)
	}
	return own, nil
}
