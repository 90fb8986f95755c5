package proof

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"github.com/pcover/pcover/petri"
)

// A count is an entry of a marking. It is unsigned so that the sum of two
// entries, which is all that cpre needs, always fits.
type count struct {
	place  int
	tokens uint64
}

func countsOf(m petri.Marking) []count {
	v := make([]count, len(m))
	for i, e := range m {
		v[i] = count{e.Place, uint64(e.Tokens)}
	}
	return v
}

// An exclusion decides whether a certificate excludes a marking. It needs a
// certificate that has passed checkInitiation: no member of the basis is then
// empty, and no bound is negative.
type exclusion struct {
	// basis holds the members and the refuted markings by their first place, in
	// dictionary order, so that those with a common prefix are neighbours.
	basis     [][]petri.Marking
	cuts      []Cut
	terms     [][]term // by place
	sums      []uint64 // by cut; zero between calls
	covers    []*downset
	producers *producerIndex
}

type term struct {
	cut    int
	weight uint64
}

func newExclusion(places int, c *Certificate) *exclusion {
	x := &exclusion{
		basis: make([][]petri.Marking, places),
		cuts:  c.Cuts,
		terms: make([][]term, places),
		sums:  make([]uint64, len(c.Cuts)),
	}
	markings := slices.Clip(c.Basis)
	for _, s := range c.Subnets {
		markings = append(markings, s.Refuted()...)
	}
	for _, b := range markings {
		x.basis[b[0].Place] = append(x.basis[b[0].Place], b)
	}
	for _, group := range x.basis {
		slices.SortFunc(group, func(a, b petri.Marking) int { return slices.CompareFunc(a, b, compareEntries) })
	}
	for i, cut := range c.Cuts {
		for _, e := range cut.Weights {
			x.terms[e.Place] = append(x.terms[e.Place], term{i, uint64(e.Tokens)})
		}
	}
	for _, cover := range c.Covers {
		x.covers = append(x.covers, newDownset(places, cover))
	}
	return x
}

func compareEntries(a, b petri.Entry) int {
	if a.Place != b.Place {
		return a.Place - b.Place
	}
	return cmp.Compare(a.Tokens, b.Tokens)
}

func (x *exclusion) excludes(m []count) bool {
	return x.breaksFact(m) || slices.ContainsFunc(x.covers, func(d *downset) bool { return !d.holds(d.project(m)) })
}

// breaksFact is excludes without the covers.
func (x *exclusion) breaksFact(m []count) bool {
	if x.breaksCut(m) {
		return true
	}
	for i, e := range m {
		if anyBelow(x.basis[e.place], 0, m[i:]) {
			return true
		}
	}
	return false
}

// anyBelow reports whether m covers what is left of some member of sorted after
// the first depth entries, which they all share.
func anyBelow(sorted []petri.Marking, depth int, m []count) bool {
	if len(sorted) > 0 && len(sorted[0]) == depth {
		return true
	}
	for i := 0; i < len(m) && len(sorted) > 0; i++ {
		e := m[i]
		sorted = sorted[sort.Search(len(sorted), func(k int) bool { return sorted[k][depth].Place >= e.place }):]
		for len(sorted) > 0 && sorted[0][depth].Place == e.place && uint64(sorted[0][depth].Tokens) <= e.tokens {
			same := sort.Search(len(sorted), func(k int) bool { return sorted[k][depth] != sorted[0][depth] })
			if anyBelow(sorted[:same], depth+1, m[i+1:]) {
				return true
			}
			sorted = sorted[same:]
		}
	}
	return false
}

func (x *exclusion) breaksCut(m []count) bool {
	broken := false
	for _, e := range m {
		for _, t := range x.terms[e.place] {
			high, product := bits.Mul64(t.weight, e.tokens)
			sum, carry := bits.Add64(x.sums[t.cut], product, 0)
			x.sums[t.cut] = sum
			// A sum past 64 bits is above every bound.
			broken = broken || high != 0 || carry != 0 || sum > uint64(x.cuts[t.cut].Bound)
		}
	}
	for _, e := range m {
		for _, t := range x.terms[e.place] {
			x.sums[t.cut] = 0
		}
	}
	return broken
}
