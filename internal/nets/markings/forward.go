package markings

import (
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Fire appends to dst the marking after t, which m must enable. A place that holds
// proof.Omega keeps it. It reports false if a real count would reach that value.
func Fire(dst, m petri.Marking, t *petri.Transition) (petri.Marking, bool) {
	pre, post := t.Pre, t.Post
	for _, e := range m {
		for ; len(post) > 0 && post[0].Place < e.Place; post = post[1:] {
			dst = append(dst, post[0])
		}
		var taken, given int64
		if len(pre) > 0 && pre[0].Place == e.Place {
			taken, pre = pre[0].Tokens, pre[1:]
		}
		if len(post) > 0 && post[0].Place == e.Place {
			given, post = post[0].Tokens, post[1:]
		}
		if e.Tokens != proof.Omega {
			if e.Tokens -= taken; e.Tokens >= proof.Omega-given {
				return dst, false
			}
			e.Tokens += given
		}
		if e.Tokens > 0 {
			dst = append(dst, e)
		}
	}
	return append(dst, post...), !slices.ContainsFunc(t.Post, func(e petri.Entry) bool { return e.Tokens == proof.Omega })
}

// Support returns a hash of the marked places. If m is below another, so are its bits.
func Support(m petri.Marking) uint64 {
	var hash uint64
	for _, e := range m {
		hash |= 1 << (uint64(e.Place) * 0x9e3779b97f4a7c15 >> 58)
	}
	return hash
}

// Guards finds the transitions that a marking enables. It is not safe for concurrent use.
type Guards struct {
	net *petri.Net
	// watch lists each transition under one input place, the least used, so
	// that few are looked at in vain.
	watch   [][]int
	sources []int // transitions with no input
	dense   []int64
	found   []int
}

// NewGuards prepares for a net, whose Consumers are given.
func NewGuards(net *petri.Net, consumers [][]int) *Guards {
	g := &Guards{net: net, watch: make([][]int, len(net.Places)), dense: make([]int64, len(net.Places))}
	for t := range net.Transitions {
		pre := net.Transitions[t].Pre
		if len(pre) == 0 {
			g.sources = append(g.sources, t)
			continue
		}
		best := slices.MinFunc(pre, func(a, b petri.Entry) int { return len(consumers[a.Place]) - len(consumers[b.Place]) })
		g.watch[best.Place] = append(g.watch[best.Place], t)
	}
	return g
}

// Enabled returns the transitions that m enables, and how many it looked at.
// The slice is valid until the next call.
func (g *Guards) Enabled(m petri.Marking) (enabled []int, looked int) {
	for _, e := range m {
		g.dense[e.Place] = e.Tokens
	}
	g.found = append(g.found[:0], g.sources...)
	for _, e := range m {
		looked += 1 + len(g.watch[e.Place])
		for _, t := range g.watch[e.Place] {
			if Covers(g.dense, g.net.Transitions[t].Pre) {
				g.found = append(g.found, t)
			}
		}
	}
	for _, e := range m {
		g.dense[e.Place] = 0
	}
	return g.found, looked
}

// Covers reports whether the tokens, by place, are at least m.
func Covers(tokens []int64, m petri.Marking) bool {
	for _, e := range m {
		if tokens[e.Place] < e.Tokens {
			return false
		}
	}
	return true
}

// Start returns the initial tokens by place, with proof.Omega in the parametric places.
// A real count stops short of that.
func Start(p *petri.Problem) []int64 {
	tokens := make([]int64, len(p.Places))
	for _, e := range p.Init {
		tokens[e.Place] = min(e.Tokens, proof.Omega-1)
	}
	for _, place := range p.Parametric {
		tokens[place] = proof.Omega
	}
	return tokens
}

// CoverOf returns the markings as a cover that sees every place.
func CoverOf(net *petri.Net, members []petri.Marking) proof.Cover {
	c := proof.Cover{Markings: members}
	for place := range net.Places {
		c.Places = append(c.Places, place)
	}
	return c
}
