package tool

import (
	"regexp"
	"slices"
	"strings"
)

// A Kind is what a plugin stands for in a search.
type Kind string

// The kinds.
const (
	Invariant Kind = "invariant"
	Reduction Kind = "reduction"
	Order     Kind = "order"
)

// flag returns that of pcover which takes a plugin of this kind.
func (k Kind) flag() string {
	if k == Invariant {
		return "plugin"
	}
	return string(k) + "-plugin"
}

// A Plugin is a program of the user's, under a name.
type Plugin struct {
	Kind          Kind
	Name, Program string
}

// ParsePlugins reads values that are NAME=PROGRAM.
func ParsePlugins(kind Kind, values []string) []Plugin {
	var plugins []Plugin
	for _, value := range values {
		name, program, _ := strings.Cut(value, "=")
		plugins = append(plugins, Plugin{kind, name, program})
	}
	return plugins
}

// Plugins returns the program of each plugin among the flags, by name.
func (t Tool) Plugins() map[string]string {
	programs := map[string]string{}
	for _, kind := range []Kind{Invariant, Reduction, Order} {
		for _, p := range ParsePlugins(kind, t.Values(kind.flag())) {
			programs[p.Name] = p.Program
		}
	}
	return programs
}

// PluginFiles returns the paths that --plugin-file gives for a plugin.
func (t Tool) PluginFiles(name string) (paths []string) {
	for _, value := range t.Values("plugin-file") {
		if path, found := strings.CutPrefix(value, name+"="); found {
			paths = append(paths, path)
		}
	}
	return paths
}

// words finds the names in the value of a flag, such as "sign,mine+is".
func words() *regexp.Regexp { return regexp.MustCompile(`[^,+=]+`) }

// mentions reports whether the name is among the flags.
func (t Tool) mentions(name string) bool {
	return len(t.Pcover) > 0 && slices.Contains(words().FindAllString(strings.Join(t.Pcover[1:], ","), -1), name)
}

// with returns the tool with more flags.
func (t Tool) with(flags ...string) Tool {
	t.Pcover = slices.Concat(t.Pcover, flags)
	return t
}

func (t Tool) withPlugin(p Plugin) Tool { return t.with("--"+p.Kind.flag(), p.Name+"="+p.Program) }

// equip returns the tool with each plugin that its flags mention, and with the files and the
// arguments of its plugins.
func (c Choice) equip(t Tool) Tool {
	asWritten := t
	for _, p := range c.Plugins {
		if asWritten.mentions(p.Name) && t.Plugins()[p.Name] == "" {
			t = t.withPlugin(p)
		}
	}
	add := func(flag string, values []string) {
		for _, value := range values {
			if name, _, _ := strings.Cut(value, "="); t.Plugins()[name] != "" {
				t = t.with(flag, value)
			}
		}
	}
	add("--plugin-file", c.PluginFiles)
	add("--plugin-arg", c.PluginArgs)
	return t
}

// Move returns the tool with another path for a program or a file of a plugin.
func (t Tool) Move(plugin, from, to string) Tool {
	t.Pcover = slices.Clone(t.Pcover)
	for i, arg := range t.Pcover {
		flag, found := strings.CutSuffix(arg, plugin+"="+from)
		if found && (flag == "" || strings.HasSuffix(flag, "=")) {
			t.Pcover[i] = flag + plugin + "=" + to
		}
	}
	return t
}
