package file

import (
	"slices"

	"github.com/pcover/pcover/internal/system/jsondoc"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// This file reads the fields that version 2 adds.

func (r *reader) omegaCount(v value) int64 {
	if string(r.Text(v)) == omegaWord {
		return Omega
	}
	n := r.Integer(v, 0)
	if n == Omega {
		r.Wrong(v, "a smaller integer, or "+omegaWord)
	}
	return n
}

func (r *reader) omegaMarkings(v value) []petri.Marking {
	markings := room[petri.Marking](r, v, `{},`)
	for item := range r.Items(v) {
		markings = append(markings, r.vector(item, r.omegaCount))
	}
	return markings
}

// set reads a list of names, in any order.
func (r *reader) set(v value, lookUp func(value, []byte) int) []int {
	indexes := slices.Grow([]int(nil), jsondoc.Count(r.Items(v)))
	for item := range r.Items(v) {
		indexes = append(indexes, lookUp(item, r.String(item)))
	}
	slices.Sort(indexes)
	return slices.Compact(indexes)
}

func (r *reader) covers(v value) []Cover {
	covers := room[Cover](r, v, `{"markings":[{}]}`)
	for item := range r.Items(v) {
		var slots [2]value
		r.Fields(item, slots[:], "places", "markings")
		covers = append(covers, Cover{Places: r.set(slots[0], r.place), Markings: r.omegaMarkings(slots[1])})
		if r.IsEmpty(slots[1]) {
			r.Failf(item, "a cover with no markings would exclude the start")
		}
	}
	return covers
}

func (r *reader) bounds(v value) []Bound {
	bounds := slices.Grow([]Bound(nil), min(jsondoc.Count(r.Members(v)), len(r.places)))
	for place, member := range r.byPlace(v) {
		if jsondoc.Count(r.Items(member)) != 2 {
			r.Wrong(member, "a lower and an upper bound")
			break
		}
		ends := slices.Collect(r.Items(member))
		bounds = append(bounds, Bound{Place: place, Lower: r.omegaCount(ends[0]), Upper: r.omegaCount(ends[1])})
	}
	return bounds
}

func (r *reader) runs(v value) []Run {
	runs := room[Run](r, v, `{"steps":[{"fire":"t"}]}`)
	for item := range r.Items(v) {
		var slots [2]value
		r.Fields(item, slots[:], "from", "steps")
		runs = append(runs, Run{From: int(r.Integer(slots[0], 0)), Steps: r.steps(slots[1], 1, true)})
		if r.IsEmpty(slots[1]) {
			r.Failf(item, "a run has at least one step")
		}
	}
	return runs
}

func (r *reader) choices(v value) []Choice {
	choices := room[Choice](r, v, `{"from":"p"}`)
	for item := range r.Items(v) {
		var slots [4]value
		r.Fields(item, slots[:], "step", "from", "to", "tokens")
		if slots[0].Missing() || slots[1].Missing() {
			r.Failf(item, `a choice needs the fields "step" and "from"`)
		}
		send := transfer.Send{From: r.place(slots[1], r.String(slots[1])), To: r.marking(slots[2]), Tokens: r.Integer(slots[3], 0)}
		choices = append(choices, Choice{Step: int(r.Integer(slots[0], 1)), Send: send})
	}
	return choices
}
