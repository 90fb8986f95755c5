package antichain

import (
	"slices"

	"github.com/pcover/pcover/petri"
)

// A Basis is an antichain: adding a marking removes those above it, which is
// the paper's B ← Min(B ∪ P). The zero value is empty.
type Basis struct {
	trie     Trie
	markings []petri.Marking // by id, removed ones too
	removed  []bool
	byPlace  map[int][]member
}

// A member carries a hash of its support, which rules out most comparisons.
type member struct {
	id      int
	support uint64
}

// Len returns the number of minimal markings.
func (b *Basis) Len() int { return b.trie.Len() }

// Below returns a member that m covers.
func (b *Basis) Below(m petri.Marking) (petri.Marking, bool) {
	id, found := b.trie.Below(m)
	if !found {
		return nil, false
	}
	return b.markings[id], true
}

// Contains reports whether m is in ↑B.
func (b *Basis) Contains(m petri.Marking) bool { return b.trie.Contains(m) }

// Add inserts m, which must have a token and must not be in ↑B.
func (b *Basis) Add(m petri.Marking) {
	if b.byPlace == nil {
		b.byPlace = map[int][]member{}
	}
	added := member{id: len(b.markings)}
	rarest := m[0].Place
	for _, e := range m {
		added.support |= 1 << (e.Place % 64)
		if len(b.byPlace[e.Place]) < len(b.byPlace[rarest]) {
			rarest = e.Place
		}
	}
	b.byPlace[rarest] = slices.DeleteFunc(b.byPlace[rarest], func(old member) bool {
		if added.support&^old.support != 0 {
			return false
		}
		if !b.removed[old.id] && b.markings[old.id].Covers(m) {
			b.trie.Remove(b.markings[old.id])
			b.removed[old.id] = true
		}
		return b.removed[old.id]
	})
	b.trie.Add(m, added.id)
	b.markings, b.removed = append(b.markings, m), append(b.removed, false)
	for _, e := range m {
		b.byPlace[e.Place] = append(b.byPlace[e.Place], added)
	}
}
