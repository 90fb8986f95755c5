// Package antichain stores bases of upward-closed sets of markings.
package antichain

import (
	"slices"

	"github.com/pcover/pcover/petri"
)

// A Trie is a set of markings that answers "is anything below m?". A marking is
// the path of its entries. Each has an id, which the caller chooses. The zero
// value is an empty set.
type Trie struct {
	nodes []node
	// Visits counts the nodes that queries have looked at, as a measure of
	// work that does not depend on the clock.
	Visits int64
}

type node struct {
	edges []edge // sorted by place, then tokens
	fan   *fan   // if set, it holds the edges
	id    int32  // of the marking that ends here, or none
	live  int32  // markings that end here or further down
}

// A fan holds the edges of a node in one list for each range of places. One list of
// them all would make each insertion as slow as the net is large.
type fan struct {
	lists [][]edge
	shift uint8 // a range has 2^shift places
}

// A node with more than longestList edges gets a fan. The root, where every query
// starts, has one from the first, with a list for each place.
const (
	fanShift    = 8
	longestList = 1 << fanShift
)

// listFor returns the list that has the node's edges for a place.
func (n *node) listFor(place int32) *[]edge {
	if n.fan == nil && len(n.edges) > longestList {
		edges := n.edges
		n.edges, n.fan = nil, &fan{shift: fanShift}
		for _, e := range edges {
			list := n.listFor(e.place)
			*list = append(*list, e)
		}
	}
	if n.fan == nil {
		return &n.edges
	}
	i := int(place >> n.fan.shift)
	n.fan.lists = append(n.fan.lists, make([][]edge, max(0, i+1-len(n.fan.lists)))...)
	return &n.fan.lists[i]
}

type edge struct {
	place, child int32
	tokens       int64
}

const none = -1

// Len returns the number of markings.
func (t *Trie) Len() int {
	if len(t.nodes) == 0 {
		return 0
	}
	return int(t.nodes[0].live)
}

// Add inserts m, which must not be in the set, under an id that is not negative.
func (t *Trie) Add(m petri.Marking, id int) { t.walk(m, +1).id = int32(id) }

// Remove deletes m, which must be in the set.
func (t *Trie) Remove(m petri.Marking) { t.walk(m, -1).id = none }

// walk follows or makes the path of m, and adds change to the live counts on it.
func (t *Trie) walk(m petri.Marking, change int32) *node {
	if len(t.nodes) == 0 {
		t.nodes = append(t.nodes, node{id: none, fan: &fan{}})
	}
	at := int32(0)
	for _, e := range m {
		t.nodes[at].live += change
		place := int32(e.Place)
		list := t.nodes[at].listFor(place)
		edges := *list
		i, end := firstAt(edges, place), firstAt(edges, place+1)
		for i < end {
			if mid := (i + end) / 2; edges[mid].tokens < e.Tokens {
				i = mid + 1
			} else {
				end = mid
			}
		}
		if i == len(edges) || edges[i].place != place || edges[i].tokens != e.Tokens {
			edges = slices.Insert(edges, i, edge{place, int32(len(t.nodes)), e.Tokens})
			*list = edges
			t.nodes = append(t.nodes, node{id: none})
		}
		at = edges[i].child
	}
	t.nodes[at].live += change
	return &t.nodes[at]
}

// Below returns the id of some marking of the set that m covers.
func (t *Trie) Below(m petri.Marking) (id int, found bool) {
	if len(t.nodes) == 0 {
		return none, false
	}
	id = int(t.below(0, m))
	return id, id != none
}

// Contains reports whether m is in the upward closure of the set.
func (t *Trie) Contains(m petri.Marking) bool {
	_, found := t.Below(m)
	return found
}

func (t *Trie) below(at int32, m petri.Marking) int32 {
	t.Visits++
	n := &t.nodes[at]
	if n.id != none || n.live == 0 {
		return n.id
	}
	edges := n.edges
	for i := 0; i < len(m) && (len(edges) > 0 || n.fan != nil); i++ {
		place := int32(m[i].Place)
		if n.fan != nil {
			list := int(place >> n.fan.shift)
			if list >= len(n.fan.lists) {
				break
			}
			edges = n.fan.lists[list]
		}
		if len(edges) > 0 && edges[0].place < place {
			edges = edges[firstAt(edges, place):]
		}
		for ; len(edges) > 0 && edges[0].place == place && edges[0].tokens <= m[i].Tokens; edges = edges[1:] {
			if id := t.below(edges[0].child, m[i+1:]); id != none {
				return id
			}
		}
	}
	return none
}

// firstAt returns the index of the first edge for the place or a later one.
func firstAt(edges []edge, place int32) int {
	lo, hi := 0, len(edges)
	for lo < hi {
		if mid := int(uint(lo+hi) / 2); edges[mid].place < place {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}
