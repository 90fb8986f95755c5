package proof

import (
	"encoding/binary"
	"maps"
	"math/bits"
	"slices"

	"github.com/pcover/pcover/petri"
)

// A downset finds the members of a cover that are above a marking.
type downset struct {
	listed  []bool // by place
	members []petri.Marking
	keys    map[string]bool
	key     []byte
	// columns holds, by place and by increasing level, the members that reach the level.
	// Most markings that are looked for are members, so it is built only when one is not.
	columns [][]column
}

type column struct {
	level   uint64
	members []uint64 // as bits
}

func newDownset(places int, c Cover) *downset {
	d := &downset{listed: make([]bool, places), members: c.Markings, keys: make(map[string]bool, len(c.Markings))}
	for _, place := range c.Places {
		d.listed[place] = true
	}
	for _, m := range c.Markings {
		d.key = appendKey(d.key[:0], m)
		d.keys[string(d.key)] = true
	}
	return d
}

func appendKey(key []byte, m petri.Marking) []byte {
	for _, e := range m {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(e.Place)), uint64(e.Tokens))
	}
	return key
}

// project keeps the listed places.
func (d *downset) project(m []count) (part petri.Marking) {
	for _, e := range m {
		if d.listed[e.place] {
			part = append(part, petri.Entry{Place: e.place, Tokens: int64(min(e.tokens, Omega))})
		}
	}
	return part
}

// holds reports whether some member is above m.
func (d *downset) holds(m petri.Marking) bool {
	d.key = appendKey(d.key[:0], m)
	return d.keys[string(d.key)] || d.above(m, -1) >= 0
}

// levelOf keeps the first five bits of a count, so that a place has few levels.
func levelOf(tokens int64) uint64 {
	low := max(0, bits.Len64(uint64(tokens))-5)
	return uint64(tokens) >> low << low
}

// above returns a member that is above m and is not the given one, or -1.
func (d *downset) above(m petri.Marking, other int) int {
	if d.columns == nil {
		d.index()
	}
	needed := make([][]uint64, len(m))
	for i, e := range m {
		at := slices.IndexFunc(d.columns[e.Place], func(c column) bool { return c.level >= levelOf(e.Tokens) })
		if at < 0 {
			return -1
		}
		needed[i] = d.columns[e.Place][at].members
	}
	for w := 0; w*64 < len(d.members); w++ {
		word := ^uint64(0)
		for i, members := range needed {
			if word &= members[w]; word == 0 {
				needed[0], needed[i] = needed[i], needed[0] // It is likely to rule out the next ones too.
				break
			}
		}
		for ; word != 0; word &= word - 1 {
			if i := w*64 + bits.TrailingZeros64(word); i < len(d.members) && i != other && d.members[i].Covers(m) {
				return i
			}
		}
	}
	return -1
}

func (d *downset) index() {
	at := make([]map[uint64][]uint64, len(d.listed))
	for i, m := range d.members {
		for _, e := range m {
			if at[e.Place] == nil {
				at[e.Place] = map[uint64][]uint64{}
			}
			members := at[e.Place][levelOf(e.Tokens)]
			if members == nil {
				members = make([]uint64, len(d.members)/64+1)
				at[e.Place][levelOf(e.Tokens)] = members
			}
			members[i/64] |= 1 << (i % 64)
		}
	}
	d.columns = make([][]column, len(at))
	for place, levels := range at {
		for _, level := range slices.Sorted(maps.Keys(levels)) {
			d.columns[place] = append(d.columns[place], column{level, levels[level]})
		}
		for columns, i := d.columns[place], len(levels)-1; i > 0; i-- {
			for w, word := range columns[i].members {
				columns[i-1].members[w] |= word
			}
		}
	}
}
