package engine

import (
	"slices"

	"github.com/pcover/pcover/cover/engine/internal/catalog"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/smt"
)

// An InvariantInfo describes an invariant that the options can name.
type InvariantInfo struct {
	Name        string
	Description string

	_ func() // Fields may be added, so it is not comparable.
}

// Invariants returns the invariants that are built in.
func Invariants() []InvariantInfo {
	var infos []InvariantInfo
	for _, inv := range (catalog.Registry{}).Invariants() {
		infos = append(infos, InvariantInfo{Name: inv.Name, Description: inv.Description})
	}
	return infos
}

// Presets returns the names of the presets.
func Presets() []string {
	var names []string
	for _, preset := range catalog.Presets() {
		names = append(names, preset.Name)
	}
	return names
}

// Techniques returns the parts of the order "portfolio" that Without can name.
func Techniques() []string { return catalog.Choice{Order: catalog.Portfolio}.Switchable() }

// A Part is something that the options can name.
type Part struct {
	// Kind is "preset", "reduction", "invariant", "order", "technique" or "method". A method
	// takes turns in the search for bounds. A name can be of several kinds.
	Kind, Name, Description string
	// InAuto says that Without can switch it off in the default preset.
	InAuto bool
}

// Parts returns all that the options can name, for help and for ablations.
func Parts() []Part {
	var parts []Part
	auto := catalog.Presets()[0]
	add := func(kind, name, description string, inAuto bool) {
		parts = append(parts, Part{kind, name, description, inAuto})
	}
	for _, p := range catalog.Presets() {
		add("preset", p.Name, p.Description, false)
	}
	for _, r := range catalog.Reductions() {
		add("reduction", r.Name, r.Description, slices.Contains(auto.Reductions, r.Name))
	}
	for _, inv := range (catalog.Registry{}).Invariants() {
		add("invariant", inv.Name, inv.Description, slices.Contains(auto.Invariants, inv.Name))
	}
	add("order", catalog.Rounds, "the paper's search, breadth first", false)
	add("order", catalog.Portfolio, "all the techniques, in turns", false)
	for _, t := range solver.Techniques() {
		if t.Complete {
			add("order", t.Name, t.Description, false)
		}
		if t.InPortfolio() {
			add("technique", t.Name, t.Description, true)
		}
		if t.InSurvey() {
			add("method", t.Name, t.Description, false)
		}
	}
	return parts
}

// SolverVersions returns the versions of the Z3 and CLP libraries. It loads them,
// and says "missing" for one that is not there.
func SolverVersions() (z3, coinCLP string) { return smt.Z3Version(), clp.Version() }
