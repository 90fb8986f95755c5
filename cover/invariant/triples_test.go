package invariant_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

// smallMarkings lists those of one to three tokens.
func smallMarkings(places int) (all []petri.Marking) {
	for p := range places {
		for q := p; q <= places; q++ {
			for r := q; r <= places; r++ {
				tokens := make([]int64, places+1)
				tokens[p]++
				tokens[q]++
				tokens[r]++
				all = append(all, petri.Dense(tokens[:places]...))
			}
		}
	}
	return all
}

// The definition, backwards: a small marking is excluded for as long as each of its
// predecessors is above one that is.
func TestTriplesIsTheGreatestFixpoint(t *testing.T) {
	oracle.Check(t, 500, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		small := smallMarkings(len(p.Places))
		excluded := slices.DeleteFunc(slices.Clone(small), p.StartsAbove)
		for before := -1; before != len(excluded); {
			before = len(excluded)
			old := slices.Clone(excluded)
			excluded = slices.DeleteFunc(excluded, func(m petri.Marking) bool {
				return slices.ContainsFunc(p.Transitions, func(tr petri.Transition) bool {
					pre, _ := tr.Cpre(nil, m)
					return !slices.ContainsFunc(old, pre.Covers)
				})
			})
		}
		triples, err := invariant.NewTriples(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range append(small, oracle.Marking(t, len(p.Places), 4, 6)) {
			if in, _ := triples.Contains(t.Context(), m); in == slices.ContainsFunc(excluded, m.Covers) {
				t.Fatalf("it has %v: %v, on %+v", m, in, p)
			}
		}
	})
}

func TestTriplesGivesUpOnALargeNet(t *testing.T) {
	var net strings.Builder
	for i := range 1100 {
		fmt.Fprintf(&net, "pl p%d (1) ", i)
	}
	if _, err := invariant.NewTriples(t.Context(), testenv.Net(t, net.String())); !errors.Is(err, invariant.ErrTooLarge) {
		t.Error(err)
	}
}
