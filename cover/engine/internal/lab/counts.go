package lab

import (
	"slices"
	"sort"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
)

// Exact returns the index of the exact invariant, or -1.
func (e Experiment) Exact() int {
	return slices.IndexFunc(e.Invariants, func(inv pipeline.Invariant) bool { return inv.Exact })
}

// Counts add up the answers, by invariant. With a sample, all that involves the exact
// invariant counts only the candidates that are in the sample now.
type Counts struct {
	Tested, Pruned, Undecided []int64
	// Beyond[a][b] counts the candidates that a prunes and b does not.
	Beyond [][]int64

	exact  int
	sample map[int64][]Answer // by slot; nil if there is no sample
}

// NewCounts returns counts of nothing yet.
func (e Experiment) NewCounts() *Counts {
	n := len(e.Invariants)
	c := &Counts{Tested: make([]int64, n), Pruned: make([]int64, n), Undecided: make([]int64, n), exact: e.Exact()}
	for range n {
		c.Beyond = append(c.Beyond, make([]int64, n))
	}
	if e.Sample.Size > 0 {
		c.sample = map[int64][]Answer{}
	}
	return c
}

// Add counts a candidate.
func (c *Counts) Add(candidate Candidate) {
	c.add(candidate.Answers, +1)
	if c.sample == nil || candidate.Slot == NotSampled {
		return
	}
	if ousted := c.sample[candidate.Slot]; ousted != nil {
		// It now counts as if it had never been in the sample.
		c.add(ousted, -1)
		ousted[c.exact] = Unasked
		c.add(ousted, +1)
	}
	c.sample[candidate.Slot] = slices.Clone(candidate.Answers)
}

func (c *Counts) add(answers []Answer, times int64) {
	for a, answer := range answers {
		if answer != Unasked {
			c.Tested[a] += times
		}
		if answer == Undecided {
			c.Undecided[a] += times
		}
		if answer == Prunes {
			c.Pruned[a] += times
		}
		for b := range answers {
			if isBeyond(answers, a, b) {
				c.Beyond[a][b] += times
			}
		}
	}
}

// isBeyond reports whether a prunes a candidate that b was asked about and does not prune.
func isBeyond(answers []Answer, a, b int) bool {
	return answers[a] == Prunes && (answers[b] == Keeps || answers[b] == Undecided)
}

// Shared counts what both a and b prune. With a sample, b must not be the exact invariant,
// unless a is too.
func (c *Counts) Shared(a, b int) int64 { return c.Pruned[a] - c.Beyond[a][b] }

// Smallest keeps, for each ordered pair of invariants, the few candidates with the fewest
// tokens that only the first prunes.
type Smallest struct {
	most  int
	lists [][][]Candidate
}

// NewSmallest returns empty lists, each of at most so many.
func (e Experiment) NewSmallest(most int) *Smallest {
	s := &Smallest{most: most}
	for range e.Invariants {
		s.lists = append(s.lists, make([][]Candidate, len(e.Invariants)))
	}
	return s
}

// Add enters a candidate in the lists where it belongs.
func (s *Smallest) Add(c Candidate) {
	for a := range s.lists {
		for b, list := range s.lists[a] {
			if isBeyond(c.Answers, a, b) {
				s.lists[a][b] = s.insert(list, c)
			}
		}
	}
}

func (s *Smallest) insert(list []Candidate, c Candidate) []Candidate {
	tokens := c.Marking.Total()
	at := sort.Search(len(list), func(k int) bool { return list[k].Marking.Total() > tokens })
	// The published measure counts a marking again in each round.
	again := func(other Candidate) bool { return slices.Equal(other.Marking, c.Marking) }
	if at >= s.most || slices.ContainsFunc(list[:at], again) {
		return list
	}
	c.Marking = slices.Clone(c.Marking)
	list = slices.Insert(list, at, c)
	return list[:min(len(list), s.most)]
}

// Of returns the list of those that a prunes and b does not, with the fewest tokens first.
func (s *Smallest) Of(a, b int) []Candidate { return s.lists[a][b] }
