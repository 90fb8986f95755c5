// Package cost declares what the solver's operations count as, and how much work and
// memory each part may use. Work is in nanoseconds, but it is counted and never read from a
// clock, so a run on one core repeats exactly. No verdict depends on these numbers.
package cost

import "github.com/pcover/pcover/petri"

// Size counts the places and arcs of a net, by which linear work is measured.
func Size(p *petri.Problem) int64 {
	size := len(p.Places)
	for i := range p.Transitions {
		size += len(p.Transitions[i].Pre) + len(p.Transitions[i].Post)
	}
	return int64(size)
}

// The prices are round estimates. docs/solver.md compares their sums with the clock.
const (
	Word   = 2   // a word of a bit set or of a dense array
	Arc    = 8   // an arc, or an entry of a marking, that is read or copied
	Lookup = 20  // a search in a marking or a hash table, or a node of a trie
	Push   = 60  // an item that is queued, sorted or indexed
	Alloc  = 150 // a new marking, list or map entry
	Step   = 250 // a node that leaves a queue, with the cache misses that follow

	Test    = 5_000   // a call of an invariant that does not count its own work
	SolveLP = 10_000  // a round trip to CLP's process
	Pivot   = 1_000   // a pivot of the simplex method, apart from its rows and columns
	LoadLP  = 200_000 // a new problem for CLP, apart from its entries
)

// The amounts of work have been used on the sets of docs/measurements/performance.md, but no sweep shows that they are best.
const (
	// Turn is what a technique of the portfolio does before another may go on.
	Turn = 300_000
	// Solo is done on one core, since most questions end before a second would pay for its start.
	Solo = 3_000_000
	// Youth is how long a technique that ages has its full share.
	Youth = 5_000_000
	// YouthPerNode is added to that for each place and transition.
	YouthPerNode = 3_000
	// Aged is how many times its later work counts.
	Aged = 5
	// QuickPerNode, for each place, transition and target, is the quick techniques' try on a large net.
	QuickPerNode = 6_000
	// CoverDelay is the least that each other technique gets to find a shorter proof than a cover.
	CoverDelay = 3_000_000
	// AfterOverflow is what is left to the incomplete techniques when all others have overflowed.
	AfterOverflow = 30_000_000
	// LPDelay is what each technique does before CLP is started for a single question.
	LPDelay = 1_000_000
	// TriplesDelay is what each other technique does before the analysis of triples starts.
	TriplesDelay = 1_000_000
	// ExactLP is the most that the exact simplex spends on a marking that CLP could not decide.
	ExactLP = 200_000_000
	// Try is the least work for one try of supply or sums.
	Try = 20_000
	// SupplyPerNode is added to that for supply.
	SupplyPerNode = 1_500
	// SurveyTurn is the least unit of a survey's turns.
	SurveyTurn = 500_000
	// SurveyPerArc is added to that for each arc.
	SurveyPerArc = 100
	// SurveyQuestion is the first budget for one question of a survey.
	SurveyQuestion = 10_000_000
)

// These say when integer reasoning has its turn. They were chosen on random nets of up to 20 places.
const (
	// SmallNet is the most places and arcs on which it has its full share.
	SmallNet = 400
	// IntegerDelay is what each other technique does first.
	IntegerDelay = 1_000_000
	// ManyTokens in a target let it start at once.
	ManyTokens = 256
	// ManyTokensShare then multiplies its share. No other factor was tried.
	ManyTokensShare = 4
)

// The bytes that a search may store before it gives up. They are limits, not measurements.
const (
	TreeBytes          = 192 << 20
	ClosureBytes       = 128 << 20
	SurveyClosureBytes = 512 << 20
)
