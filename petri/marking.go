package petri

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// ErrOverflow reports a token count that does not fit in 63 bits.
var ErrOverflow = errors.New("a token count overflows 64 bits")

// An Entry gives the number of tokens in one place.
type Entry struct {
	Place  int // index into Net.Places
	Tokens int64
}

// A Marking is a sparse vector over the places. Its entries are sorted by
// place, name no place twice and hold at least one token each. Markings are
// values: no function changes one that it is given.
type Marking []Entry

// NewMarking returns the marking with the given entries, in any order. Entries
// for the same place add up.
func NewMarking(entries ...Entry) (Marking, error) {
	sorted := slices.Clone(entries)
	slices.SortFunc(sorted, func(a, b Entry) int { return cmp.Compare(a.Place, b.Place) })
	m := Marking(sorted[:0])
	for _, e := range sorted {
		last := len(m) - 1
		switch {
		case e.Tokens < 0:
			return nil, errors.New("a token count is negative")
		case e.Tokens == 0:
		case last < 0 || m[last].Place != e.Place:
			m = append(m, e)
		case m[last].Tokens > math.MaxInt64-e.Tokens:
			return nil, ErrOverflow
		default:
			m[last].Tokens += e.Tokens
		}
	}
	return m, nil
}

// Dense returns the marking with tokens[p] tokens in each place p.
func Dense(tokens ...int64) Marking {
	var m Marking
	for p, n := range tokens {
		if n > 0 {
			m = append(m, Entry{p, n})
		}
	}
	return m
}

// At returns m(p).
func (m Marking) At(p int) int64 {
	lo, hi := 0, len(m)
	for lo < hi {
		if mid := (lo + hi) / 2; m[mid].Place < p {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if lo < len(m) && m[lo].Place == p {
		return m[lo].Tokens
	}
	return 0
}

// Covers reports whether m ≥ other.
func (m Marking) Covers(other Marking) bool {
	if len(m) > 32*len(other) { // A few searches are then faster than one pass.
		return !slices.ContainsFunc(other, func(e Entry) bool { return m.At(e.Place) < e.Tokens })
	}
	i := 0
	for _, e := range other {
		for i < len(m) && m[i].Place < e.Place {
			i++
		}
		if i == len(m) || m[i].Place != e.Place || m[i].Tokens < e.Tokens {
			return false
		}
	}
	return true
}

// Total returns the number of tokens in m, or math.MaxInt64 if there are more.
func (m Marking) Total() int64 {
	var total int64
	for _, e := range m {
		if total > math.MaxInt64-e.Tokens {
			return math.MaxInt64
		}
		total += e.Tokens
	}
	return total
}

// appendShifted appends max(0, m − minus) + plus to dst. Firing a transition
// and taking a covering predecessor are both this sum.
func appendShifted(dst, m, minus, plus Marking) (Marking, error) {
	i, j := 0, 0
	for _, e := range m {
		for ; j < len(plus) && plus[j].Place < e.Place; j++ {
			dst = append(dst, plus[j])
		}
		for i < len(minus) && minus[i].Place < e.Place {
			i++
		}
		if i < len(minus) && minus[i].Place == e.Place {
			e.Tokens = max(0, e.Tokens-minus[i].Tokens)
		}
		if j < len(plus) && plus[j].Place == e.Place {
			if e.Tokens > math.MaxInt64-plus[j].Tokens {
				return nil, ErrOverflow
			}
			e.Tokens += plus[j].Tokens
			j++
		}
		if e.Tokens > 0 {
			dst = append(dst, e)
		}
	}
	return append(dst, plus[j:]...), nil
}
