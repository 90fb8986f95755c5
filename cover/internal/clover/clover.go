// Package clover computes the coverability set, as finitely many ω-markings.
//
// A [Search] goes depth first from the start. Each [Search.Step] fires one transition, and
// drops the result if a marking that it has subsumes it. Otherwise it compares the result
// with its ancestors, as Karp and Miller do: the way from a smaller one is a loop that can be
// pumped. As in MinCov (Finkel, Haddad and Khmelnitsky), such a loop is kept as an
// acceleration, and applied to every later marking that enables it (accelerate.go). Now and
// then, short random searches look for more accelerations, and the search starts again if
// there are any (restart.go). When no transition is left, the markings are closed under
// firing, and runs.go writes a run to each.
package clover

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A Search is the computation so far. Its markings are numbered from 0, the start.
type Search struct {
	Bytes int64 // of memory

	meter   *cost.Meter
	p       *petri.Problem
	minimal bool
	guards  *markings.Guards
	gains   []petri.Marking // by transition: the places that it adds to

	tree          explore.Tree[node]
	seen          map[string]struct{}
	index         *explore.Above
	indexed       []int32 // the node of each member of the index
	path          []frame
	accelerations []acceleration
	patience      int   // the nodes after which it reconsiders
	known         int   // accelerations at the last start
	kept          int64 // the bytes of the accelerations
	shuffles      bool
	random        *rand.Rand

	buf petri.Marking // the marking that is being made
	key []byte        // room for its encoding
}

type node struct {
	key string
	// checked is how many members of the index are known not to be above it, or -1 if one is.
	checked int32
	edge    []move // the way from its parent
}

// A frame is a node on the path, with the transitions that are still to try.
type frame struct {
	node    int32
	marking petri.Marking
	support uint64 // a hash of its marked places, for a quick test of inclusion
	left    []int
	applied int   // accelerations that it has been put to
	record  int64 // the most tokens in finite places, so far on the path
}

// New prepares a search. Unless it is to be minimal, it drops a marking only for one
// that holds ω, which is much faster on a large bounded net. It counts its work on the meter.
func New(p *petri.Problem, minimal bool, meter *cost.Meter) (*Search, error) {
	if slices.ContainsFunc(p.Init, func(e petri.Entry) bool { return e.Tokens == proof.Omega }) {
		return nil, petri.ErrOverflow
	}
	s := &Search{
		p: p, minimal: minimal, guards: markings.NewGuards(&p.Net, p.Consumers()), gains: make([]petri.Marking, len(p.Transitions)),
		random: rand.New(rand.NewPCG(9, 10)), patience: firstPatience, meter: meter,
	}
	meter.Work += cost.Alloc * int64(len(p.Places)+len(p.Transitions))
	for i, t := range p.Transitions {
		s.gains[i] = slices.DeleteFunc(slices.Clone(t.Post), func(e petri.Entry) bool { return e.Tokens <= t.Pre.At(e.Place) })
	}
	s.restart()
	return s, nil
}

// Done reports whether the markings are closed under firing.
func (s *Search) Done() bool { return len(s.path) == 0 }

// Len returns the number of markings.
func (s *Search) Len() int32 { return int32(s.tree.Len()) }

// Step takes one step of the depth-first search, at the marking that ends the path: it backtracks,
// applies new accelerations, or fires the next transition. It returns the marking that it has added, if any, which is
// not to be changed.
func (s *Search) Step() (petri.Marking, error) {
	s.meter.Work += cost.Arc
	if s.tree.Len() > s.patience {
		if err := s.reconsider(); err != nil {
			return nil, err
		}
	}
	f := &s.path[len(s.path)-1]
	// It backtracks from a marking that is done, or that a larger one has made needless.
	if len(f.left) == 0 || s.isBelowAnother(f.node, f.marking) {
		s.Bytes -= 16 * int64(len(f.marking))
		*f, s.path = frame{}, s.path[:len(s.path)-1]
		return nil, nil
	}
	// Accelerations that were learnt further down may apply here too.
	if from := f.applied; from < len(s.accelerations) {
		s.buf, f.applied = append(s.buf[:0], f.marking...), len(s.accelerations)
		if edge := s.saturate(nil, from); len(edge) > 0 {
			return s.consider(edge)
		}
	}
	t := f.left[0]
	f.left = f.left[1:]
	if !addsTo(f.marking, s.gains[t]) {
		return nil, nil // It adds only to places that hold ω, so the result would be no larger.
	}
	var fits bool
	if s.buf, fits = markings.Fire(s.buf[:0], f.marking, &s.p.Transitions[t]); !fits {
		return nil, petri.ErrOverflow
	}
	return s.consider([]move{move(t)})
}

