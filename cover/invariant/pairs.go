package invariant

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/petri"
)

const (
	// maxPairPlaces keeps the relation, at |P|²/8 bytes, within 128 MiB.
	maxPairPlaces = 32768
	// maxPairWork, in operations on words, is a second or two. Nets of deeply
	// nested loops need thousands of sweeps.
	maxPairWork = 1 << 31
)

// ErrTooLarge says that a net is past the size for pair analysis.
var ErrTooLarge = fmt.Errorf("pair analysis is limited to %d places and 2³¹ operations", maxPairPlaces)

// Pairs is sign analysis one dimension up. It keeps the set S of places that
// may be marked, and a symmetric relation R: R(p,q) if p and q may be marked
// together, and R(p,p) if p may hold two tokens.
type Pairs struct {
	s     bitset
	r     []uint64 // a row of len(s) words for each place
	stamp []int    // by place: when its row last grew
	now   int
}

type bitset []uint64

func (b bitset) has(i int) bool { return b[i>>6]>>(i&63)&1 != 0 }

func (b bitset) set(i int) { b[i>>6] |= 1 << (i & 63) }

func (a *Pairs) row(p int) bitset { return a.r[p*len(a.s):][:len(a.s)] }

// NewPairs computes the least S and R that the transitions preserve.
func NewPairs(ctx context.Context, p *petri.Problem) (*Pairs, error) {
	n := len(p.Places)
	if n > maxPairPlaces {
		return nil, ErrTooLarge
	}
	words := (n + 63) / 64
	a := &Pairs{s: make(bitset, words), r: make([]uint64, n*words), stamp: make([]int, n), now: 1}
	a.start(p)
	applied := make([]int, len(p.Transitions)) // when each was last looked at
	beside := make(bitset, words)
	// Sweeps follow the tokens, so that a chain settles in one however it is numbered.
	order := NewSign(p).live
	for last, work := -1, int64(0); last != a.now; {
		if last = a.now; work > maxPairWork {
			return nil, ErrTooLarge
		}
		work += 8 * int64(len(order))
		for k, i := range order {
			if k%256 == 0 && ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			if t := &p.Transitions[i]; a.grewSince(t.Pre, applied[i]) {
				applied[i] = a.now
				a.apply(t, beside)
				work += int64(words * (1 + len(t.Pre) + len(t.Post)))
			}
		}
	}
	return a, nil
}

func (a *Pairs) start(p *petri.Problem) {
	for _, e := range p.Init {
		a.s.set(e.Place)
	}
	for _, place := range p.Parametric {
		a.s.set(place)
	}
	for place := range p.Places {
		if !a.s.has(place) {
			continue
		}
		copy(a.row(place), a.s)
		a.stamp[place] = a.now
		if p.Init.At(place) < 2 && !p.IsParametric(place) {
			a.row(place)[place>>6] &^= 1 << (place & 63)
		}
	}
}

// grewSince reports whether a transition with this guard may have more to add.
func (a *Pairs) grewSince(guard petri.Marking, then int) bool {
	for _, e := range guard {
		if a.stamp[e.Place] > then {
			return true
		}
	}
	return len(guard) == 0 && a.now > then
}

// apply adds what t gives, if its guard passes. beside is scratch space.
func (a *Pairs) apply(t *petri.Transition, beside bitset) {
	if !a.Admits(t.Pre, t.Pre) {
		return
	}
	// These places may hold a token that t leaves alone.
	copy(beside, a.s)
	for _, e := range t.Pre {
		for w, word := range a.row(e.Place) {
			beside[w] &= word
		}
	}
	for i, e := range t.Post {
		q := e.Place
		if !a.s.has(q) {
			a.s.set(q)
			a.touch(q)
		}
		if e.Tokens > 1 {
			a.relate(q, q)
		}
		for _, other := range t.Post[:i] {
			a.relate(q, other.Place)
		}
		row := a.row(q)
		for w, word := range beside {
			for fresh := word &^ row[w]; fresh != 0; fresh &= fresh - 1 {
				a.relate(q, w<<6+bits.TrailingZeros64(fresh))
			}
		}
	}
}

func (a *Pairs) touch(p int) {
	a.now++
	a.stamp[p] = a.now
}

func (a *Pairs) relate(p, q int) {
	if !a.row(p).has(q) {
		a.row(p).set(q)
		a.row(q).set(p)
		a.touch(p)
		a.touch(q)
	}
}

// Admits reports whether m passes every test that involves a place of changed,
// which must be within m's support. A search that knows the rest of m to pass
// saves the other tests.
func (a *Pairs) Admits(m, changed petri.Marking) bool {
	for _, c := range changed {
		if !a.s.has(c.Place) {
			return false
		}
		row := a.row(c.Place)
		for _, e := range m {
			if !row.has(e.Place) && (e.Place != c.Place || e.Tokens > 1) {
				return false
			}
		}
	}
	return true
}

// Contains implements cover.Invariant.
func (a *Pairs) Contains(_ context.Context, m petri.Marking) (bool, error) {
	return a.Admits(m, m), nil
}

// Explain implements cover.Explainer.
func (a *Pairs) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) {
	for _, e := range m {
		if !a.s.has(e.Place) {
			return cover.Fact{Uncoverable: petri.Marking{{Place: e.Place, Tokens: 1}}}, true
		}
	}
	for i, e := range m {
		row := a.row(e.Place)
		if e.Tokens > 1 && !row.has(e.Place) {
			return cover.Fact{Uncoverable: petri.Marking{{Place: e.Place, Tokens: 2}}}, true
		}
		for _, other := range m[i+1:] {
			if !row.has(other.Place) {
				return cover.Fact{Uncoverable: petri.Marking{{Place: e.Place, Tokens: 1}, {Place: other.Place, Tokens: 1}}}, true
			}
		}
	}
	return cover.Fact{}, false
}
