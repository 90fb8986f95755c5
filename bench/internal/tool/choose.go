package tool

import (
	"cmp"
	"context"
	_ "embed" // for the shipped tools
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/petri"
)

//go:embed tools.json
var shipped string

const (
	// Compare names the tool that a Choice gives its invariants and references.
	Compare = "compare"
	// SteeredBy starts the name of each tool that Compare becomes, one for each reference.
	SteeredBy = "compare-by-"
	// z3Candidates bounds the workload of compare-z3, as one test of I_C in Z3 may take seconds.
	z3Candidates = 100
)

// A Choice says which tools to run, and what the comparisons among them compare.
type Choice struct {
	// Names may hold "ablation", for auto and for auto without each of its parts. If there
	// are none, they follow from the rest.
	Names []string
	// Own are a user's tools, which replace those of the same name.
	Own []Tool
	// These are for the tool Compare, which also has each plugin that is an invariant.
	Invariants, References []string
	// Solvers, if set, each decide I_S and I_C in a tool with-NAME of their own.
	Solvers []string

	Plugins []Plugin
	// PluginFiles are NAME=PATH, and PluginArgs NAME=WORD.
	PluginFiles, PluginArgs []string
	// Sweep, if set, is NAME=PARAMETER=VALUES.
	Sweep string

	// MaxCandidates, if positive, bounds each comparison that has no bound of its own.
	MaxCandidates int64
	// Judge, if positive, has "exact" judge only a sample of so many candidates. Seed, if set, draws them.
	Judge int64
	Seed  *uint64
}

// defaults returns the tools that there are if none is named.
func (c Choice) defaults() []string {
	if len(c.Own) > 0 {
		return Names(c.Own)
	}
	var names, variants []string
	if len(c.invariants())+len(c.Invariants)+len(c.References) > 0 || c.MaxCandidates > 0 {
		names = append(names, Compare)
	}
	for _, p := range c.Plugins {
		if p.Kind != Invariant {
			variants = append(variants, With+p.Name)
		}
	}
	if len(variants) > 0 {
		names = slices.Concat(names, []string{"icover"}, variants)
	}
	if len(names) == 0 {
		return []string{"auto"}
	}
	return names
}

// Tools returns the tools, each once. An error that is due to the choice alone wraps engine.ErrOptions.
func (c Choice) Tools() ([]Tool, error) {
	if len(c.Names) == 0 {
		c.Names = c.defaults()
	}
	var settings sweep
	err := c.validate()
	if err == nil && c.Sweep != "" {
		if settings, err = parseSweep(c.Sweep); err == nil {
			c, err = settings.apply(c)
		}
	}
	if err != nil {
		return nil, err
	}
	known, err := c.builtin()
	if err != nil {
		return nil, err
	}
	var tools []Tool
	for _, name := range c.Names {
		found, err := c.find(name, slices.Concat(c.Own, known))
		if err != nil {
			return nil, err
		}
		for _, t := range found {
			if !slices.Contains(Names(tools), t.Name) {
				t.Solver = t.FindSolver()
				tools = append(tools, settings.label(c.equip(c.bound(t))))
			}
		}
	}
	return tools, c.checkUse(tools)
}

// bound gives a comparison the bounds on its work, unless it has its own.
func (c Choice) bound(t Tool) Tool {
	if c.MaxCandidates > 0 && t.Compares() && !t.Has("max-candidates") {
		t = t.with("--max-candidates", strconv.FormatInt(c.MaxCandidates, 10))
	}
	if c.Judge > 0 && t.Compares() && t.mentions("exact") && !t.Has("sample") {
		t = t.with("--sample", strconv.FormatInt(c.Judge, 10))
		if c.Seed != nil {
			t = t.with("--seed", strconv.FormatUint(*c.Seed%(1<<63), 10)) // That flag is signed.
		}
	}
	return t
}

func optionsf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", engine.ErrOptions, fmt.Sprintf(format, args...))
}

func (c Choice) validate() error {
	for i, p := range c.Plugins {
		if p.Program == "" {
			return optionsf("give a plugin as NAME=PROGRAM, such as mine=./mine.py")
		}
		if slices.ContainsFunc(c.Plugins[:i], func(other Plugin) bool { return other.Name == p.Name }) {
			return optionsf("the name %q is taken by another plugin", p.Name)
		}
	}
	for _, solver := range c.Solvers {
		if solver != methods.Z3 && solver != methods.LP {
			return optionsf("unknown solver %q; choose from z3, lp", solver)
		}
	}
	return nil
}

// invariants returns the plugins that are invariants, so that the engine can check the names
// in a list. They are never built here.
func (c Choice) invariants() []engine.Invariant {
	var all []engine.Invariant
	for _, p := range c.Plugins {
		if p.Kind == Invariant {
			all = append(all, engine.Invariant{Name: p.Name, Build: func(context.Context, *petri.Problem) (cover.Invariant, error) {
				return nil, errors.ErrUnsupported
			}})
		}
	}
	return all
}

