package exactlp

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/petri"
)

// A search for integers makes so many attempts, each of so many LPs.
const maxAttempts, maxRepairs = 30, 100

// A dive is a node of a diving heuristic: a depth-first search that rounds the LP's solution
// step by step. It looks for integer firing counts whose support is a firing set both ways.
// If the LP fires t half a time, say, it forces one firing of t and solves for the rest. If
// that fails, it bans t. It may miss a solution, and then the exact solver is asked.
//
// A dive is passed by value, and a branch clones what it changes, so backtracking undoes nothing.
type dive struct {
	*attempt
	support
	// lower is the right-hand side of Cx ≥ lower, by place: wanted, less m_init, less the effect
	// of the forced firings. If 5 tokens are wanted, the start has 1 and a forced firing adds 3,
	// then it is 1. It is negative where there are tokens to spare.
	lower  []int64
	wanted []int64 // by place: the tokens that the last marking must have
	forced []bool  // by step: whether a firing of it is already counted in lower
}

// An attempt holds what all the nodes of a dive share.
type attempt struct {
	*program
	left   int        // LPs
	random *rand.Rand // nil for the first, which always takes the shortest repair
	ctx    context.Context
	// used and final are the support and the last marking that it has found.
	used  []int
	final petri.Marking
}

// findIntegers looks for an integer solution that covers m within u, and adds its last marking
// to those known to be inside. It returns errNoHint if it finds none.
//
// It tries the raised marking first, whose solution would answer for many markings, until that
// has once not served in u. Next it forces the steps of the last solution, which mostly need no
// repair. Then it dives from scratch, with random choices in all dives but the first.
func (c *Invariant) findIntegers(ctx context.Context, u *support, m, raised petri.Marking) error {
	a := &attempt{program: c.program, ctx: ctx}
	try := func(m petri.Marking, forced []int, repairs int) bool {
		d := dive{
			attempt: a,
			support: *u,
			lower:   c.program.lack(m, 1),
			wanted:  make([]int64, len(u.ends)),
			forced:  make([]bool, len(u.fires)),
		}
		for _, e := range m {
			d.wanted[e.Place] = e.Tokens
		}
		a.left = repairs
		return d.forcing(forced, nil).succeeds()
	}
	found := !u.unraised && len(raised) > len(m) && try(raised, nil, 3*maxRepairs)
	u.unraised = !found
	if !found && len(u.served) > 0 {
		found = try(m, u.served, maxRepairs/10)
	}
	for i := 0; i < c.attempts && !found; i++ {
		found = try(m, nil, maxRepairs)
		a.random = rand.New(rand.NewPCG(uint64(i), 1))
	}
	if !found {
		return errNoHint
	}
	u.served = a.used
	c.inside.Add(a.final)
	return nil
}

// succeeds reports whether this node or one below it has a solution, which it leaves in the
// attempt. It solves the LP, and branches on a fractional count. If all counts are integers, it
// checks that the steps are a firing set from the start and, reversed, from the last marking.
func (d dive) succeeds() bool {
	d.left--
	if d.left < 0 || d.ctx.Err() != nil {
		return false
	}
	s := d.solve(&d.support, d.lower)
	if s.Status != clp.Optimal {
		return false
	}
	if j := d.mostNearlyWhole(s.Primal); j >= 0 {
		step := []int{d.stepOf(j)}
		return d.forcing(step, nil).succeeds() || d.banning(step).succeeds()
	}
	used, final, covers := d.outcome(s.Primal)
	if !covers {
		return false
	}
	ends := make([]bool, len(final))
	for place, tokens := range final {
		ends[place] = tokens > 0
	}
	for way, marked := range [][]bool{forward: d.atStart(), backward: ends} {
		now := d.firingSet(direction(way), used, marked)
		if stuck := indexes(used, now.Fired); len(stuck) > 0 {
			return d.repairs(direction(way), stuck, now)
		}
	}
	d.used = indexes(used, nil)
	d.final = petri.Dense(final...)
	return true
}

// repairs branches on a solution whose stuck steps never become enabled. Say that t only reads
// a place that nothing in the solution marks, which the state inequation cannot see. One branch
// forces a step that marks the place, and the other bans t. It reports whether either succeeds.
func (d dive) repairs(way direction, stuck []int, now explore.FiringSet) bool {
	reach := func() bool {
		steps, places := d.wayIn(way, stuck, now)
		return len(steps)+len(places) > 0 && d.forcing(steps, places).succeeds()
	}
	avoid := func() bool {
		free := slices.DeleteFunc(slices.Clone(stuck), func(t int) bool { return d.forced[t] })
		return len(free) > 0 && d.banning(free).succeeds()
	}
	if d.oneIn(3) {
		reach, avoid = avoid, reach
	}
	return reach() || avoid()
}

