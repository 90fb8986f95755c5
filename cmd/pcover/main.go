// Command pcover decides coverability in Petri nets, and runs experiments on it.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/bench"
	"github.com/pcover/pcover/cmd/pcover/internal/manual"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/internal/system/limit"
)

// The exit statuses.
const (
	statusAnswered = 0
	statusFailed   = 1 // bad input, or a failed check
	statusUsage    = 2
	statusUnknown  = 3 // a limit, or Ctrl-C
)

var (
	errUsage = errors.New("bad usage")
	// errUnknown ends a command that has already said why it has no answer.
	errUnknown = errors.New("unknown")
)

func usagef(format string, args ...any) error {
	return fmt.Errorf("%w: %s", errUsage, fmt.Sprintf(format, args...))
}

func main() {
	// Go would end a crash with status 2, which means bad usage here. This ends it with SIGABRT.
	debug.SetTraceback("crash")
	status := run(limit.Process(), os.Args, os.Stdin, os.Stdout, os.Stderr)
	clp.EndIdle()
	os.Exit(status)
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	app := newApp(args[1:]...)
	app.Reader, app.Writer, app.ErrWriter = stdin, stdout, stderr
	command, words := commandOf(app, args[1:])
	ordered, err := flagsFirst(command, args, 1+words)
	if errors.Is(err, errHelp) {
		err = help(app, args[1:])
	} else if err == nil {
		strip(app, command)
		err = app.RunContext(ctx, ordered)
	}
	switch {
	case err == nil:
		return statusAnswered
	case errors.Is(err, errUnknown):
		return statusUnknown
	}
	fmt.Fprintln(stderr, "pcover:", err)
	switch {
	case errors.Is(err, errUsage) || errors.Is(err, engine.ErrOptions) || errors.Is(err, bench.ErrOptions):
		return statusUsage
	case limit.Reached(err) || errors.Is(err, bench.ErrUnfinished):
		return statusUnknown
	}
	return statusFailed
}

// help prints that of the command which the words name, after any "help".
func help(app *cli.App, words []string) error {
	topic := app.Command(words[0]) == nil
	if topic {
		words = words[1:]
	}
	command, n := commandOf(app, words)
	if topic && n < len(words) && !asksForHelp(words[n]) {
		return usagef("there is no help on %q (see \"pcover --help\")", words[n])
	}
	_, err := io.WriteString(app.Writer, manual.Help(strings.Join(append([]string{app.Name}, words[:n]...), " "), command))
	return err
}

// commands returns them all, with their help. If the words are a run of check it returns
// that alone, as to make the rest would be a sixth of a short run.
func commands(words []string) []*cli.Command {
	check := checkCommand()
	if len(words) > 0 && words[0] == check.Name && !slices.ContainsFunc(words, asksForHelp) {
		return []*cli.Command{check}
	}
	check.Description += "\n\n" + manual.Parts("preset", "reduction", "invariant", "order", "technique")
	return []*cli.Command{
		check, verifyCommand(), compareCommand(), memberCommand(), boundCommand(),
		analyzeCommand(), cloverCommand(), mccCommand(),
		infoCommand(), reduceCommand(), convertCommand(), drawCommand(), compatCommand(),
		benchCommand(), suiteCommand(), reproduceCommand(), versionCommand(), manualCommand(),
	}
}

func newApp(words ...string) *cli.App {
	app := &cli.App{
		Name:  "pcover",
		Usage: "Petri net coverability checker and experiment bench",
		Description: "Nets may be .spec, .tts, PNML, LoLA, Tina, .tpn, .pl or JSON files, gzipped or not; \"-\" is standard input.\n" +
			"Exit status: 0 answered, 1 bad input or a failed check, 2 bad usage, 3 unknown (a limit, or Ctrl-C).",
		Commands:                  commands(words),
		Flags:                     []cli.Flag{&cli.BoolFlag{Name: "version", Usage: "print the versions"}},
		HideHelp:                  true, // Ours fits 80 columns.
		HelpName:                  "pcover",
		DisableSliceFlagSeparator: true, // A comma in a target means "and".
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              onUsageError,
		Action: func(c *cli.Context) error {
			if c.Bool("version") {
				return printVersion(c)
			}
			return needsCommand(c)
		},
	}
	prepare(app.Commands)
	return app
}

// prepare gives all commands the same behaviour on bad usage.
func prepare(commands []*cli.Command) {
	for _, command := range commands {
		command.OnUsageError, command.HideHelp = onUsageError, true
		if command.Action == nil {
			command.Action = needsCommand
		}
		for _, flag := range command.Flags {
			if b, ok := flag.(*cli.BoolFlag); ok {
				b.DisableDefaultText = true
			}
		}
		prepare(command.Subcommands)
	}
}

func onUsageError(c *cli.Context, err error, _ bool) error {
	return usagef("%v (see %q)", err, c.Command.HelpName+" --help")
}

func needsCommand(c *cli.Context) error {
	if c.Args().Present() {
		return usagef("unknown command %q (see %q)", c.Args().First(), c.Command.HelpName+" --help")
	}
	command, _ := commandOf(newApp(), strings.Fields(c.Command.HelpName)[1:])
	fmt.Fprint(c.App.ErrWriter, manual.Help(c.Command.HelpName, command))
	return usagef("give a command")
}