// builtin returns the presets, the ablation, the comparisons, and the shipped entries for other tools.
func (c Choice) builtin() ([]Tool, error) {
	var tools []Tool
	for _, preset := range engine.Presets() {
		tools = append(tools, Tool{Name: preset, Pcover: []string{"check", "--preset", preset}})
	}
	tools = slices.Concat(tools, ablation(), ablationOfBounds())
	plugins := c.invariants()
	invariants := c.compared(plugins)
	// The paper compares on the net after its pre-processing.
	tools = append(tools,
		Tool{Name: Compare, Pcover: []string{"compare", "--reductions", "sign", "--invariants", strings.Join(invariants, ",")}},
		Tool{Name: "compare-published", Pcover: []string{"compare", "--published"}},
		Tool{Name: "compare-z3", Pcover: []string{"compare", "--reductions", "sign", "--invariants", "is-z3,ic-z3", "--reference", "ic-z3",
			"--max-candidates", strconv.FormatInt(cmp.Or(c.MaxCandidates, z3Candidates), 10)}})
	others, err := parse("tools.json", shipped)
	return append(tools, others...), errors.Join(err, engine.CompareOptions{Invariants: invariants, Own: plugins, MaxCandidates: c.MaxCandidates}.Validate())
}

// compared returns the invariants of the tool Compare. Every reference is among them, so
// that all the workloads have the same.
func (c Choice) compared(plugins []engine.Invariant) []string {
	listed := slices.Clone(c.Invariants)
	if len(listed) == 0 {
		listed = []string{"sign", "pairs", "is", "ic"}
	}
	for _, name := range c.References {
		if !slices.Contains(listed, name) {
			listed = append(listed, name)
		}
	}
	// A plugin that no list names goes in front, so that it does not become the reference.
	var unlisted []string
	for _, inv := range plugins {
		if !slices.Contains(strings.Split(strings.Join(listed, "+"), "+"), inv.Name) {
			unlisted = append(unlisted, inv.Name)
		}
	}
	return append(unlisted, listed...)
}

// ablation returns auto without each of its parts in turn.
func ablation() []Tool {
	var tools []Tool
	for _, part := range engine.Parts() {
		if tool := without(part.Name); part.InAuto && !slices.Contains(Names(tools), tool.Name) {
			tools = append(tools, tool)
		}
	}
	return tools
}

// ablationOfBounds returns the tool UpperBounds without each method of the search for bounds in turn.
func ablationOfBounds() []Tool {
	var tools []Tool
	for _, part := range engine.Parts() {
		if part.Kind == "method" {
			tools = append(tools, Tool{Name: "UpperBounds-no-" + part.Name, Pcover: []string{"mcc", "--examination", "UpperBounds", "--without", part.Name}})
		}
	}
	return tools
}

func without(part string) Tool {
	return Tool{Name: "no-" + part, Pcover: []string{"check", "--without", part}}
}

// find returns the tools that a name stands for. Of those known, the first that has it counts.
func (c Choice) find(name string, known []Tool) (tools []Tool, err error) {
	k := slices.Index(Names(known), name)
	varied, isWith := strings.CutPrefix(name, With)
	part, isWithout := strings.CutPrefix(name, "no-")
	switch {
	case name == Compare && len(c.References) > 0:
		for _, reference := range c.References {
			tools = append(tools, Tool{Name: SteeredBy + reference, Pcover: append(slices.Clip(known[k].Pcover), "--reference", reference)})
		}
	case k >= 0:
		tools = known[k : k+1]
	case name == "ablation":
		for _, name := range append([]string{"auto"}, Names(ablation())...) {
			tools = append(tools, known[slices.Index(Names(known), name)])
		}
	case name == "ablation-bounds":
		for _, name := range append([]string{"UpperBounds"}, Names(ablationOfBounds())...) {
			tools = append(tools, known[slices.Index(Names(known), name)])
		}
	case isWithout && engine.Options{Without: []string{part}}.Validate() == nil: // It is a part of an earlier release.
		tools = []Tool{without(part)}
	case isWith:
		tools, err = c.withTools(varied)
	default:
		err = optionsf("unknown tool %q; choose from %s, %sNAME", name, strings.Join(Names(known), ", "), With)
	}
	return tools, err
}

// checkUse refuses what would have no effect, as that is likely to be a mistake.
func (c Choice) checkUse(tools []Tool) error {
	isUsed := func(plugin string) bool {
		return slices.ContainsFunc(tools, func(t Tool) bool { return t.Plugins()[plugin] != "" })
	}
	hasEitherSolver := func(t Tool) bool {
		invariant, isWith := t.PrunesBy()
		return isWith && eitherDecides(invariant)
	}
	switch {
	case len(c.Solvers) > 0 && !slices.ContainsFunc(tools, hasEitherSolver):
		return optionsf("the solvers are for the tools with-NAME that prune by is, ic or ic-int, and none is among the tools")
	case c.Judge > 0 && !slices.ContainsFunc(tools, func(t Tool) bool { return t.Has("sample") }):
		return optionsf("the judge of a sample is the invariant exact, which no comparison has")
	case len(c.Invariants)+len(c.References) > 0 && !slices.Contains(c.Names, Compare):
		return optionsf("the invariants and references are for the tool compare, which is not among the tools")
	case c.MaxCandidates > 0 && !slices.ContainsFunc(tools, Tool.Compares):
		return optionsf("the bound on candidates is for comparisons, and none is among the tools")
	}
	for _, p := range c.Plugins {
		if !isUsed(p.Name) {
			return optionsf("no tool uses the plugin %s: add the tool %s%[1]s, or one of --config that names it, or for an invariant the tool compare", p.Name, With)
		}
	}
	for _, arg := range c.PluginArgs {
		if name, _, found := strings.Cut(arg, "="); !found || !isUsed(name) {
			return optionsf("give a plugin's argument as NAME=WORD, where NAME is that of a plugin in use")
		}
	}
	for _, file := range c.PluginFiles {
		if name, path, _ := strings.Cut(file, "="); path == "" || !isUsed(name) {
			return optionsf("give a plugin's file as NAME=PATH, where NAME is that of a plugin in use")
		}
	}
	return nil
}
