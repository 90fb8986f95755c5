package evidence_test

import (
	"maps"
	"testing"

	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func TestFactsKeepEachFactOnce(t *testing.T) {
	c := &proof.Certificate{
		Basis:   []petri.Marking{petri.Dense(0, 0, 1), petri.Dense(0, 0, 2)},
		Cuts:    []proof.Cut{{Weights: petri.Dense(2), Bound: 5}},
		Subnets: []proof.Subnet{*tree(9).Subnet, *tree(4).Subnet},
	}
	var facts evidence.Facts
	facts.Add(c)
	facts.Add(c)
	got := facts.Certificate()
	if len(got.Basis) != 1 || len(got.Cuts) != 1 || len(got.Subnets) != 1 || len(got.Subnets[0].Refutations) != 1 {
		t.Errorf("got %+v, want one marking, one cut, and the smaller of the two trees", got)
	}
	for _, c := range []struct {
		name string
		m    petri.Marking
		want bool
	}{
		{"below all the facts", petri.Dense(2, 3), true},
		{"above the marking", petri.Dense(1, 0, 1), false},
		{"past the cut", petri.Dense(3), false},
		{"above the tree's marking", petri.Dense(0, 4), false},
	} {
		if got, err := facts.Contains(t.Context(), c.m); got != c.want || err != nil {
			t.Errorf("%s: got %t, %v; want %t", c.name, got, err, c.want)
		}
	}
}

func TestCapsReadsTheBoundsOfSinglePlaces(t *testing.T) {
	for _, c := range []struct {
		name        string
		certificate proof.Certificate
		want        map[int]int64
	}{
		{"a marking of one place", proof.Certificate{Basis: []petri.Marking{petri.Dense(0, 3)}}, map[int]int64{1: 2}},
		{"a marking of two places", proof.Certificate{Basis: []petri.Marking{petri.Dense(1, 1)}}, map[int]int64{}},
		{"a cut", proof.Certificate{Cuts: []proof.Cut{{Weights: petri.Dense(1, 3), Bound: 7}}}, map[int]int64{0: 7, 1: 2}},
		{"a tree", proof.Certificate{Subnets: []proof.Subnet{*tree(4).Subnet}}, map[int]int64{1: 3}},
		{"a cover", proof.Certificate{Covers: []proof.Cover{{Places: []int{0, 1, 2}, Markings: []petri.Marking{petri.Dense(1, 5), petri.Dense(2)}}}},
			map[int]int64{0: 2, 1: 5, 2: 0}},
	} {
		if got := maps.Collect(evidence.Caps(&c.certificate)); !maps.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
		for range evidence.Caps(&c.certificate) {
			break // Go panics if an iterator goes on after this.
		}
	}
}
