// Package integer decides coverability by reasoning on the integer solutions of the state
// equation. Its cost grows with the digits of the counts, and not with the counts.
//
// A run that covers m has firing counts x ≥ 0 with m_init + Cx ≥ m. [Prover.Decide] searches
// those x by branch and bound, on an exact simplex. At each node it solves the linear program:
//
//  1. If that is infeasible, the node is a leaf with Farkas weights (tree.go).
//  2. If the solution needs an empty siphon, or empties a trap, no run has its shape. The
//     search branches on the ways to differ from that shape (siphon.go, conflict.go).
//  3. If the solution is fractional, the search splits on an integer sum of counts, along
//     which the polyhedron is thin (split.go, lattice.go).
//  4. An integer solution is fired, which gives a witness: in bulk (fire.go), by depth-first search
//     if it is short (backtrack.go), or from both of its ends (bidirectional.go, line.go).
//  5. If it sticks, the net is projected on the places that have few tokens at one end. If
//     those show why, the search branches as in step 2 (projection.go, states.go).
//
// If every branch ends in a leaf, the tree is the certificate. Steps 4 and 5 follow Wimmel and
// Wolf in refining a solution that cannot be fired. The method is not complete, so [Prover.Solve]
// also takes backward steps, and puts each predecessor to the prover.
package integer

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/simplex"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Rules is a set of arguments that a tree may use.
type Rules uint8

// The rules.
const (
	Farkas   Rules = 1 << iota // weights that no firing raises, which each other rule includes
	Rounding                   // firing counts are integers
	Siphons                    // an empty siphon stays empty
	Traps                      // a marked trap stays marked
	// Counting extends siphons and traps to places with a few tokens. The solutions that
	// it cannot refute are fired.
	Counting

	AllRules = Rounding | Siphons | Traps | Counting
)

// What the operations cost, in about nanoseconds.
const (
	nodeCost  = 1500 // to visit a node of the tree
	arcCost   = 6    // to look at an arc
	stateCost = 200  // to store a marking of a few places
	scoreCost = 50   // to rate the tokens in a place
	flopCost  = 2
)

// A Prover answers questions about one net, which has no parametric place. It remembers
// the siphons and traps that it has found. It is not safe for concurrent use.
type Prover struct {
	*cost.Meter

	net    *petri.Problem
	rules  Rules
	random *rand.Rand

	arcs     [][]arc // by transition
	touching [][]int // by place: the transitions with an arc there
	size     int64   // places, transitions and arcs
	heaviest int64   // the largest weight of an arc

	// equation has a variable for each firing count, and then one for each place's tokens at the end.
	equation  *simplex.Dictionary
	conflicts []*conflict

	// decideWork is that of the questions that have ended, and backtrackWork all that fireByBacktracking has had.
	decideWork, backtrackWork int64
}

// An arc holds both weights between a transition and a place.
type arc struct {
	place     int
	pre, post int64
}

// A direction is forwards from the start of a run, or backwards from its end.
type direction bool

const forwards, backwards direction = false, true

func (a arc) weights(d direction) (takes, gives int64) {
	if d == backwards {
		return a.post, a.pre
	}
	return a.pre, a.post
}

// New returns a prover that works until the meter says to stop.
func New(p *petri.Problem, rules Rules, meter *cost.Meter) *Prover {
	pr := &Prover{
		net: p, rules: rules, Meter: meter, random: rand.New(rand.NewPCG(1, 2)),
		arcs: make([][]arc, len(p.Transitions)), touching: make([][]int, len(p.Places)),
		size: int64(len(p.Places) + len(p.Transitions)), heaviest: 1,
	}
	rows := make([][]simplex.Term, len(p.Places))
	for i, t := range p.Transitions {
		for _, e := range t.Pre {
			pr.arcs[i] = append(pr.arcs[i], arc{e.Place, e.Tokens, t.Post.At(e.Place)})
		}
		for _, e := range t.Post {
			if t.Pre.At(e.Place) == 0 {
				pr.arcs[i] = append(pr.arcs[i], arc{e.Place, 0, e.Tokens})
			}
		}
		for _, a := range pr.arcs[i] {
			pr.touching[a.place] = append(pr.touching[a.place], i)
			pr.size++
			pr.heaviest = max(pr.heaviest, a.pre, a.post)
			if a.pre != a.post {
				rows[a.place] = append(rows[a.place], simplex.Term{Variable: i, Factor: simplex.Of(a.post - a.pre)})
			}
		}
	}
	pr.equation = simplex.New(len(p.Transitions), meter)
	for place, row := range rows {
		pr.equation.Require(simplex.Of(p.Init.At(place)), row)
	}
	pr.Spend(stateCost * pr.size)
	return pr
}

// An Effort says how hard to try. Each step up from 0 about doubles the work.
type Effort int

// times scales a limit to the effort.
func (e Effort) times(limit int) int { return limit << min(e, 20) }

// grows scales a limit that should grow more slowly than the work.
func (e Effort) grows(limit int) int { return limit * (1 + int(e)) }

// A Result is a run, a fact, or neither if the marking is left open.
type Result struct {
	Coverable bool
	Steps     []proof.Step
	// Fact, if not nil, is a cut or a refutation that excludes the marking.
	Fact *cover.Fact
}

// ErrStopped says that the meter has ended the work.
var ErrStopped = simplex.ErrStopped

// Decide looks for a run that covers m, and for a proof that there is none.
func (pr *Prover) Decide(m petri.Marking, effort Effort) (Result, error) {
	if pr.net.Init.Covers(m) {
		return Result{Coverable: true}, nil
	}
	s := &search{Prover: pr, target: m, effort: effort, nodes: effort.times(firstNodes), openNodes: int(effort)}
	s.workBefore = pr.Work
	t, err := s.refute(s.root())
	pr.decideWork += pr.Work - s.workBefore
	switch {
	case errors.Is(err, errFired):
		return Result{Coverable: true, Steps: s.run}, nil
	case errors.Is(err, errGivenUp) || err == nil && t == nil:
		return Result{}, nil
	case err != nil:
		return Result{}, err
	default:
		return Result{Fact: pr.fact(m, t)}, nil
	}
}

// Most returns the most tokens that the state equation allows in a place, over the rationals, or proof.Omega.
func (pr *Prover) Most(place int) (int64, error) {
	most, err := pr.equation.Maximum(pr.tokens(place), simplex.Of(proof.Omega))
	if err != nil {
		return 0, err
	}
	tokens, _ := most.Floor().Int64() // It is at most Omega.
	return tokens, nil
}

// tokens returns the variable of a place.
func (pr *Prover) tokens(place int) int { return len(pr.net.Transitions) + place }

// fact returns a cut if that says as much as the tree, since a cut needs no version 3.
func (pr *Prover) fact(m petri.Marking, t *tree) *cover.Fact {
	if t.split == nil && t.kind == proof.Farkas {
		if start := cuts.Dot(t.places, pr.net.Init); start < math.MaxInt64 {
			return &cover.Fact{Cut: &proof.Cut{Weights: t.places, Bound: int64(start)}}
		}
	}
	m = slices.Clone(m)
	whole := &proof.Subnet{
		Places: upTo(len(pr.net.Places)), Transitions: upTo(len(pr.net.Transitions)),
		Refutations: []proof.Refutation{{Marking: m, Tree: t.appendNodes(nil, nil)}},
	}
	return &cover.Fact{Uncoverable: m, Subnet: whole}
}

func upTo(n int) []int {
	indexes := make([]int, n)
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}
