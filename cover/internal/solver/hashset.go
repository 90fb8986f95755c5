package solver

import "github.com/pcover/pcover/petri"

// A hashSet holds hashes of markings, by open addressing. A collision only loses
// a branch of a search that never answers "uncoverable". The zero value is empty.
type hashSet struct {
	slots []uint64 // 0 is free
	used  int
}

// goldenRatio is 2⁶⁴ over φ. To multiply by it spreads similar numbers apart, which is Fibonacci hashing.
const goldenRatio = 0x9e3779b97f4a7c15

// add stores the hash, and reports whether it is new.
func (h *hashSet) add(hash uint64) bool {
	if 2*h.used >= len(h.slots) {
		h.grow()
	}
	hash = max(hash, 1) // 0 would look like a free slot.
	// The number of slots is a power of two, so this mask wraps an index around.
	mask := uint64(len(h.slots) - 1)
	for i := (hash * goldenRatio) >> 32; ; i++ {
		switch slot := &h.slots[i&mask]; *slot {
		case hash:
			return false
		case 0:
			*slot = hash
			h.used++
			return true
		}
	}
}

// grow doubles the slots, so that at least half stay free and a probe soon meets one.
func (h *hashSet) grow() {
	old := h.slots
	h.slots = make([]uint64, max(1024, 2*len(old)))
	h.used = 0
	for _, hash := range old {
		if hash != 0 {
			h.add(hash)
		}
	}
}

// addMarking is add for the hash of m. It mixes in each entry with the constants of SplitMix64.
func (h *hashSet) addMarking(m petri.Marking) bool {
	hash := uint64(1)
	for _, e := range m {
		hash = (hash ^ uint64(e.Place)) * goldenRatio
		hash = (hash ^ hash>>32 ^ uint64(e.Tokens)) * 0xbf58476d1ce4e5b9
		hash ^= hash >> 29
	}
	return h.add(hash)
}
