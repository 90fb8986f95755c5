package explore

import (
	"context"
	"math/bits"
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Above is a subsumption index: it finds the members that are above a marking, 64 at a time.
// Members may hold proof.Omega, and are numbered from 0.
type Above struct {
	Bytes int64 // of memory

	meter   *cost.Meter
	marking func(member int) petri.Marking
	members int
	columns [][]column // by place, and by increasing level
	needed  [][]uint64
}

// NewAbove returns an empty set. It does not keep its members, and asks for one only
// where large counts must be compared. It counts its work on the meter.
func NewAbove(places int, marking func(member int) petri.Marking, meter *cost.Meter) *Above {
	return &Above{meter: meter, marking: marking, columns: make([][]column, places)}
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

func (x *Above) columnOf(e petri.Entry) (i int, found bool) {
	columns, level := x.columns[e.Place], levelOf(e.Tokens)
	for i < len(columns) && columns[i].level < level {
		i++
	}
	return i, i < len(columns) && columns[i].level == level
}

// Len returns the number of members.
func (x *Above) Len() int { return x.members }

// Add makes m the next member.
func (x *Above) Add(m petri.Marking) {
	member := x.members
	x.members++
	for _, e := range m {
		i, found := x.columnOf(e)
		if !found {
			c := column{level: levelOf(e.Tokens)}
			if i < len(x.columns[e.Place]) {
				c.members = slices.Clone(x.columns[e.Place][i].members)
			}
			x.columns[e.Place] = slices.Insert(x.columns[e.Place], i, c)
		}
		x.meter.Work += cost.Arc * int64(i+1)
		for j := range i + 1 {
			c := &x.columns[e.Place][j]
			if lacking := member/64 + 1 - len(c.members); lacking > 0 {
				c.members, x.Bytes = append(c.members, make([]uint64, lacking)...), x.Bytes+8*int64(lacking)
			}
			c.members[member/64] |= 1 << (member % 64)
		}
	}
}

// Find returns a member, from the given one on, that is above m. It looks at the latest
// first, as those are the nearest.
func (x *Above) Find(m petri.Marking, from int) (member int, found bool) {
	if from >= x.members {
		return 0, false
	}
	x.meter.Work += cost.Arc * int64(len(m))
	needed, words, exact := x.needed[:0], (x.members+63)/64, true
	for _, e := range m {
		i, _ := x.columnOf(e)
		if i == len(x.columns[e.Place]) {
			return 0, false
		}
		members := x.columns[e.Place][i].members
		needed, words, exact = append(needed, members), min(words, len(members)), exact && (e.Tokens < exactLevels || e.Tokens == proof.Omega)
	}
	x.needed = needed
	for w := words - 1; w >= from/64; w-- {
		word := ^uint64(0) << max(0, from-w*64)
		for i, members := range needed {
			x.meter.Work += cost.Word
			if word&members[w] == 0 {
				word, needed[i], needed[i/2] = 0, needed[i/2], needed[i] // It is likely to rule out the next ones too.
				break
			}
			word &= members[w]
		}
		for ; word != 0; word &= word - 1 {
			if member := w*64 + bits.TrailingZeros64(word); member < x.members && (exact || x.marking(member).Covers(m)) {
				return member, true
			}
			x.meter.Work += cost.Push
		}
	}
	return 0, false
}

// Any reports whether some member is above m.
func (x *Above) Any(m petri.Marking) bool {
	_, found := x.Find(m, 0)
	return found
}

// A Downset is the markings below some given ones, in a problem's terms: the start is
// among those, and a parametric place can always hold more.
type Downset struct {
	problem *petri.Problem
	given   []petri.Marking
	index   *Above
}

// NewDownset returns the markings that p starts above.
func NewDownset(p *petri.Problem) *Downset {
	d := &Downset{problem: p}
	d.index = NewAbove(len(p.Places), func(i int) petri.Marking { return d.given[i] }, cost.NewMeter(context.Background(), cost.Unlimited))
	return d
}

// Add adds all that is below m, and keeps m.
func (d *Downset) Add(m petri.Marking) {
	if !d.Contains(m) {
		d.given = append(d.given, m)
		d.index.Add(m)
	}
}

// Contains reports whether m is in the set.
func (d *Downset) Contains(m petri.Marking) bool {
	return d.problem.StartsAbove(m) || d.index.Any(slices.DeleteFunc(slices.Clone(m), func(e petri.Entry) bool { return d.problem.IsParametric(e.Place) }))
}
