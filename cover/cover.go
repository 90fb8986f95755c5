// Package cover is the paper's algorithm: a backward search for coverability,
// pruned by a downward-closed invariant.
//
// The search keeps a basis B of markings from which a target can be covered.
// Each round takes their covering predecessors N, keeps the part P that lies in
// the [Invariant] I, and adds it to B. It ends when an initial marking is above
// B, or when nothing is left to add. [Search] is that loop.
//
// Most programs want Solve in package engine, which chooses the invariants,
// reduces the net first and checks the answer.
package cover

import (
	"context"
	"errors"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// An Invariant is a downward-closed set that contains every reachable marking.
// One that holds resources also implements io.Closer.
type Invariant interface {
	// Contains reports whether m is in the set. It may return ErrUndecided.
	// It must not keep m, and it should return soon after ctx ends.
	Contains(ctx context.Context, m petri.Marking) (bool, error)
}

// ErrUndecided is a solver's "unknown". A search keeps such a marking.
var ErrUndecided = errors.New("membership is undecided")

// Keeps reports whether a search must keep m, which it must unless the
// invariant is certain that m is outside.
func Keeps(ctx context.Context, inv Invariant, m petri.Marking) (bool, error) {
	if ctx.Err() != nil {
		return false, context.Cause(ctx)
	}
	in, err := inv.Contains(ctx, m)
	if errors.Is(err, ErrUndecided) {
		return true, nil
	}
	return in, err
}

// An Intersection of invariants is an invariant. It asks them in order. The
// empty one contains every marking, and gives the classical backward search.
type Intersection []Invariant

// Contains implements Invariant.
func (all Intersection) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	for _, inv := range all {
		if in, err := Keeps(ctx, inv, m); !in || err != nil {
			return false, err
		}
	}
	return true, nil
}

// An Explainer gives reasons that can go into a certificate. An invariant that
// implements it makes the answer "uncoverable" checkable.
type Explainer interface {
	// Explain returns a fact that excludes m, if it has one. It must then also
	// explain what the fact relies on: each covering predecessor of a
	// marking, and the guard of each transition that increases a cut.
	Explain(ctx context.Context, m petri.Marking) (Fact, bool)
}

// A Commenter says in words why it has excluded a marking. That is for people, and nothing
// checks it.
type Commenter interface {
	// Why is called just after Contains has excluded m. For any other marking it may return "".
	Why(m petri.Marking) string
}

// A Fact is a cut that holds in every reachable marking or, if Cut is nil, a
// marking that cannot be covered.
type Fact struct {
	Uncoverable petri.Marking
	Cut         *proof.Cut
	// Subnet, if not nil, holds just the refutation of Uncoverable. That fact does not rely
	// on its predecessors, but on the guards of the transitions that the subnet is missing.
	Subnet *proof.Subnet
}

// An Answer is the end of a search.
type Answer struct {
	Coverable bool
	// Steps, if Coverable, is a run that covers the target with index Target.
	// It may have pumped steps.
	Steps  []proof.Step
	Target int
	// Path, if the search has its own Predecessors, holds a marking for each step. From
	// it, that step and those after it can cover the target.
	Path []petri.Marking
	// Basis, if not Coverable, explains the markings that the search kept.
	Basis Explainer
	// Cover, if not nil, is closed under firing and excludes the targets.
	Cover *proof.Cover
}

// Counters measure a search. They do not depend on the clock.
type Counters struct {
	Rounds    int64 `json:"rounds"`    // passes of the main loop
	Generated int64 `json:"generated"` // predecessors computed
	Tested    int64 `json:"tested"`    // markings put to the invariant, targets included
	Pruned    int64 `json:"pruned"`    // those of them that were outside it
	Basis     int64 `json:"basis"`     // markings in B
	LPs       int64 `json:"lps"`       // linear programs solved by CLP
	Cuts      int64 `json:"cuts"`      // cuts stored
	Forward   int64 `json:"forward"`   // markings reached by forward searches
}
