// Package tool describes what a campaign runs: pcover with some flags, or another
// program with the patterns of its verdicts.
package tool

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/netfiles"
)

// A Tool has either Pcover or Command.
type Tool struct {
	Name string `json:"name"`
	// Pcover is "check", "compare", "analyze", "clover" or "mcc", and then flags.
	Pcover []string `json:"pcover,omitempty"`
	// Command is a program and its arguments, which no shell ever sees. They may
	// hold {file}, {twin:.EXT}, {env:NAME} and {env:NAME=default}.
	Command []string `json:"command,omitempty"`
	// These regular expressions are sought in the output, line by line.
	Coverable   string `json:"coverable,omitempty"`
	Uncoverable string `json:"uncoverable,omitempty"`
	// Output is "pcover" for a Command that prints the JSON of "pcover check", and needs no patterns.
	Output string `json:"output,omitempty"`
	// Statuses are those of a normal end. By default that is 0.
	Statuses []int `json:"statuses,omitempty"`
	// Files are the other files and folders that the Command needs. They are hashed and packed.
	Files []string `json:"files,omitempty"`

	// The campaign fills in the rest.

	// Swept holds the setting of each plugin that is part of a sweep, by name.
	Swept map[string]Setting `json:"swept,omitempty"`
	// Solver says what decides I_S and I_C in a tool that runs check: "z3", "lp", "z3+lp", or "" if it has neither.
	Solver string `json:"solver,omitempty"`
	// SHA256 is the hash of the program, and FilesHash that of the Files.
	SHA256    string `json:"sha256,omitempty"`
	FilesHash string `json:"files_sha256,omitempty"`
	// PluginHashes holds that of each plugin among the flags with its files, by name.
	PluginHashes map[string]string `json:"plugins,omitempty"`
}

// PrintsJSON reports whether the tool answers as pcover does, which it then also does if it is interrupted.
func (t Tool) PrintsJSON() bool { return len(t.Pcover) > 0 || t.Output == "pcover" }

// Compares reports whether the tool measures pruning, and not time.
func (t Tool) Compares() bool { return len(t.Pcover) > 0 && t.Pcover[0] == "compare" }

// Whole reports whether the tool asks about a whole net, and not about its targets.
func (t Tool) Whole() bool {
	return len(t.Pcover) > 0 && slices.Contains([]string{"analyze", "clover", "mcc"}, t.Pcover[0])
}

// Examination returns that of the contest which the tool answers, or "".
func (t Tool) Examination() string { return append(t.Values("examination"), "")[0] }

// Has reports whether the tool gives the flag a value.
func (t Tool) Has(flag string) bool { return len(t.Values(flag)) > 0 }

// Without returns the command less some flags that have values.
func (t Tool) Without(flags ...string) []string {
	var rest []string
	for i := 0; i < len(t.Pcover); i++ {
		name, _, joined := strings.Cut(t.Pcover[i], "=")
		if !strings.HasPrefix(name, "-") || !slices.Contains(flags, strings.TrimLeft(name, "-")) {
			rest = append(rest, t.Pcover[i])
		} else if !joined {
			i++
		}
	}
	return rest
}

// Values returns those that the tool gives a flag.
func (t Tool) Values(name string) (values []string) {
	for i, arg := range t.Pcover {
		flag, value, joined := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		if flag != name || arg[0] != '-' || !joined && i+1 == len(t.Pcover) {
			continue
		}
		if !joined {
			value = t.Pcover[i+1]
		}
		values = append(values, value)
	}
	return values
}

// String returns the command, for a reader.
func (t Tool) String() string {
	if len(t.Pcover) > 0 {
		return "pcover " + strings.Join(t.Pcover, " ")
	}
	return strings.Join(t.Command, " ")
}

// ErrNoTwin says that a tool cannot be given an instance.
var ErrNoTwin = errors.New("the instance has no twin")

// Expand fills in the Command for a net. It returns the twins used, by extension.
func (t Tool) Expand(file string) (args []string, twins map[string]string, err error) {
	twins = map[string]string{}
	for _, arg := range t.Command {
		args = append(args, expand(arg, func(kind, name string) string {
			switch kind {
			case "twin":
				twin, found := netfiles.Twin(file, name)
				twins[name] = twin
				if !found {
					err = fmt.Errorf("%w %s", ErrNoTwin, name)
				}
				return twin
			case "env":
				value, _ := environment(name)
				return value
			}
			return file
		}))
	}
	return args, twins, err
}

