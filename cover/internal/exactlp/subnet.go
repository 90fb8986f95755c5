package exactlp

import (
	"slices"

	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/petri"
)

// A subnet is the part of a net that matters here: the transitions that add a
// token, without their arcs to parametric places. A run covers no less without the rest.
type subnet struct {
	*petri.Problem
	steps []petri.Transition
	// columns are the different Δ. column gives that of each step, and members the
	// steps of each column.
	columns [][]petri.Change
	column  []int
	members [][]int
	nets    [2]petri.Net // of the steps, by direction
	// waiting lists, by direction and place, the steps that need the place.
	waiting   [2][][]int
	producers [][]int
	supports  int // made so far
}

// A direction is the net or its reverse.
type direction int

const forward, backward direction = 0, 1

// newSubnet returns the subnet of p. With onlyLive, it also leaves out the transitions that sign
// analysis shows to be dead. I_S must keep those, since the state inequation may fire them.
func newSubnet(p *petri.Problem, onlyLive bool) *subnet {
	s, sign := &subnet{Problem: p}, invariant.NewSign(p)
	isEmpty := func(e petri.Entry) bool { return sign.StaysEmpty(e.Place) }
	var reversed []petri.Transition
	for _, original := range p.Transitions {
		t := petri.Transition{Pre: s.fixedPart(original.Pre), Post: s.fixedPart(original.Post)}
		if t.Pre.Covers(t.Post) || onlyLive && slices.ContainsFunc(t.Pre, isEmpty) {
			continue
		}
		s.steps = append(s.steps, t)
		reversed = append(reversed, petri.Transition{Pre: t.Post, Post: t.Pre})
	}
	s.nets = [2]petri.Net{{Places: p.Places, Transitions: s.steps}, {Places: p.Places, Transitions: reversed}}
	s.waiting = [2][][]int{s.nets[forward].Consumers(), s.nets[backward].Consumers()}
	s.producers = s.nets[forward].Producers()
	s.columns, s.members = lp.Columns(&petri.Problem{Net: s.nets[forward]})
	s.column = make([]int, len(s.steps))
	for j, members := range s.members {
		for _, t := range members {
			s.column[t] = j
		}
	}
	return s
}

// fixedPart returns m without the parametric places.
func (s *subnet) fixedPart(m petri.Marking) petri.Marking {
	isParametric := func(e petri.Entry) bool { return s.IsParametric(e.Place) }
	if !slices.ContainsFunc(m, isParametric) {
		return m
	}
	return slices.DeleteFunc(slices.Clone(m), isParametric)
}

// firingSet returns the largest firing set among the allowed steps: those that become enabled,
// one after another, from the marked places if no firing ever empties a place.
func (s *subnet) firingSet(d direction, allowed, marked []bool) explore.FiringSet {
	return explore.LargestFiringSet(&s.nets[d], s.waiting[d], indexes(marked, nil), allowed)
}

func (s *subnet) atStart() []bool {
	marked := make([]bool, len(s.Places))
	for _, e := range s.fixedPart(s.Init) {
		marked[e.Place] = true
	}
	return marked
}

// A support bounds the runs that cover a marking: which steps they may fire, and
// which places they may leave marked. Its first three slices never change.
type support struct {
	fires   []bool // by step
	ends    []bool // by place
	columns []bool // that have a step which fires

	id int
	// holding has the weightings that hold here, of the first so many.
	holding []*weighting
	seen    int
	// served is the support of the last integer solution, and unraised says that none was
	// found for a raised marking.
	served   []int
	unraised bool
}

func (s *subnet) newSupport(fires, ends []bool) *support {
	s.supports++
	u := &support{fires: fires, ends: ends, columns: make([]bool, len(s.columns)), id: s.supports}
	for t, j := range s.column {
		u.columns[j] = u.columns[j] || fires[t]
	}
	return u
}

// narrow returns the largest part of the steps that is a firing set from m_init
// and, in the reversed net, from the places that may end marked.
func (s *subnet) narrow(fires, ends []bool) *support {
	for settled := false; !settled; {
		ahead := s.firingSet(forward, fires, s.atStart())
		for place := range ends {
			ahead.Marked[place] = ahead.Marked[place] && ends[place]
		}
		ends = ahead.Marked
		fires = s.firingSet(backward, ahead.Fired, ends).Fired
		settled = slices.Equal(fires, ahead.Fired)
	}
	return s.newSupport(fires, ends)
}
