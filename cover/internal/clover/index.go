package clover

import (
	"math/bits"
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// An index finds the markings above a given one, 64 at a time.
type index struct {
	nodes   []int32    // by member
	columns [][]column // by place, and by increasing level
	needed  [][]uint64
}

// A column holds, as bits, the members that reach a level in a place. It ends at the last.
type column struct {
	level   int64
	members []uint64
}

// exactLevels are each a count. Above them a level keeps the first bits, so there are few.
const exactLevels = 32

func levelOf(tokens int64) int64 {
	if tokens == proof.Omega {
		return tokens
	}
	low := bits.Len64(uint64(tokens / exactLevels))
	return tokens >> low << low
}

func (x *index) find(e petri.Entry) (i int, found bool) {
	columns, level := x.columns[e.Place], levelOf(e.Tokens)
	for i < len(columns) && columns[i].level < level {
		i++
	}
	return i, i < len(columns) && columns[i].level == level
}

// add returns the bytes that it has taken.
func (x *index) add(node int32, m petri.Marking) (bytes int64) {
	member := len(x.nodes)
	x.nodes = append(x.nodes, node)
	for _, e := range m {
		i, found := x.find(e)
		if !found {
			c := column{level: levelOf(e.Tokens)}
			if i < len(x.columns[e.Place]) {
				c.members = slices.Clone(x.columns[e.Place][i].members)
			}
			x.columns[e.Place] = slices.Insert(x.columns[e.Place], i, c)
		}
		for j := range i + 1 {
			c := &x.columns[e.Place][j]
			if lacking := member/64 + 1 - len(c.members); lacking > 0 {
				c.members, bytes = append(c.members, make([]uint64, lacking)...), bytes+8*int64(lacking)
			}
			c.members[member/64] |= 1 << (member % 64)
		}
	}
	return bytes
}

// anyAbove reports whether a member from the given one on is above m. Where levels
// cannot tell, it asks isAbove. It looks at the latest first, as those are the nearest.
func (x *index) anyAbove(m petri.Marking, from int, work *int64, isAbove func(node int32) bool) bool {
	if from >= len(x.nodes) {
		return false
	}
	*work += 10 * int64(len(m))
	needed, words, exact := x.needed[:0], (len(x.nodes)+63)/64, true
	for _, e := range m {
		i, _ := x.find(e)
		if i == len(x.columns[e.Place]) {
			return false
		}
		members := x.columns[e.Place][i].members
		needed, words, exact = append(needed, members), min(words, len(members)), exact && (e.Tokens < exactLevels || isOmega(e))
	}
	x.needed = needed
	for w := words - 1; w >= from/64; w-- {
		word := ^uint64(0) << max(0, from-w*64)
		for i, members := range needed {
			if *work++; word&members[w] == 0 {
				word, needed[i], needed[i/2] = 0, needed[i/2], needed[i] // It is likely to rule out the next ones too.
				break
			}
			word &= members[w]
		}
		for ; word != 0; word &= word - 1 {
			if member := w*64 + bits.TrailingZeros64(word); member < len(x.nodes) && (exact || isAbove(x.nodes[member])) {
				return true
			}
			*work += 100
		}
	}
	return false
}