// oneIn is true with probability 1/n, and never while the attempt makes no random choices.
func (a *attempt) oneIn(n int) bool { return a.random != nil && a.random.IntN(n) == 0 }

// mostNearlyWhole chooses the column to branch on: the allowed one with the largest fractional
// part, which rounding up changes least. Of the counts 2.5, 0.9 and 3 it takes 0.9. It returns
// -1 if all are integers, up to rounding error.
func (d dive) mostNearlyWhole(x []float64) int {
	best, largest := -1, 1e-6
	for j, v := range x {
		if fraction := v - math.Floor(v+1e-6); fraction > largest && d.columns[j] {
			best, largest = j, fraction
		}
	}
	return best
}

// forcing returns the branch that fires each step once more, and wants one more token in each place.
func (d dive) forcing(steps, places []int) dive {
	d.forced = slices.Clone(d.forced)
	d.lower = slices.Clone(d.lower)
	d.wanted = slices.Clone(d.wanted)
	for _, t := range steps {
		d.forced[t] = true
		d.take(d.lower, d.column[t], 1)
	}
	for _, place := range places {
		d.lower[place]++
		d.wanted[place]++
	}
	return d
}

// banning returns the branch that fires the steps, and those with the same Δ, no more than is forced.
func (d dive) banning(steps []int) dive {
	d.fires, d.columns = slices.Clone(d.fires), slices.Clone(d.columns)
	for _, t := range steps {
		d.columns[d.column[t]] = false
		for _, other := range d.members[d.column[t]] {
			d.fires[other] = d.forced[other]
		}
	}
	return d
}

// stepOf chooses the step that fires for a column: one that fires anyway, if any.
func (d dive) stepOf(column int) int {
	members := d.members[column]
	if i := slices.IndexFunc(members, func(t int) bool { return d.forced[t] }); i >= 0 {
		return members[i]
	}
	return members[slices.IndexFunc(members, func(t int) bool { return d.fires[t] })]
}

// outcome works out what the forced firings and the LP's counts x, rounded, do together. It
// returns which steps fire, the tokens that each place has in the end, and whether those are at
// least the wanted ones. It computes in integers, so an error of CLP cannot make covers true.
func (d dive) outcome(x []float64) (used []bool, final []int64, covers bool) {
	used = slices.Clone(d.forced)
	lacking := slices.Clone(d.lower)
	for j, v := range x {
		times := math.Round(v)
		if d.columns[j] && times > 0 && times < maxCount {
			used[d.stepOf(j)] = true
			d.take(lacking, j, int64(times))
		}
	}
	// A negative lack is a surplus over what is wanted.
	final = make([]int64, len(lacking))
	for place, n := range lacking {
		final[place] = d.wanted[place] - n
	}
	return used, final, slices.Max(lacking) <= 0
}

// wayIn returns steps to force, so that one of the stuck steps can fire. It lets all allowed steps
// fire, and traces each missing input back to the step that first marked it. If t needs p, and s
// marks p from what is marked now, the way in to t is s. In the reversed net a way may also begin
// at places that must then end marked. It takes the shortest of the ways that it traces, though
// a random attempt may take another, or only one step.
func (d dive) wayIn(way direction, stuck []int, now explore.FiringSet) (steps, places []int) {
	wider := d.firingSet(way, d.fires, now.Marked)
	if way == backward && !slices.ContainsFunc(stuck, func(t int) bool { return wider.Fired[t] }) {
		wider = d.firingSet(way, d.fires, d.ends)
	}
	found := false
	for _, t := range stuck {
		if !wider.Fired[t] {
			continue
		}
		s, p := d.traceBack(way, t, now, wider)
		if !found || len(s)+len(p) < len(steps)+len(places) || d.oneIn(4) {
			steps, places = s, p
			found = true
		}
	}
	steps = slices.DeleteFunc(steps, func(t int) bool { return d.forced[t] })
	if len(steps) > 0 && d.oneIn(2) {
		return steps[:1], nil
	}
	return steps, places
}

// traceBack returns what t depends on in the wider firing set, beyond what is marked now: the
// steps that mark its inputs, theirs in turn, and the places that the wider set started with.
func (d dive) traceBack(way direction, t int, now, wider explore.FiringSet) (steps, places []int) {
	var need func(t int)
	need = func(t int) {
		for _, e := range d.nets[way].Transitions[t].Pre {
			by := wider.By[e.Place]
			if now.Marked[e.Place] || slices.Contains(steps, by) || slices.Contains(places, e.Place) {
				continue
			}
			if by < 0 {
				places = append(places, e.Place)
				continue
			}
			steps = append(steps, by)
			need(by)
		}
	}
	need(t)
	return steps, places
}

// indexes lists what is in one set and not in another, which may be nil.
func indexes(in, notIn []bool) []int {
	var list []int
	for i := range in {
		if in[i] && (notIn == nil || !notIn[i]) {
			list = append(list, i)
		}
	}
	return list
}
