// Package oracle is for tests: it draws small random nets, and decides them by
// Karp and Miller's forward construction. It works on dense vectors and uses none
// of pcover's algorithms, not even its firing rule.
package oracle

import (
	"fmt"
	"math"
	"slices"

	"github.com/pcover/pcover/petri"
)

// Omega stands for any number of tokens.
const Omega = math.MaxInt64

// A Set is the coverability set, as the vectors that it is the downward closure of.
type Set [][]int64

func dense(m petri.Marking, places int) []int64 {
	v := make([]int64, places)
	for _, e := range m {
		v[e.Place] = e.Tokens
	}
	return v
}

func below(a, b []int64) bool {
	for i := range a {
		if a[i] > b[i] {
			return false
		}
	}
	return true
}

func start(p *petri.Problem) []int64 {
	v := dense(p.Init, len(p.Places))
	for _, place := range p.Parametric {
		v[place] = Omega
	}
	return v
}

// fire returns nil if t is not enabled.
func fire(v []int64, t petri.Transition) []int64 {
	pre, post := dense(t.Pre, len(v)), dense(t.Post, len(v))
	if !below(pre, v) {
		return nil
	}
	next := slices.Clone(v)
	for i := range next {
		if next[i] != Omega {
			next[i] += post[i] - pre[i]
		}
	}
	return next
}

// KarpMiller returns the coverability set, unless it needs more than so many nodes.
func KarpMiller(p *petri.Problem, limit int) (set Set, ok bool) {
	set, parents := Set{start(p)}, []int{-1}
	seen := map[string]bool{fmt.Sprint(set[0]): true}
	for n := 0; n < len(set) && len(set) <= limit; n++ {
		for _, t := range p.Transitions {
			next := fire(set[n], t)
			for a := n; a >= 0 && next != nil; a = parents[a] {
				if !below(set[a], next) {
					continue
				}
				for i := range next {
					if next[i] > set[a][i] {
						next[i] = Omega
					}
				}
			}
			if key := fmt.Sprint(next); next != nil && !seen[key] {
				seen[key], set, parents = true, append(set, next), append(parents, n)
			}
		}
	}
	return set, len(set) <= limit
}

// Covers reports whether any of the markings is coverable.
func (s Set) Covers(markings ...petri.Marking) bool {
	return slices.ContainsFunc(markings, func(m petri.Marking) bool {
		wanted := dense(m, len(s[0]))
		return slices.ContainsFunc(s, func(v []int64) bool { return below(wanted, v) })
	})
}

// Bound returns the largest value of weights·m, or Omega.
func (s Set) Bound(weights petri.Marking) int64 {
	var bound int64
	for _, v := range s {
		var sum int64
		for _, w := range weights {
			if v[w.Place] == Omega {
				return Omega
			}
			sum += w.Tokens * v[w.Place]
		}
		bound = max(bound, sum)
	}
	return bound
}

// Distance returns the fewest firings that cover a target, which must be possible.
func Distance(p *petri.Problem) int {
	level, seen := Set{start(p)}, map[string]bool{}
	for distance := 0; ; distance++ {
		if level.Covers(p.Targets...) {
			return distance
		}
		var next Set
		for _, v := range level {
			for _, t := range p.Transitions {
				if w := fire(v, t); w != nil && !seen[fmt.Sprint(w)] {
					seen[fmt.Sprint(w)], next = true, append(next, w)
				}
			}
		}
		level = next
	}
}

// Maximal returns the vectors that are below no other, each once.
func (s Set) Maximal() (maximal []petri.Marking) {
	for i, v := range s {
		outdoes := func(w []int64) bool { return below(v, w) && !below(w, v) }
		if !slices.ContainsFunc(s, outdoes) && !slices.ContainsFunc(s[:i], func(w []int64) bool { return slices.Equal(v, w) }) {
			maximal = append(maximal, petri.Dense(v...))
		}
	}
	return maximal
}
