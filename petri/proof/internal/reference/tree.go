package reference

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// This file checks the trees of version 3.

// A subnet knows a place or a transition by its position in the lists of the proof.
type subnet struct {
	init        vector
	transitions []transition
}

func (n net) subnet(s proof.Subnet) subnet {
	sub := subnet{init: n.vector(n.Init).on(s.Places)}
	for _, i := range s.Transitions {
		t := n.transitions[i]
		sub.transitions = append(sub.transitions, transition{t.pre.on(s.Places), t.post.on(s.Places)})
	}
	return sub
}

func (s subnet) vector(m petri.Marking) vector { return vectorOf(m, len(s.init)) }

// refutes checks the tree with which the nodes start, and returns the nodes after it.
// The path has the cases on the way from the root.
func (s subnet) refutes(m vector, path []proof.Case, nodes []proof.Node) (rest []proof.Node, ok bool) {
	if len(nodes) == 0 {
		return nil, false
	}
	node, rest := nodes[0], nodes[1:]
	if node.Leaf != nil {
		return rest, s.leafHolds(m, path, node.Leaf)
	}
	rest, ok = s.refutes(m, append(path, proof.Case{Split: node.Split}), rest)
	if !ok {
		return nil, false
	}
	return s.refutes(m, append(path, proof.Case{Split: node.Split, Above: true}), rest)
}

func (s subnet) leafHolds(m vector, path []proof.Case, leaf *proof.Leaf) bool {
	if len(leaf.Factors) > len(path) {
		return false
	}
	if leaf.Kind == proof.Farkas {
		return s.farkasHolds(m, path, leaf)
	}
	var used []proof.Case
	for i, factor := range leaf.Factors {
		if factor > 0 {
			used = append(used, path[i])
		}
	}
	small, ok := s.smallNet(m, used, leaf)
	return ok && small.missesItsGoal()
}

// farkasHolds adds up the cases and y·m′ ≥ y·m, which gives u·x + v·m′ ≥ w. The left
// side must start below w, and never grow.
func (s subnet) farkasHolds(m vector, path []proof.Case, leaf *proof.Leaf) bool {
	y := s.vector(leaf.Places)
	u, v, w := zeros(len(s.transitions)), y, y.dot(m)
	for i, factor := range leaf.Factors {
		a, c, b := s.inequality(path[i])
		f := big.NewInt(factor)
		u = u.plus(a.times(f))
		v = v.plus(c.times(f))
		w.Add(w, b.Mul(b, f))
	}
	for i, t := range s.transitions {
		if growth := new(big.Int).Add(u[i], v.dot(t.delta())); growth.Sign() > 0 {
			return false
		}
	}
	return v.dot(s.init).Cmp(w) < 0
}

// inequality writes a case as a·x + c·m′ ≥ b.
func (s subnet) inequality(side proof.Case) (a, c vector, b *big.Int) {
	a, c, b = factors(side.Firings, len(s.transitions)), factors(side.Tokens, len(s.init)), big.NewInt(side.Most)
	if side.Above {
		return a, c, b.Add(b, big.NewInt(1))
	}
	return a.times(big.NewInt(-1)), c.times(big.NewInt(-1)), b.Neg(b)
}

func factors(terms []proof.Term, size int) vector {
	v := zeros(size)
	for _, term := range terms {
		v[term.Index] = big.NewInt(term.Factor)
	}
	return v
}

// A smallNet is what a siphon or a trap stands for.
type smallNet struct {
	start, goal vector
	transitions []transition
	// counting has the places that count firings up to their goal, and stop there.
	counting []int
}

// smallNet follows the table of the manual. It fails if the leaf uses a case that it may not.
func (s subnet) smallNet(m vector, used []proof.Case, leaf *proof.Leaf) (small smallNet, ok bool) {
	var places []int
	for _, e := range leaf.Places {
		places = append(places, e.Place)
	}
	isTrap := leaf.Kind == proof.Trap
	small.start, small.goal = s.init.on(places), m.on(places)
	if isTrap { // It runs backwards, from an end that the cases have yet to limit.
		small.start, small.goal = make(vector, len(places)), s.init.on(places)
	}
	for _, t := range s.transitions {
		if isTrap {
			t.pre, t.post = t.post, t.pre
		}
		small.transitions = append(small.transitions, transition{t.pre.on(places), t.post.on(places)})
	}
	for _, c := range used {
		switch {
		case !isPlainSum(c.Split):
			return small, false
		case len(c.Firings) > 0:
			small.addCounter(c)
		case isTrap && !c.Above:
			small.limitStart(places, c)
		default:
			return small, false
		}
	}
	return small, !slices.Contains(small.start, nil)
}

func isPlainSum(s *proof.Split) bool {
	isOne := func(term proof.Term) bool { return term.Factor == 1 }
	hasOneKind := (len(s.Firings) > 0) != (len(s.Tokens) > 0)
	return hasOneKind && all(s.Firings, isOne) && all(s.Tokens, isOne) && 0 <= s.Most && s.Most <= math.MaxInt64-2
}

// limitStart uses that no place has more tokens than a sum that it is in.
func (n *smallNet) limitStart(places []int, c proof.Case) {
	most := big.NewInt(c.Most)
	for _, term := range c.Tokens {
		if i := slices.Index(places, term.Index); i >= 0 && atMost(most, n.start[i]) {
			n.start[i] = most
		}
	}
}

// addCounter adds a place for a case on firings. It holds the firings that are left in
// the first case of a split, and those so far in the second.
func (n *smallNet) addCounter(c proof.Case) {
	zero, inSum := new(big.Int), factors(c.Firings, len(n.transitions))
	start, goal := big.NewInt(c.Most), zero
	if c.Above {
		start, goal = zero, big.NewInt(c.Most+1)
		n.counting = append(n.counting, len(n.start))
	}
	n.start, n.goal = append(n.start, start), append(n.goal, goal)
	for i, t := range n.transitions {
		takes, gives := inSum[i], zero
		if c.Above {
			takes, gives = zero, inSum[i]
		}
		n.transitions[i] = transition{append(t.pre, takes), append(t.post, gives)}
	}
}

// missesItsGoal lists the reachable markings, within the limits of the manual.
func (n smallNet) missesItsGoal() bool {
	const maxMarkings = 65536
	markings, seen := []vector{n.start}, map[string]bool{fmt.Sprint(n.start): true}
	for i := 0; i < len(markings); i++ {
		m := markings[i]
		if m.covers(n.goal) || len(markings) > maxMarkings || !all(m, (*big.Int).IsInt64) {
			return false
		}
		for _, t := range n.transitions {
			addsNothing := t.pre.covers(t.post)
			if addsNothing || !m.covers(t.pre) {
				continue
			}
			next := m.plus(t.delta())
			for _, place := range n.counting {
				if atMost(n.goal[place], next[place]) {
					next[place] = n.goal[place]
				}
			}
			if key := fmt.Sprint(next); !seen[key] {
				seen[key] = true
				markings = append(markings, next)
			}
		}
	}
	return true
}
