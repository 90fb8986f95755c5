package preprocess

import (
	"slices"

	"github.com/pcover/pcover/petri"
)

// This file translates between the indexes before a deletion and those after it. The
// list "kept" is increasing, and holds the old index of each thing that is left.

// pick returns the elements that are kept.
func pick[T any](from []T, kept []int) []T {
	if from == nil || len(kept) == len(from) {
		return from
	}
	out := make([]T, len(kept))
	for i, index := range kept {
		out[i] = from[index]
	}
	return out
}

// project appends the part of an old marking that is on the kept places.
func project(dst, m petri.Marking, kept []int) petri.Marking {
	for _, e := range m {
		if i, found := slices.BinarySearch(kept, e.Place); found {
			dst = append(dst, petri.Entry{Place: i, Tokens: e.Tokens})
		}
	}
	return dst
}

// embed returns a marking of the kept places by their old indexes.
func embed(m petri.Marking, kept []int) petri.Marking {
	out := slices.Clone(m)
	for i := range out {
		out[i].Place = kept[out[i].Place]
	}
	return out
}

// renumber rewrites the markings of p, which still speak of all the old places.
func renumber(p *petri.Problem, old int, kept []int) {
	index := slices.Repeat([]int{-1}, old)
	for i, place := range kept {
		index[place] = i
	}
	var slab []petri.Entry // one allocation serves many markings
	convert := func(m petri.Marking) petri.Marking {
		if cap(slab) < len(m) {
			slab = make([]petri.Entry, 0, len(m)+1024)
		}
		for _, e := range m {
			if index[e.Place] >= 0 {
				slab = append(slab, petri.Entry{Place: index[e.Place], Tokens: e.Tokens})
			}
		}
		m, slab = slices.Clip(slab), slab[len(slab):]
		return m
	}
	p.Transitions, p.Targets, p.Init = slices.Clone(p.Transitions), slices.Clone(p.Targets), convert(p.Init)
	for i := range p.Transitions {
		t := &p.Transitions[i]
		t.Pre, t.Post = convert(t.Pre), convert(t.Post)
	}
	for i, target := range p.Targets {
		p.Targets[i] = convert(target)
	}
	var parametric []int
	for _, place := range p.Parametric {
		if index[place] >= 0 {
			parametric = append(parametric, index[place])
		}
	}
	p.Parametric = parametric
}
