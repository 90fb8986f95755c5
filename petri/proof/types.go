package proof

import "github.com/pcover/pcover/petri/proof/internal/checker"

// The types are declared beside the code that checks them, where each field has its comment.

const (
	// MaxDepth is the deepest nesting of steps that is accepted.
	MaxDepth = checker.MaxDepth
	// Omega stands for any number of tokens, in a Cover, a Clover and a Bound.
	Omega = checker.Omega
	// Pump is the Times of a step that is repeated as often as wanted.
	Pump = checker.Pump
)

// A Proof holds exactly one of a Witness, a Certificate, a Pumping, an Analysis and a
// Clover, in the field of that name. Its method Verdict gives the word for its claim.
type Proof = checker.Proof

// These show what can happen.
type (
	// A Witness is a run of Steps that covers its Target. Initial gives the start of each
	// parametric place that needs more than its least, and Choices are for transfers.
	Witness = checker.Witness
	// A Step fires a Transition, or repeats the steps of its Body, a number of Times.
	Step = checker.Step
	// A Choice says where some Tokens go, From a place To a marking, in one Step of a witness.
	Choice = checker.Choice
	// A Pumping shows that a Place can hold any number of tokens, by Steps of which some
	// have Pump for their Times.
	Pumping = checker.Pumping
	// A Run is a branch in a tree of pumping sequences. Its Steps go on From another run.
	Run = checker.Run
)

// These show what cannot happen.
type (
	// A Certificate is an inductive invariant that holds no target. It excludes the markings
	// that are above one of its Basis, break one of its Cuts, are outside one of its
	// Covers, or are refuted in one of its Subnets.
	Certificate = checker.Certificate
	// A Cut is the inequality Weights·m ≤ Bound.
	Cut = checker.Cut
	// A Cover says that on its Places, each reachable marking is below one of its Markings.
	Cover = checker.Cover
	// A Subnet is some Places and Transitions, with Refutations of markings that they cannot cover.
	Subnet = checker.Subnet
	// A Refutation is a branch-and-cut proof that no run covers its Marking. Its Tree is in preorder.
	Refutation = checker.Refutation
	// A Node of a tree is either a Split or a Leaf.
	Node = checker.Node
	// A Split compares a sum of Firings and of Tokens at the end of a run with Most.
	Split = checker.Split
	// A Term is a Factor times the count of the transition or place with an Index.
	Term = checker.Term
	// A Case is one side of a Split: at most, or Above.
	Case = checker.Case
	// A Leaf gives the reason why no run meets all the cases on the way to it: a Kind,
	// Places, and Factors for those cases.
	Leaf = checker.Leaf
	// A LeafKind is a kind of reason.
	LeafKind = checker.LeafKind
)

// The kinds of leaf.
const (
	Farkas = checker.Farkas // a weighted sum of the inequalities has no solution
	Siphon = checker.Siphon // some places do not let a run get under way
	Trap   = checker.Trap   // some places do not let a run end as it must
)

// These are about a whole net.
type (
	// An Analysis claims Bounds of places, and which transitions can Fire or are Dead. Its
	// Runs show what can happen, and its Certificate what cannot.
	Analysis = checker.Analysis
	// A Bound says that a Place reaches Lower tokens, and never exceeds Upper. Either may be Omega.
	Bound = checker.Bound
	// A Clover is the minimal coverability set. Each of its Markings is the end of one of its Runs.
	Clover = checker.Clover
)
