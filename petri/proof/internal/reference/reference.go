// Package reference is the plain twin of the checker in package proof, and the code to read beside
// docs/proofs.md. It has a function for each numbered condition of that page. It uses no
// index, every count is a big integer, and it shares only the types of proofs with its twin.
//
// It is too slow for large proofs, so pcover does not run it. The tests hold the two
// checkers against each other. It takes a proof as the reader of files gives it: well
// formed, but perhaps false.
//
// Read this file first, then vector.go, run.go, certificate.go, tree.go, whole.go and transfer.go.
package reference

import (
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

// Accepts reports whether the proof establishes its verdict for the problem.
func Accepts(problem *transfer.Problem, p *proof.Proof) bool {
	n := newNet(&problem.Problem)
	switch {
	case !problem.IsPlain():
		return transferNet{n, problem.Effects}.accepts(p)
	case p.Witness != nil:
		return n.acceptsWitness(p.Witness)
	case p.Pumping != nil:
		return n.acceptsPumping(p.Pumping)
	case p.Certificate != nil:
		c := certificate{n, p.Certificate}
		return c.isInductive() && c.excludesTargets()
	case p.Analysis != nil:
		return n.acceptsAnalysis(p.Analysis)
	case p.Clover != nil:
		return n.acceptsClover(p.Clover)
	}
	return false
}

// A net is a problem, with its arcs as vectors.
type net struct {
	*petri.Problem
	transitions []transition
}

type transition struct{ pre, post vector }

// delta returns Δ(t) = Post(t) − Pre(t).
func (t transition) delta() vector { return t.post.minus(t.pre) }

func newNet(p *petri.Problem) net {
	n := net{Problem: p}
	for _, t := range p.Transitions {
		n.transitions = append(n.transitions, transition{n.vector(t.Pre), n.vector(t.Post)})
	}
	return n
}

func (n net) vector(m petri.Marking) vector { return vectorOf(m, len(n.Places)) }

// omegaVector is vector for the fields of a proof that may hold ω.
func (n net) omegaVector(m petri.Marking) vector {
	v := zeros(len(n.Places))
	for _, e := range m {
		v[e.Place] = omegaCount(e.Tokens)
	}
	return v
}

// unit returns the marking with one token, in a place.
func (n net) unit(place int) vector {
	return n.vector(petri.Marking{{Place: place, Tokens: 1}})
}

// start returns the initial marking with ω in each parametric place.
func (n net) start() vector {
	m := n.vector(n.Init)
	for _, place := range n.Parametric {
		m[place] = nil
	}
	return m
}

// all reports whether each item meets a condition.
func all[T any](items []T, holds func(T) bool) bool {
	for _, item := range items {
		if !holds(item) {
			return false
		}
	}
	return true
}
