package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cmd/pcover/internal/smtlib"
	"github.com/pcover/pcover/internal/system/atomicfile"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

func forceFlag() cli.Flag {
	return &cli.BoolFlag{Name: "force", Usage: "replace output files that exist"}
}

func outFlag() cli.Flag {
	return &cli.StringFlag{Name: "out", Aliases: []string{"o"}, Usage: "write to `FILE` (default: standard output)"}
}

func smtlibFlag() cli.Flag {
	return &cli.StringFlag{Name: "smtlib", Usage: "export the certificate to `FILE` as SMT-LIB queries, each unsat"}
}

func explainFlag() cli.Flag {
	return &cli.BoolFlag{Name: "explain", Usage: "say why, step by step or fact by fact"}
}

// writable fails before the work is done if its files could not be written.
func writable(c *cli.Context, paths ...string) error {
	for _, path := range paths {
		switch {
		case path == "" || path == "-" && path == c.String("out"):
			continue
		case path == "-" || strings.HasSuffix(path, ".gz"):
			return usagef("cannot write to %q: give the name of a plain file", path)
		case isInput(c, path):
			return fmt.Errorf("%s is also the input", path)
		}
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return fmt.Errorf("cannot write %s: %w", path, err)
		}
		if err := atomicfile.Absent(path); err != nil && !c.Bool("force") {
			return fmt.Errorf("%w; --force replaces it", err)
		}
	}
	return nil
}

func isInput(c *cli.Context, path string) bool {
	output, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(c.Args().Slice(), func(arg string) bool {
		input, err := os.Stat(arg)
		// The second argument of convert is its output.
		return err == nil && os.SameFile(input, output) && (arg == c.Args().First() || arg != c.String("out"))
	})
}

// save writes a file whole or not at all. It does nothing if path is "".
func save(c *cli.Context, path string, write func(io.Writer) error) error {
	switch {
	case path == "":
		return nil
	case c.Bool("force"):
		return atomicfile.Replace(path, write)
	}
	return atomicfile.Create(path, write)
}

func saveProof(c *cli.Context, path string, net *petri.Net, p *proof.Proof) error {
	return save(c, path, func(w io.Writer) error { return proof.Write(w, net, p) })
}

func saveSMTLIB(ctx context.Context, c *cli.Context, p *transfer.Problem, evidence *proof.Proof) error {
	path := c.String("smtlib")
	if path == "" {
		return nil
	}
	if !p.IsPlain() {
		return errors.New("--smtlib is for plain nets, and this one has transfers")
	}
	if evidence.Certificate == nil {
		note(c, path+" is left as it is: only a certificate is exported as SMT-LIB")
		return nil
	}
	err := save(c, path, func(w io.Writer) error { return smtlib.Write(ctx, w, &p.Problem, evidence.Certificate) })
	if limit.Reached(err) {
		return fmt.Errorf("%s is not written: %w", path, context.Cause(ctx))
	}
	return err
}

// explain writes why a proof holds, unless a limit comes first.
func explain(ctx context.Context, w io.Writer, p *transfer.Problem, evidence *proof.Proof) error {
	text, err := limit.Await(ctx, func() (string, error) { return present.ExplainTransfers(p, evidence), nil })
	if err != nil {
		return fmt.Errorf("there is no explanation: %w", err)
	}
	_, err = io.WriteString(w, "\n"+text)
	return err
}

func printText(c *cli.Context, s string) error {
	_, err := io.WriteString(c.App.Writer, s)
	return err
}

// emit writes to --out, or to standard output.
func emit(c *cli.Context, content string) error {
	if path := c.String("out"); path != "" && path != "-" {
		return save(c, path, atomicfile.Bytes([]byte(content)))
	}
	return printText(c, content)
}

// emitNet writes a net, and beside --out the companion that holds its target.
func emitNet(c *cli.Context, p *transfer.Problem, to string) error {
	encoding, err := format.EncodeTransfers(p, to)
	if err != nil {
		return usagef("%v", err)
	}
	for _, message := range encoding.Notes {
		note(c, message)
	}
	out, companion := c.String("out"), ""
	if encoding.Companion != nil && out != "" && out != "-" {
		companion = strings.TrimSuffix(out, filepath.Ext(out)) + encoding.CompanionSuffix
		note(c, "the target is in "+companion)
	} else if encoding.Companion != nil {
		note(c, "other tools want the target in a second file, which is written only with --out")
	}
	if old := format.Companion(out, to); old != "" && old != companion {
		return fmt.Errorf("%s would be taken for the target of %s; remove it first", old, out)
	}
	if err := errors.Join(writable(c, out), writable(c, companion)); err != nil {
		return err
	}
	if err := save(c, companion, atomicfile.Bytes(encoding.Companion)); err != nil {
		return err
	}
	return emit(c, string(encoding.Net))
}
