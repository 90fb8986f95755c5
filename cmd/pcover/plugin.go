package main

import (
	"maps"
	"slices"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/internal/system/process"
)

func namedValuesFlag(name, usage string) *cli.StringSliceFlag {
	return &cli.StringSliceFlag{Category: "Plugins", Name: name, KeepSpace: true, Usage: usage + "; may be repeated"}
}

func pluginFlag() cli.Flag {
	return namedValuesFlag("plugin", "use the invariant `NAME=PROGRAM`, which answers in lines of JSON (see docs/plugins.md)")
}

func reductionPluginFlag() cli.Flag {
	return namedValuesFlag("reduction-plugin", "use the reduction `NAME=PROGRAM`, which answers with a smaller net")
}

func orderPluginFlag() cli.Flag {
	return namedValuesFlag("order-plugin", "use the order `NAME=PROGRAM`, which answers each marking with a number; the least is expanded first")
}

func pluginFileFlag() cli.Flag {
	return namedValuesFlag("plugin-file", "hash a file or folder with the plugin that needs it, as `NAME=PATH`")
}

func pluginArgFlag() cli.Flag {
	return namedValuesFlag("plugin-arg", "give a plugin one more argument, as `NAME=WORD`")
}

// pluginFlags are for each command that takes an invariant of the user's.
func pluginFlags() []cli.Flag {
	// A campaign hashes a plugin's files itself, so that no run is charged for that.
	hash := &cli.StringSliceFlag{Name: "plugin-sha256", KeepSpace: true, Hidden: true}
	return []cli.Flag{pluginFlag(), pluginArgFlag(), pluginFileFlag(), hash}
}

// plugins are those that the flags of a command give.
type plugins struct {
	invariants []engine.Invariant
	reductions []engine.Reduction
	orders     []engine.Order
	present.Plugins
}

func pluginsOf(c *cli.Context) (plugins, error) {
	programs, err := programsOf(c)
	if err != nil || len(programs) == 0 {
		return plugins{}, err
	}
	// A server that a plugin starts stays below pcover, even if its parent exits. So its
	// time and memory count, and it can be ended.
	_ = process.AdoptOrphans() // Without that, only the rest is counted.
	// These end pcover at once, and a plugin's children would not notice.
	process.KillBelowOn(syscall.SIGHUP, syscall.SIGQUIT)
	// To hash large files takes a while, and Ctrl-C must not wait for it.
	return limit.Await(c.Context, func() (plugins, error) { return load(c, programs) })
}

// programsOf returns the program of each plugin, by its name.
func programsOf(c *cli.Context) (map[string]*engine.Program, error) {
	programs := map[string]*engine.Program{}
	for _, value := range slices.Concat(c.StringSlice("plugin"), c.StringSlice("reduction-plugin"), c.StringSlice("order-plugin")) {
		name, path, _ := strings.Cut(value, "=")
		if path == "" {
			return nil, usagef("give a plugin as NAME=PROGRAM, such as mine=./mine.py")
		}
		if programs[name] != nil {
			return nil, usagef("the name %q is taken by another plugin", name)
		}
		programs[name] = &engine.Program{Path: path, Messages: c.App.ErrWriter}
	}
	additions := map[string]func(*engine.Program, string){
		"plugin-arg":    func(p *engine.Program, word string) { p.Args = append(p.Args, word) },
		"plugin-file":   func(p *engine.Program, path string) { p.Files = append(p.Files, path) },
		"plugin-sha256": func(p *engine.Program, hash string) { p.SHA256 = hash },
	}
	for _, flag := range slices.Sorted(maps.Keys(additions)) {
		for _, value := range c.StringSlice(flag) {
			name, rest, found := strings.Cut(value, "=")
			if !found || programs[name] == nil || rest == "" && flag != "plugin-arg" {
				return nil, usagef("give --%s as NAME=VALUE, where NAME is that of a plugin", flag)
			}
			additions[flag](programs[name], rest)
		}
	}
	return programs, nil
}

// load finds and hashes the programs, in the order of their flags.
func load(c *cli.Context, programs map[string]*engine.Program) (all plugins, err error) {
	for _, name := range namesIn(c, "plugin") {
		inv, err := programs[name].Invariant(name)
		if err != nil {
			return all, err
		}
		all.invariants = append(all.invariants, inv)
		all.Add(name, inv.SHA256, programs[name].Args)
	}
	for _, name := range namesIn(c, "reduction-plugin") {
		reduction, err := programs[name].Reduction(name)
		if err != nil {
			return all, err
		}
		all.reductions = append(all.reductions, reduction)
		all.Add(name, reduction.SHA256, programs[name].Args)
	}
	for _, name := range namesIn(c, "order-plugin") {
		order, err := programs[name].Order(name)
		if err != nil {
			return all, err
		}
		all.orders = append(all.orders, order)
		all.Add(name, order.SHA256, programs[name].Args)
	}
	return all, nil
}

// namesIn returns the NAME of each NAME=VALUE that a flag gives.
func namesIn(c *cli.Context, flag string) []string {
	var names []string
	for _, value := range c.StringSlice(flag) {
		name, _, _ := strings.Cut(value, "=")
		names = append(names, name)
	}
	return names
}