// addsTo reports whether one of the places is finite in m.
func addsTo(m, places petri.Marking) bool {
	return slices.ContainsFunc(places, func(e petri.Entry) bool { return m.At(e.Place) != proof.Omega })
}

// consider adds the marking in buf, with all the ω that it can have, unless it is covered.
func (s *Search) consider(edge []move) (petri.Marking, error) {
	s.key = markings.AppendKey(s.key[:0], s.buf)
	s.meter.Work += cost.Alloc + cost.Arc*int64(len(s.buf))
	if _, seen := s.seen[string(s.key)]; seen || s.index.Any(s.buf) {
		return nil, nil
	}
	edge, err := s.pumpLoops(s.saturate(slices.Clone(edge), 0))
	if err != nil {
		return nil, err
	}
	return s.push(s.path[len(s.path)-1].node, edge), nil
}

// push makes the marking in buf a child of parent, and the end of the depth-first path. It
// returns a copy of the marking. Only those that it puts in the index can subsume smaller ones.
func (s *Search) push(parent int32, edge []move) petri.Marking {
	m, id := slices.Clone(s.buf), s.Len()
	s.key = markings.AppendKey(s.key[:0], m)
	key := string(s.key)
	s.seen[key] = struct{}{}
	if s.minimal || slices.ContainsFunc(m, isOmega) {
		s.Bytes -= s.index.Bytes
		s.index.Add(m)
		s.Bytes += s.index.Bytes
		s.indexed = append(s.indexed, id)
	}
	s.tree.Add(parent, node{key, int32(s.index.Len()), edge})
	enabled, looked := s.guards.Enabled(m)
	f := frame{node: id, marking: m, support: markings.Support(m), left: slices.Clone(enabled), applied: len(s.accelerations), record: finiteTokens(m)}
	// The order is that of the net, which the reductions keep. That of the guards changes with every arc.
	slices.Sort(f.left)
	if s.shuffles {
		s.random.Shuffle(len(f.left), func(i, j int) { f.left[i], f.left[j] = f.left[j], f.left[i] })
	}
	if len(s.path) > 0 {
		f.record = max(f.record, s.path[len(s.path)-1].record)
	}
	s.path = append(s.path, f)
	s.meter.Work += 3*cost.Alloc + cost.Lookup*int64(len(m)) + cost.Arc*int64(looked)
	s.Bytes += 150 + int64(len(key)) + 16*int64(len(m))
	return m
}

func isOmega(e petri.Entry) bool { return e.Tokens == proof.Omega }

func finiteTokens(m petri.Marking) (sum int64) {
	for _, e := range m {
		if !isOmega(e) {
			sum += min(e.Tokens, math.MaxInt64-sum)
		}
	}
	return sum
}

// isBelowAnother is the subsumption test: it reports whether a marking that was indexed after
// this node covers its marking m. It looks only at those that are new since it last did.
func (s *Search) isBelowAnother(id int32, m petri.Marking) bool {
	n := &s.tree.Nodes[id]
	if n.checked >= 0 {
		_, found := s.index.Find(m, int(n.checked))
		n.checked = int32(s.index.Len())
		if found {
			n.checked = -1
		}
	}
	return n.checked < 0
}

// Marking returns a marking by its number.
func (s *Search) Marking(id int32) petri.Marking { return markings.FromKey(s.tree.Nodes[id].key) }

// Keeps reports whether a marking is still needed. Once the search is done, those that
// are needed are closed under firing, and if it is minimal they are the maximal ones.
func (s *Search) Keeps(id int32) (m petri.Marking, needed bool) {
	if s.tree.Nodes[id].checked < 0 {
		return nil, false
	}
	m = s.Marking(id)
	return m, !s.isBelowAnother(id, m)
}

// Cover returns the result of a search that is done, and the number of each of its markings.
func (s *Search) Cover() (closed proof.Cover, ids []int32) {
	var kept []petri.Marking
	for id := range s.Len() {
		if m, needed := s.Keeps(id); needed {
			kept, ids = append(kept, m), append(ids, id)
		}
	}
	return markings.CoverOf(&s.p.Net, kept), ids
}
