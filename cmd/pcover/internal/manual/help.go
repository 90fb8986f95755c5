package manual

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// Root returns the app as a command.
func Root(app *cli.App) *cli.Command {
	return &cli.Command{Name: app.Name, Usage: app.Usage, Description: app.Description, Flags: app.Flags, Subcommands: app.Commands}
}

// Help describes a command within the width of a terminal. path is how it is typed.
func Help(path string, c *cli.Command) string {
	var out strings.Builder
	usage := path + " [flags] " + c.ArgsUsage
	if len(c.Subcommands) > 0 {
		usage = path + " COMMAND"
	}
	out.WriteString(hang("", path+": "+c.Usage) + "\n" + hang("Usage: ", strings.TrimSpace(usage)))
	if c.Description != "" {
		out.WriteString("\n")
		for line := range strings.SplitSeq(c.Description, "\n") {
			out.WriteString(hang("", line))
		}
	}
	if commands := c.VisibleCommands(); len(commands) > 0 {
		out.WriteString("\nCommands:\n")
		for _, sub := range commands {
			out.WriteString(item(sub.Name, 11, sub.Usage))
		}
	}
	categories, flags := []string{"Flags"}, map[string]string{"Flags": item("--help, -h", 22, "show this text")}
	for _, flag := range c.VisibleFlags() {
		category := "Flags"
		if f, ok := flag.(cli.CategorizableFlag); ok && f.GetCategory() != "" {
			category = f.GetCategory()
		}
		if flags[category] == "" {
			categories = append(categories, category)
		}
		names, text := describe(flag)
		flags[category] += item(names, 22, text)
	}
	for _, category := range categories {
		fmt.Fprintf(&out, "\n%s:\n%s", category, flags[category])
	}
	return out.String()
}

func describe(flag cli.Flag) (names, text string) {
	names, text, _ = strings.Cut(flag.String(), "\t")
	names, _, _ = strings.Cut(names, " [") // The library repeats a list.
	return names, text
}

// hang wraps text, with each later line indented as far as the prefix reaches.
func hang(prefix, text string) string {
	return prefix + strings.ReplaceAll(table.Wrap(text, table.LineWidth-len(prefix)), "\n", "\n"+strings.Repeat(" ", len(prefix))) + "\n"
}

func item(name string, width int, text string) string {
	if len(name) >= width {
		return hang("  ", name) + hang(strings.Repeat(" ", 2+width), text)
	}
	return hang(fmt.Sprintf("  %-*s", width, name), text)
}

// Parts lists what the engine has of each kind.
func Parts(kinds ...string) string {
	var out strings.Builder
	parts := engine.Parts()
	for _, kind := range kinds {
		out.WriteString("\n\n" + strings.ToUpper(kind[:1]) + kind[1:] + "s:")
		for _, part := range parts {
			if part.Kind == kind {
				out.WriteString("\n  " + part.Name + strings.Repeat(" ", max(1, 12-len(part.Name))) + part.Description)
			}
		}
	}
	return strings.TrimSpace(out.String())
}
