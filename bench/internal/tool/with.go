package tool

import (
	"slices"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/methods"
)

// This file is for the tools with-NAME. Each is the paper's ICover with one part changed.

// With starts the name of such a tool. The name of the part follows, and then perhaps ":" and a solver.
const With = "with-"

// searchBy returns the flags of the paper's search, with I_S and I_C decided by the solver.
// The paper's presets always ask Z3, so for the LP the search is put together from its parts.
func searchBy(solver, invariant string) []string {
	if solver == methods.LP {
		return []string{"check", "--preset", "backward", "--reductions", "sign", "--invariants", invariant}
	}
	return []string{"check", "--preset", "icover", "--invariants", invariant}
}

// cutSolver splits a name such as "is:lp".
func cutSolver(name string) (part, solver string) {
	for _, solver := range []string{methods.Z3, methods.LP} {
		if part, found := strings.CutSuffix(name, ":"+solver); found {
			return part, solver
		}
	}
	return name, ""
}

// eitherDecides reports whether the invariant, or a part of it, is one that has two solvers.
func eitherDecides(invariant string) bool {
	return slices.ContainsFunc(strings.Split(invariant, "+"), func(part string) bool {
		return part == "is" || part == "ic" || part == "ic-int"
	})
}

// withTools returns the tools for what follows "with-": one for each solver, where that makes a difference.
func (c Choice) withTools(name string) ([]Tool, error) {
	for _, p := range c.Plugins {
		if p.Name == name && p.Kind != Invariant {
			return []Tool{Tool{Name: With + name, Pcover: []string{"check", "--preset", "icover"}}.withPlugin(p)}, nil
		}
	}
	invariant, solver := cutSolver(name)
	if invariant != "none" {
		if _, err := engine.Describe(invariant, c.invariants()...); err != nil {
			return nil, err
		}
	}
	if solver != "" || len(c.Solvers) == 0 || !eitherDecides(invariant) {
		return []Tool{{Name: With + name, Pcover: searchBy(solver, invariant)}}, nil
	}
	var tools []Tool
	for _, solver := range c.Solvers {
		tools = append(tools, Tool{Name: With + invariant + ":" + solver, Pcover: searchBy(solver, invariant)})
	}
	return tools, nil
}

// Varies returns the part in which a tool with-NAME differs from ICover. For other tools the kind is "".
func (t Tool) Varies() (kind Kind, name string) {
	name, isWith := strings.CutPrefix(t.Name, With)
	invariant, solver := cutSolver(name)
	preset := Tool{Pcover: searchBy(solver, invariant)}.Values("preset")
	if !isWith || !slices.Equal(t.Values("preset"), preset) {
		return "", ""
	}
	if slices.Equal(t.Values("invariants"), []string{invariant}) {
		return Invariant, invariant
	}
	for _, kind := range []Kind{Reduction, Order} {
		if plugins := ParsePlugins(kind, t.Values(kind.flag())); len(plugins) == 1 && plugins[0].Name == name {
			return kind, name
		}
	}
	return "", ""
}

// PrunesBy returns the invariant of a tool with-NAME.
func (t Tool) PrunesBy() (invariant string, isWith bool) {
	kind, name := t.Varies()
	return name, kind == Invariant
}

// FindSolver returns the value for the field Solver, which follows from the flags.
func (t Tool) FindSolver() string {
	if len(t.Pcover) == 0 || t.Pcover[0] != "check" {
		return ""
	}
	either, invariants := methods.LP, []string{"lp"}
	switch append(t.Values("preset"), "auto")[0] {
	case "qcover", "qcover-pp", "icover":
		either, invariants = methods.Z3, []string{"is"}
	case "backward":
		invariants = nil
	}
	if t.Has("invariants") {
		invariants = words().FindAllString(strings.Join(t.Values("invariants"), ","), -1)
	}
	var solvers []string
	without := strings.Split(strings.Join(t.Values("without"), ","), ",")
	for _, name := range invariants {
		switch {
		case slices.Contains(without, name):
		case eitherDecides(name):
			solvers = append(solvers, either)
		case name == "lp":
			solvers = append(solvers, methods.LP)
		case slices.Contains([]string{"is-z3", "is-int", "traps", "ic-z3", "ic-poly"}, name):
			solvers = append(solvers, methods.Z3)
		}
	}
	slices.Sort(solvers)
	slices.Reverse(solvers)
	return strings.Join(slices.Compact(solvers), "+")
}
