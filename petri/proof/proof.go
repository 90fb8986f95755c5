// Package proof defines the evidence for a verdict, and checks it. docs/proofs.md
// specifies the conditions, and the format that Read and Write use.
//
// Beside the reader of the net, the checker is all that a user has to trust. That is
// every file of this folder but stored.go. It uses exact integers and no solver, and it
// imports only petri, petri/transfer and the standard library. It has its own arithmetic
// and its own data structures, so that a fault in the search cannot hide itself.
//
// Its indexes make it fast. To learn what it checks, read internal/reference, which has
// none, and which the tests hold it against.
package proof

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/pcover/pcover/petri"
)

// MaxDepth is the deepest nesting of steps that is accepted.
const MaxDepth = 32

// Omega stands for any number of tokens, in a Cover, a Clover and a Bound.
const Omega = math.MaxInt64

// A Proof holds exactly one kind of evidence.
type Proof struct {
	Witness     *Witness     // a target is coverable
	Certificate *Certificate // no target is coverable
	Pumping     *Pumping     // a place is unbounded
	Analysis    *Analysis    // bounds of places, and which transitions are dead
	Clover      *Clover      // the minimal coverability set
}

// A Witness is a run that covers a target.
type Witness struct {
	// Initial gives the start of each parametric place that needs more
	// tokens than its least value.
	Initial petri.Marking
	Steps   []Step
	// Target is the target that the last marking covers.
	Target petri.Marking
	// Choices are for a net with transfers.
	Choices []Choice
}

// A Step fires one transition, or repeats a sequence, a number of times.
type Step struct {
	Transition int    // used only if Body is empty
	Body       []Step // the sequence to repeat
	// Times is at least 1. In a Pumping it may be Pump.
	Times int64
}

// Pump is the Times of a step that is repeated as often as wanted.
const Pump = -1

// A Pumping shows that Place can hold any number of tokens. It is a run in
// which some outermost steps are pumped: such a step takes nothing from any
// place that is still finite, so each place it adds to can be made as large as
// wanted.
type Pumping struct {
	Steps []Step
	Place int
	// Initial is as in a Witness. It is never needed, but must be a possible start.
	Initial petri.Marking
}

// A Certificate is an inductive invariant that holds no target. It lists what
// the invariant excludes: every marking above a member of Basis, every marking
// that breaks a cut, and every marking outside a cover. It may rest on refutations,
// which exclude every marking above theirs and have proofs of their own.
type Certificate struct {
	Basis   []petri.Marking
	Cuts    []Cut
	Covers  []Cover
	Subnets []Subnet
}

// A Cut is the inequality Weights·m ≤ Bound.
type Cut struct {
	Weights petri.Marking
	Bound   int64
}

// Verdict returns the word for what the proof claims.
func (p *Proof) Verdict() string {
	switch {
	case p.Witness != nil:
		return "coverable"
	case p.Pumping != nil:
		return "unbounded"
	case p.Analysis != nil:
		return "analysis"
	case p.Clover != nil:
		return "clover"
	default:
		return "uncoverable"
	}
}

// Check returns nil if the proof establishes its verdict for the problem.
// Otherwise the error names the marking, transition or cut at fault.
func Check(ctx context.Context, problem *petri.Problem, p *Proof) error {
	if err := problem.Validate(); err != nil {
		return fmt.Errorf("the problem is malformed: %w", err)
	}
	switch *p {
	case Proof{}:
	case Proof{Witness: p.Witness}:
		return checkWitness(ctx, problem, p.Witness)
	case Proof{Certificate: p.Certificate}:
		_, err := checkCertificate(ctx, problem, p.Certificate)
		return err
	case Proof{Pumping: p.Pumping}:
		return checkPumping(ctx, problem, p.Pumping)
	case Proof{Analysis: p.Analysis}:
		return checkAnalysis(ctx, problem, p.Analysis)
	case Proof{Clover: p.Clover}:
		return checkClover(ctx, problem, p.Clover)
	}
	return errors.New("a proof holds exactly one kind of evidence")
}
