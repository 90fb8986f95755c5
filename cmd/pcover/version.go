package main

import (
	"fmt"
	"runtime"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/process"
)

func versionCommand() *cli.Command {
	return &cli.Command{Name: "version", Usage: "print the commit, and the versions of Z3 and CLP", Action: printVersion}
}

func printVersion(c *cli.Context) error {
	z3, clp := engine.SolverVersions()
	return printText(c, fmt.Sprintf("pcover commit %s\nZ3 %s\nCLP %s\n%s\n", process.Commit(), z3, clp, runtime.Version()))
}
