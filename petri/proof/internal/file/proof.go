// Package file reads and writes proofs as JSON, in the format of docs/proofs.md.
//
// A user need not trust it. Whatever it makes of a file goes to the checker, and a
// verdict is given only for what has passed there.
//
// Package proof imports this one, so it has records of its own. They know places and
// transitions by index, and mean what the types of the same names mean there.
package file

import (
	"iter"
	"math"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// These are as in package proof.
const (
	MaxDepth = 32
	Omega    = math.MaxInt64
	Pump     = -1
)

// A Proof has the fields of every verdict. Those that its own has no use for are empty.
type Proof struct {
	Verdict string

	Initial, Target petri.Marking
	Steps           []Step
	Choices         []Choice
	Place           int

	Basis   []petri.Marking
	Cuts    []Cut
	Covers  []Cover
	Subnets []Subnet

	Bounds     []Bound
	Fire, Dead []int
	Clover     []petri.Marking
	Runs       []Run
}

// A Step is an item of "steps" or "repeat".
type Step struct {
	Transition int
	Body       []Step
	Times      int64
}

// A Choice is an item of "choices".
type Choice struct {
	Step int
	transfer.Send
}

// A Cut is an item of "cuts".
type Cut struct {
	Weights petri.Marking
	Bound   int64
}

// A Cover is an item of "covers".
type Cover struct {
	Places   []int
	Markings []petri.Marking
}

// A Bound is a member of "bounds".
type Bound struct {
	Place        int
	Lower, Upper int64
}

// A Run is an item of "runs".
type Run struct {
	From  int
	Steps []Step
}

// A Subnet is an item of "subnets".
type Subnet struct {
	Places, Transitions []int
	Refutations         []Refutation
}

// A Refutation is an item of "refutations". Its nodes come one at a time: they are short
// in a file, so a second copy of them would take many times its size.
type Refutation struct {
	Marking petri.Marking
	Nodes   int
	Tree    iter.Seq[Node]
}

// A Node is an item of "tree".
type Node struct {
	// Kind is "farkas", "siphon" or "trap" for a leaf, and "" for a split.
	Kind    string
	Places  petri.Marking
	Factors []int64

	Firings, Tokens []Term
	Most            int64
}

// A Term is a member of "firings" or "tokens".
type Term struct {
	Index  int
	Factor int64
}
