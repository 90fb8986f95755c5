package antichain_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
)

func TestBasisAgreesWithAList(t *testing.T) {
	oracle.Check(t, 1000, func(t *rapid.T) {
		var basis antichain.Basis
		var list []petri.Marking
		for range 40 {
			m := oracle.Marking(t, 5, 2, 7)
			want := slices.ContainsFunc(list, m.Covers)
			if below, got := basis.Below(m); got != want || !m.Covers(below) {
				t.Fatalf("below %v in %v: %v, %v", m, list, below, got)
			}
			if !want {
				basis.Add(m)
				list = append(slices.DeleteFunc(list, func(old petri.Marking) bool { return old.Covers(m) }), m)
			}
			if basis.Len() != len(list) {
				t.Fatalf("%d members, want %v", basis.Len(), list)
			}
		}
	})
}

// All members share their first entry, so one node has thousands of edges.
func TestAWideNodeAgreesWithAList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(entries int) petri.Marking {
		v := make([]int64, 3000)
		for v[0] = 1; entries > 0; entries-- {
			v[1+random.IntN(len(v)-1)] = 1 + random.Int64N(3)
		}
		return petri.Dense(v...)
	}
	var trie antichain.Trie
	var list []petri.Marking
	for range 4000 {
		m := draw(1 + random.IntN(3))
		id, found := trie.Below(m)
		if found != slices.ContainsFunc(list, m.Covers) || found && !m.Covers(list[id]) {
			t.Fatalf("below %v: %d, %v", m, id, found)
		}
		if !found {
			trie.Add(m, len(list))
			list = append(list, m)
		}
	}
}

func BenchmarkTrieContains(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(tokens int) petri.Marking {
		v := make([]int64, 300)
		for range tokens {
			v[random.IntN(len(v))]++
		}
		return petri.Dense(v...)
	}
	var trie antichain.Trie
	var queries []petri.Marking
	for i := range 100_000 {
		if m := draw(6); !trie.Contains(m) {
			trie.Add(m, i)
		}
		queries = append(queries, draw(10))
	}
	for i := 0; b.Loop(); i++ {
		trie.Contains(queries[i%len(queries)])
	}
}
