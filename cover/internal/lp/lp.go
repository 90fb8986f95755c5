// Package lp is the state inequation as a linear program: minimise Σλ with
// m_init + Cλ ≥ m and λ ≥ 0, where C is the incidence matrix.
//
// [New] gives C to CLP once. Each marking changes only the right-hand side, so CLP starts
// from its last basis. If the LP is feasible, its solution and its duals guide a search.
// If not, CLP gives a Farkas ray, which ray.go rounds to integer weights y. They make a cut
// y·m ≤ y·m_init, which is checked in exact arithmetic. Only such a cut prunes a marking, so
// floating point never does.
package lp

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// CLP is not given numbers past these, where it loses whole tokens. Larger counts are
// given in a larger unit.
const (
	maxWeight = 1 << 32
	maxTokens = 1 << 44
)

// A Status is what is known of a marking.
type Status int

// The outcomes of Solve.
const (
	Feasible   Status = iota // as far as floating point can tell
	Refuted                  // by a cut
	Unfinished               // Solve may be called again to go on
	Undecided
)

// A Result is valid until the next Solve.
type Result struct {
	Status Status
	Cut    proof.Cut // if Refuted
	// If Feasible, Lambda has an optimal count for each column, and Price has
	// the cost of one more token in each place.
	Lambda, Price []float64
	// Rough says that counts were too large to be told apart, so Feasible means little.
	Rough bool
}

// A Program is the LP of one net. It is not safe for concurrent use.
type Program struct {
	// Columns lists the transitions of each column. They have the same Δ.
	Columns [][]int

	meter     *cost.Meter
	problem   *petri.Problem
	producers [][]int
	solver    *clp.Solver // nil if the net has no column, or numbers that are too large
	entries   int
	start     petri.Marking // in place of m_init
	asked     petri.Marking
	unit      float64 // in which CLP counts tokens
}

// New builds the LP in a helper process. The caller must close it.
func New(ctx context.Context, p *petri.Problem, helper *clp.Helper, meter *cost.Meter) (*Program, error) {
	deltas, members := Columns(p)
	prog := &Program{Columns: members, meter: meter, problem: p, producers: p.Producers(), start: p.Init, unit: 1}
	a, largest := Matrix(deltas)
	if largest > maxWeight || len(deltas) == 0 {
		return prog, nil
	}
	costs, lower := slices.Repeat([]float64{1}, len(prog.Columns)), make([]float64, len(p.Places))
	for place := range lower {
		lower[place] = prog.lower(place, nil)
	}
	var err error
	prog.solver, err = helper.New(ctx, a, costs, lower)
	prog.entries = len(a.Values)
	prog.meter.Work += cost.LoadLP + cost.Alloc*int64(prog.entries)
	return prog, err
}

// Columns returns the different Δ of the transitions that add a token, and the transitions of
// each. The row of a parametric place stays empty, since nothing constrains it.
func Columns(p *petri.Problem) (deltas [][]petri.Change, members [][]int) {
	seen := map[string]int{}
	var key []byte
	for t := range p.Transitions {
		delta := slices.DeleteFunc(p.Transitions[t].Delta(), func(c petri.Change) bool { return p.IsParametric(c.Place) })
		if !slices.ContainsFunc(delta, func(c petri.Change) bool { return c.By > 0 }) {
			continue
		}
		key = key[:0]
		for _, c := range delta {
			key = binary.AppendVarint(binary.AppendVarint(key, int64(c.Place)), c.By)
		}
		j, known := seen[string(key)]
		if !known {
			j = len(deltas)
			deltas = append(deltas, delta)
			members = append(members, nil)
			seen[string(key)] = j
		}
		members[j] = append(members[j], t)
	}
	return deltas, members
}

// Matrix returns the columns as CLP takes them, and the largest size of an entry.
func Matrix(deltas [][]petri.Change) (a clp.Matrix, largest int64) {
	a.Starts = []int32{0}
	for _, delta := range deltas {
		for _, c := range delta {
			a.Rows = append(a.Rows, int32(c.Place))
			a.Values = append(a.Values, float64(c.By))
			largest = max(largest, c.By, -c.By)
		}
		a.Starts = append(a.Starts, int32(len(a.Rows)))
	}
	return a, largest
}

// unitFor returns a power of two in which what start lacks of m is not too large.
func (prog *Program) unitFor(start, m petri.Marking) float64 {
	unit := 1.0
	for _, e := range m {
		for !prog.problem.IsParametric(e.Place) && float64(e.Tokens-start.At(e.Place)) > unit*maxTokens {
			unit *= 2
		}
	}
	return unit
}

// lower returns the bound of a place's row when m is to be covered.
func (prog *Program) lower(place int, m petri.Marking) float64 {
	if prog.problem.IsParametric(place) {
		return 0
	}
	return max(float64(m.At(place)-prog.start.At(place))/prog.unit, -16*maxTokens)
}

// Close frees CLP's memory.
func (prog *Program) Close() {
	if prog.solver != nil {
		prog.solver.Close()
	}
}

// Solve asks whether m is in I_S, and spends at most the given number of pivots.
func (prog *Program) Solve(m petri.Marking, pivots int) Result {
	return prog.SolveFrom(prog.problem.Init, m, pivots)
}

// SolveFrom is Solve with another marking in place of m_init. It refutes only
// what a cut refutes from m_init too. It keeps start, but not m.
func (prog *Program) SolveFrom(start, m petri.Marking, pivots int) Result {
	// CLP gives no ray for a row without entries, so these are settled here.
	for _, e := range m {
		if len(prog.producers[e.Place]) == 0 && !prog.problem.StartsAbove(petri.Marking{e}) {
			one := petri.Marking{{Place: e.Place, Tokens: 1}}
			return Result{Status: Refuted, Cut: proof.Cut{Weights: one, Bound: prog.problem.Init.At(e.Place)}}
		}
	}
	if prog.solver == nil {
		return Result{Status: Undecided}
	}
	prog.setBounds(start, m)
	s := prog.solver.Solve(pivots)
	size := int64(len(prog.problem.Places) + len(prog.Columns))
	prog.meter.Work += cost.SolveLP + cost.Push*size + cost.Arc*int64(prog.entries) + int64(s.Iterations)*(cost.Pivot+2*cost.Word*size)
	switch s.Status {
	case clp.Optimal:
		for j := 0; j < len(s.Primal) && prog.unit > 1; j++ {
			s.Primal[j] *= prog.unit // CLP has counted in the larger unit.
		}
		return Result{Status: Feasible, Lambda: s.Primal, Price: s.Dual, Rough: prog.unit > 1}
	case clp.Unfinished:
		return Result{Status: Unfinished}
	case clp.Infeasible:
		if cut, ok := prog.exactCut(s.Ray, m); ok {
			return Result{Status: Refuted, Cut: cut}
		}
	case clp.Failed:
	}
	return Result{Status: Undecided}
}

// setBounds gives CLP the right-hand side m − start. It sets the rows of the last marking and of
// this one and, if the start or the unit has changed, those of the old and the new start.
func (prog *Program) setBounds(start, m petri.Marking) {
	changed := []petri.Marking{prog.asked, m}
	unit := prog.unitFor(start, m)
	if unit != prog.unit || !slices.Equal(start, prog.start) {
		changed = append(changed, prog.start, start)
	}
	prog.start, prog.unit = start, unit
	for _, places := range changed {
		for _, e := range places {
			prog.solver.SetLower(e.Place, prog.lower(e.Place, m))
		}
	}
	prog.asked = append(prog.asked[:0], m...)
}
