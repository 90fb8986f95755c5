package solver

// A Technique is a part of the solver that a user can name.
type Technique struct {
	Name, Description string
	// Share is how many turns it gets in the portfolio for one of another's. Zero
	// is for a technique that is no search of the portfolio.
	Share int64
	// Refutes says that it can give either verdict, and Complete that it always
	// does in the end. A complete technique can be the whole search.
	Refutes, Complete bool
	// Bulk says that it covers a large count by a long run, and never by pumping.
	Bulk bool
	// Closes says that its certificate is a cover, and explains no marking by a fact.
	Closes bool
	// Fades says that it mostly wins at once or never, so that its share soon shrinks.
	Fades bool
	// Quick says that a first try takes about as long as reading the net.
	Quick bool

	// A technique either is a worker, or changes how the others work.
	start  func(*net) worker
	adjust func(*net)
}

// Techniques declares them all. Those of the portfolio are in the order of their first turns.
func Techniques() []Technique {
	backward := func(r ranking) func(*net) worker { return func(n *net) worker { return newBackward(n, r) } }
	return []Technique{
		{Name: "fifo", Description: "backward, fewest tokens first, and the oldest of those",
			Refutes: true, Complete: true, start: backward(byTokensOldest)},
		{Name: "lifo", Description: "backward, fewest tokens first, and the newest of those",
			Refutes: true, Complete: true, start: backward(byTokensNewest)},
		{Name: "distance", Description: "backward, nearest to the start first",
			Share: 1, Refutes: true, Complete: true, Quick: true, Fades: true, start: backward(byDistance)},
		{Name: "supply", Description: "forward, filling each place from its inputs in bulk",
			Share: 1, Bulk: true, Quick: true, Fades: true, start: func(n *net) worker { return newSupply(n) }},
		{Name: "sums", Description: "cuts by propagating weights, without an LP",
			Share: 1, Quick: true, Fades: true, start: func(n *net) worker { return newSumming(n) }},
		{Name: "estimate", Description: "backward, least LP estimate first",
			Share: 1, Refutes: true, Complete: true, start: backward(byEstimate)},
		{Name: "greedy", Description: "forward, by a relaxed plan, with acceleration",
			Share: 2, start: func(n *net) worker { return newGreedy(n) }},
		{Name: "guess", Description: "backward from guesses, which forward runs correct",
			Share: 3, Refutes: true, start: func(n *net) worker { return newGuess(n) }},
		{Name: "batch", Description: "forward, firing an LP solution in bulk",
			Share: 1, Bulk: true, Fades: true, start: func(n *net) worker { return newBatch(n) }},
		{Name: "walk", Description: "forward, at random and depth first",
			Share: 1, start: func(n *net) worker { return newWalk(n) }},
		{Name: "closure", Description: "forward, until its ω-markings are closed under firing",
			Share: 1, Closes: true, start: func(n *net) worker { return &closure{net: n} }},
		{Name: "widen", Description: "forward, widening dead ends, if no run has a loop",
			Share: 3, Closes: true, start: func(n *net) worker { return newWiden(n) }},
		{Name: "chains", Description: "greedy and walk fire conflict-free transitions at once",
			adjust: func(n *net) { n.chains = true }},
	}
}

// InPortfolio reports whether the portfolio uses the technique.
func (t Technique) InPortfolio() bool { return t.Share > 0 || t.adjust != nil }
