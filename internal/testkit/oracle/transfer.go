package oracle

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// TransferProblem draws a small problem in which some transitions move, reset or copy
// tokens. If choices is set, a token may have several ways to go.
func TransferProblem(t *rapid.T, choices bool) *transfer.Problem {
	plain, _ := Problem(t)
	p, n := &transfer.Problem{Problem: *plain, Effects: make([]transfer.Effect, len(plain.Transitions))}, len(plain.Places)
	for i := range p.Effects {
		for from := 0; from < n && i%2 == 0; from++ {
			if rapid.IntRange(0, n).Draw(t, "moved") > 1 {
				continue
			}
			move := transfer.Move{From: from}
			for len(move.To) == 0 || choices && len(move.To) < 3 && rapid.Bool().Draw(t, "choice") {
				size := rapid.SampledFrom([]int{1, 1, 0, 1, 2}).Draw(t, "copies")
				move.To = append(move.To, Marking(t, n, size, size))
			}
			p.Effects[i].Moves = append(p.Effects[i].Moves, move)
		}
		if debt := Marking(t, n, 1, 1); rapid.IntRange(0, 7).Draw(t, "debt") == 3 && p.Transitions[i].Post.At(debt[0].Place) == 0 && len(p.Effects[i].Moves) > 0 {
			p.Effects[i].Debt = debt
		}
	}
	if p.IsPlain() {
		t.Skip("it has no transfer")
	}
	return p
}

// Explore returns reachable markings, by firing token by token from starts with up to four
// more tokens in each parametric place. If it is complete, they are all that are reachable.
func Explore(p *transfer.Problem, limit int) (set Set, complete bool) {
	seen, complete := map[string]bool{}, len(p.Parametric) == 0
	add := func(v []int64) {
		if slices.Max(v) > 12 || len(set) >= limit {
			complete = false
		} else if key := fmt.Sprint(v); !seen[key] {
			seen[key], set = true, append(set, v)
		}
	}
	for more := range int64(5) {
		v := dense(p.Init, len(p.Places))
		for _, place := range p.Parametric {
			v[place] += more
		}
		add(v)
	}
	for i := 0; i < len(set); i++ {
		for t := range p.Transitions {
			for _, v := range fireTransfers(p, set[i], t) {
				add(v)
			}
		}
	}
	return set, complete
}

func shifted(v []int64, m petri.Marking, sign int64) []int64 {
	v = slices.Clone(v)
	for _, e := range m {
		v[e.Place] += sign * e.Tokens
	}
	return v
}

func fireTransfers(p *transfer.Problem, v []int64, t int) (all [][]int64) {
	left := shifted(v, p.Transitions[t].Pre, -1)
	if slices.Min(left) < 0 {
		return nil
	}
	outcomes, effect := [][]int64{slices.Clone(left)}, p.Effect(t)
	for _, move := range effect.Moves {
		outcomes[0][move.From] = 0
	}
	for _, move := range effect.Moves {
		for range left[move.From] {
			var next [][]int64
			for _, outcome := range outcomes {
				for _, to := range move.To {
					next = append(next, shifted(outcome, to, +1))
				}
			}
			slices.SortFunc(next, slices.Compare)
			outcomes = slices.CompactFunc(next, slices.Equal)
		}
	}
	for _, outcome := range outcomes {
		if paid := shifted(outcome, effect.Debt, -1); slices.Min(paid) >= 0 {
			all = append(all, shifted(paid, p.Transitions[t].Post, +1))
		}
	}
	return all
}
