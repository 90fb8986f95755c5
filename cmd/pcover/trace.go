package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/atomicfile"
	"github.com/pcover/pcover/petri/transfer"
)

func traceFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "trace", Usage: "show the paper's sets B, N and P in each round; the default preset is then icover"},
		&cli.StringFlag{Name: "trace-latex", Usage: "write that trace to `FILE`, as a LaTeX table"},
	}
}

func traces(c *cli.Context) bool { return c.Bool("trace") || c.IsSet("trace-latex") }

// traceOf returns nil unless the flags ask for a trace.
func traceOf(ctx context.Context, c *cli.Context, p *transfer.Problem, opts engine.Options) (*present.Trace, error) {
	if !traces(c) {
		return nil, nil
	}
	if !p.IsPlain() {
		return nil, errors.New("a trace is for plain nets, and this one has transfers")
	}
	trace, err := engine.TraceRounds(ctx, &p.Problem, opts)
	return &present.Trace{Trace: trace, Original: engine.SizeOf(&p.Problem)}, err
}

func reportTrace(c *cli.Context, w io.Writer, trace *present.Trace) error {
	if trace == nil {
		return nil
	}
	if c.Bool("trace") {
		fmt.Fprintln(w)
		if err := trace.Write(w); err != nil {
			return err
		}
	}
	path := c.String("trace-latex")
	switch {
	case path == "":
		return nil
	case len(trace.Rounds) == 0:
		note(c, path+" is not written: "+trace.Reason)
		return nil
	}
	return save(c, path, atomicfile.Bytes([]byte(trace.LaTeX())))
}