// expand replaces placeholders in one pass, so that a file's name stays text.
func expand(arg string, value func(kind, name string) string) string {
	return regexp.MustCompile(`\{(file|(twin|env):[^{}]+)\}`).ReplaceAllStringFunc(arg, func(placeholder string) string {
		kind, name, _ := strings.Cut(placeholder[1:len(placeholder)-1], ":")
		return value(kind, name)
	})
}

func environment(name string) (string, bool) {
	name, fallback, hasFallback := strings.Cut(name, "=")
	if value := os.Getenv(name); value != "" {
		return value, true
	}
	return fallback, hasFallback
}

// Program returns the program of the Command, if its environment is complete.
func (t Tool) Program() (program string, err error) {
	for i, arg := range t.Command {
		arg = expand(arg, func(kind, name string) string {
			value, set := environment(name)
			if kind == "env" && !set {
				err = fmt.Errorf("the tool %s needs the environment variable %s", t.Name, name)
			}
			return value
		})
		if i == 0 {
			program = arg
		}
	}
	return program, err
}

// MoveFiles returns the tool with a new path for each of its Files. An argument of the Command
// follows if it names one of them or something below, alone or after "=", and that exists at the new path.
func (t Tool) MoveFiles(to []string, exists func(path string) bool) Tool {
	t.Command = slices.Clone(t.Command)
	for i, arg := range t.Command {
		start := strings.LastIndexByte(arg, '=') + 1
		// A program without a slash is on the PATH.
		if start == len(arg) || i == 0 && !strings.Contains(arg, "/") {
			continue
		}
		for k, from := range t.Files {
			below, err := filepath.Rel(from, arg[start:])
			if moved := filepath.Join(to[k], below); err == nil && filepath.IsLocal(below) && exists(moved) {
				t.Command[i] = arg[:start] + moved
			}
		}
	}
	t.Files = to
	return t
}

// Patterns returns those of the verdicts, if the tool has any.
func (t Tool) Patterns() []string {
	if t.Coverable == "" {
		return nil
	}
	return []string{t.Coverable, t.Uncoverable}
}

// Verdict reads the output of the Command. Both verdicts at once are none.
func (t Tool) Verdict(output []byte) engine.Verdict {
	lines := strings.ReplaceAll(string(output), "\r\n", "\n")
	coverable, _ := regexp.MatchString("(?m)"+t.Coverable, lines) // validate has compiled them.
	uncoverable, _ := regexp.MatchString("(?m)"+t.Uncoverable, lines)
	switch {
	case coverable == uncoverable:
		return engine.Unknown
	case coverable:
		return engine.Coverable
	}
	return engine.Uncoverable
}

// EndsNormally reports whether the Command may exit with this status.
func (t Tool) EndsNormally(status int) bool {
	return slices.Contains(t.Statuses, status) || len(t.Statuses) == 0 && status == 0
}

func (t Tool) validate() error {
	switch {
	case t.Name == "" || strings.Contains(t.Name, ","):
		return errors.New("it needs a name, without commas")
	case (len(t.Pcover) == 0) == (len(t.Command) == 0):
		return errors.New(`it needs either "pcover" or "command"`)
	case len(t.Pcover) > 0 && t.Pcover[0] != "check" && !t.Compares() && !t.Whole():
		return errors.New(`"pcover" starts with "check", "compare", "analyze", "clover" or "mcc"`)
	case len(t.Pcover) > 0 && t.Pcover[0] == "mcc" && t.Examination() == "":
		return errors.New(`"mcc" needs --examination`)
	case len(t.Pcover) > 0 && (t.Output != "" || len(t.Files) > 0):
		return errors.New(`"output" and "files" are for a "command"; the files of a plugin are given by --plugin-file`)
	case len(t.Pcover) > 0:
		return nil
	}
	return t.validateCommand()
}

func (t Tool) validateCommand() error {
	switch {
	case slices.Contains(t.Files, ""):
		return errors.New(`one of its "files" has no name`)
	case !strings.Contains(t.String(), "{file}") && !strings.Contains(t.String(), "{twin:"):
		return errors.New("its command has no {file} and no {twin:.EXT}")
	case t.Output != "" && (t.Output != "pcover" || t.Coverable+t.Uncoverable != ""):
		return errors.New(`"output" can only be "pcover", and then it takes no patterns`)
	case t.Output == "" && (t.Coverable == "" || t.Uncoverable == ""):
		return errors.New(`it needs the patterns "coverable" and "uncoverable", or "output": "pcover"`)
	}
	_, err1 := regexp.Compile(t.Coverable)
	_, err2 := regexp.Compile(t.Uncoverable)
	return errors.Join(err1, err2)
}
