// Package manual makes the help, the man page and the shell completions from the
// commands themselves, so that they cannot go out of date.
package manual

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

// Generate returns "man", or the completions for "bash", "zsh" or "fish".
func Generate(app *cli.App, kind string) (string, error) {
	switch kind {
	case "man":
		return man(app), nil
	case "bash":
		return completions(app, `# bash completions for pcover
_pcover() {
	local words='' now=${COMP_WORDS[COMP_CWORD]}
	case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in
%s	esac
	[[ $words == -* && $now != -* ]] || mapfile -t COMPREPLY < <(compgen -W "$words" -- "$now")
}
complete -o default -F _pcover pcover
`, "words"), nil
	case "zsh":
		return completions(app, `#compdef pcover
local choices=''
case "${words[2,CURRENT-1]} " in
%sesac
if [[ $choices == -* && $PREFIX != -* ]]; then _files; else compadd -- ${=choices}; fi
`, "choices"), nil
	case "fish":
		return app.ToFishCompletion()
	}
	return "", fmt.Errorf("cannot generate %q: choose man, bash, zsh or fish", kind)
}

// walk visits the commands that users see, children first.
func walk(path string, commands []*cli.Command, visit func(path string, c *cli.Command)) {
	for _, c := range commands {
		if !c.Hidden {
			walk(path+c.Name+" ", c.Subcommands, visit)
			visit(path+c.Name+" ", c)
		}
	}
}

// completions fills a script with a case for each command.
func completions(app *cli.App, script, variable string) string {
	var cases strings.Builder
	add := func(path string, c *cli.Command) {
		var words []string
		for _, sub := range c.VisibleCommands() {
			words = append(words, sub.Name)
		}
		for _, flag := range c.VisibleFlags() {
			words = append(words, "--"+flag.Names()[0])
		}
		fmt.Fprintf(&cases, "\t'%s'*) %s='%s' ;;\n", path, variable, strings.Join(append(words, "--help"), " "))
	}
	walk("", app.Commands, add)
	add("", &cli.Command{Subcommands: app.Commands})
	return fmt.Sprintf(script, &cases)
}

func man(app *cli.App) string {
	var out strings.Builder
	fmt.Fprintf(&out, ".TH PCOVER 1\n.SH NAME\npcover \\- %s\n.SH SYNOPSIS\n.B pcover\n.I command\n[flags] [arguments]\n", app.Usage)
	fmt.Fprintf(&out, ".SH DESCRIPTION\n%s\n.SH COMMANDS\n", roff(app.Description))
	walk("pcover ", app.Commands, func(path string, c *cli.Command) {
		if len(c.Subcommands) > 0 {
			return
		}
		fmt.Fprintf(&out, ".SS %s\n%s.\n", roff(path+c.ArgsUsage), roff(strings.ToUpper(c.Usage[:1])+c.Usage[1:]))
		if c.Description != "" {
			fmt.Fprintf(&out, "%s\n", roff(c.Description))
		}
		for _, flag := range c.VisibleFlags() {
			names, usage := describe(flag)
			fmt.Fprintf(&out, ".TP\n.B %s\n%s\n", roff(names), roff(usage))
		}
	})
	return out.String()
}

func roff(s string) string {
	return `\&` + strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "\n\n", "\n.PP\n\\&", "\n ", "\n.br\n\\& ", "\n", "\n\\&").Replace(s)
}
