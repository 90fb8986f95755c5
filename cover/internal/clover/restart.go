package clover

import (
	"math"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
)

const (
	firstPatience = 500 // nodes before the first probe
	probeNodes    = 100 // in one probe
)

// restart forgets all but the accelerations.
func (s *Search) restart() {
	s.tree, s.path, s.indexed, s.seen = explore.Tree[node]{}, nil, nil, map[string]struct{}{}
	s.index = explore.NewAbove(len(s.p.Places), func(member int) petri.Marking { return s.Marking(s.indexed[member]) }, s.meter)
	s.buf = petri.Dense(markings.Start(s.p)...)
	s.known = len(s.accelerations)
	s.Bytes = s.kept
	s.meter.Work += cost.Arc * int64(len(s.p.Places))
	s.push(explore.None, nil)
	s.path[0].applied = 0 // The start has yet to be put to the accelerations.
}

// reconsider is for a search that may be lost, far below markings that it has yet to find.
// It looks for more accelerations in short searches from the start, in random orders. If
// it has learnt any since it started, it starts again.
func (s *Search) reconsider() (err error) {
	s.patience += s.patience / 4
	// A probe is a copy of the search that never reconsiders, and has buffers of its own.
	probe := *s
	probe.patience = math.MaxInt
	probe.shuffles = true
	probe.buf, probe.key = nil, nil
	// Together the probes get a twentieth of the nodes that the search itself may have.
	for left := s.patience / 20; left > 0 && err == nil; left -= probeNodes {
		for probe.restart(); err == nil && !probe.Done() && probe.Len() < probeNodes; {
			_, err = probe.Step()
		}
	}
	s.accelerations = probe.accelerations
	s.Bytes += probe.kept - s.kept
	s.kept = probe.kept
	if len(s.accelerations) > s.known {
		s.shuffles = true
		s.restart()
	}
	return err
}
