package file

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/pcover/pcover/internal/system/jsondoc"
	"github.com/pcover/pcover/petri"
)

// This file reads the field that version 3 adds.

func (r *reader) subnets(v value) []Subnet {
	subnets := room[Subnet](r, v, `{"places":["p"]}`)
	for item := range r.Items(v) {
		var slots [3]value
		r.Fields(item, slots[:], "places", "transitions", "refutations")
		s := Subnet{Places: r.set(slots[0], r.place), Transitions: r.set(slots[1], r.transition)}
		if len(s.Places) == 0 {
			r.Failf(item, "a subnet has at least one place")
		}
		for refutation := range r.Items(slots[2]) {
			s.Refutations = append(s.Refutations, subnetReader{r, s}.refutation(refutation))
		}
		subnets = append(subnets, s)
	}
	return subnets
}

// A subnetReader turns names into positions in the lists of a subnet.
type subnetReader struct {
	*reader
	subnet Subnet
}

func (r subnetReader) place(at value, name []byte) int {
	i, listed := slices.BinarySearch(r.subnet.Places, r.reader.place(at, name))
	if !listed {
		r.Failf(at, "the subnet has no place %.200q", name)
	}
	return i
}

func (r subnetReader) transition(at value, name []byte) int {
	i, listed := slices.BinarySearch(r.subnet.Transitions, r.reader.transition(at, name))
	if !listed {
		r.Failf(at, "the subnet has no transition %.200q", name)
	}
	return i
}

func (r subnetReader) marking(v value) petri.Marking {
	for member := range r.Members(v) {
		r.place(member, r.Key(member)) // It must be listed, even with the count 0.
	}
	m := r.reader.marking(v)
	for i, e := range m {
		m[i].Place, _ = slices.BinarySearch(r.subnet.Places, e.Place)
	}
	return m
}

func (r subnetReader) refutation(v value) Refutation {
	var slots [2]value
	r.Fields(v, slots[:], "marking", "tree")
	if r.IsEmpty(slots[0]) || r.IsEmpty(slots[1]) {
		r.Failf(v, `a refutation needs a "marking" and a "tree"`)
	}
	tree := func(yield func(Node) bool) {
		for item := range r.Items(slots[1]) {
			if !yield(r.node(item)) {
				return
			}
		}
	}
	nodes := 0
	for range tree { // This finds any fault now, so that a later pass meets none.
		nodes++
	}
	return Refutation{Marking: r.marking(slots[0]), Nodes: nodes, Tree: tree}
}

func (r subnetReader) node(v value) Node {
	var slots [7]value
	r.Fields(v, slots[:], "firings", "tokens", "most", "factors", "farkas", "siphon", "trap")
	firings, tokens, most, factors, farkas, siphon, trap := slots[0], slots[1], slots[2], slots[3], slots[4], slots[5], slots[6]
	const fault = `a node is a split with "most", or a leaf with one of "farkas", "siphon" and "trap", and has no field of the other`
	if !most.Missing() {
		if !r.IsEmpty(factors) || !r.IsEmpty(farkas) || !r.IsEmpty(siphon) || !r.IsEmpty(trap) {
			r.Failf(v, fault)
		}
		return Node{Firings: r.terms(firings, r.transition), Tokens: r.terms(tokens, r.place), Most: r.signed(most)}
	}
	// The kind of a leaf is told by which of these is there, so here an empty one counts.
	kinds := 0
	for _, kind := range []value{farkas, siphon, trap} {
		if !kind.Missing() {
			kinds++
		}
	}
	if kinds != 1 || !r.IsEmpty(firings) || !r.IsEmpty(tokens) {
		r.Failf(v, fault)
	}
	leaf := Node{Kind: "farkas", Places: r.marking(farkas), Factors: slices.Grow([]int64(nil), jsondoc.Count(r.Items(factors)))}
	if !siphon.Missing() {
		leaf.Kind = "siphon"
	} else if !trap.Missing() {
		leaf.Kind = "trap"
	}
	for _, place := range r.set(cmp.Or(siphon, trap), r.place) {
		leaf.Places = append(leaf.Places, petri.Entry{Place: place, Tokens: 1})
	}
	for item := range r.Items(factors) {
		leaf.Factors = append(leaf.Factors, r.Integer(item, 0))
	}
	return leaf
}

func (r subnetReader) terms(v value, lookUp func(value, []byte) int) []Term {
	terms := slices.Grow([]Term(nil), jsondoc.Count(r.Members(v)))
	for member := range r.Members(v) {
		terms = append(terms, Term{Index: lookUp(member, r.Key(member)), Factor: r.signed(member)})
	}
	slices.SortFunc(terms, func(a, b Term) int { return a.Index - b.Index })
	if len(slices.CompactFunc(terms, func(a, b Term) bool { return a.Index == b.Index })) < len(terms) {
		r.Failf(v, "the field %q has a name twice", r.Key(v))
	}
	return slices.DeleteFunc(terms, func(term Term) bool { return term.Factor == 0 })
}

func (r *reader) signed(v value) int64 {
	n, err := strconv.ParseInt(string(r.Text(v)), 10, 64)
	if err != nil || n == math.MinInt64 {
		r.Wrong(v, fmt.Sprintf("an integer from -%d to %[1]d, in digits", int64(math.MaxInt64)))
	}
	return n
}
