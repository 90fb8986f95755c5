package oracle

import (
	"flag"
	"fmt"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/petri"
)

// Check runs a property on so many cases, with a fixed seed. The flags
// -rapid.seed and -rapid.checks override both. Its callers must not be parallel.
func Check(t *testing.T, cases int, property func(*rapid.T)) {
	t.Helper()
	defaults := map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(cases), "rapid.nofailfile": "true"}
	flag.Visit(func(f *flag.Flag) { delete(defaults, f.Name) })
	for name, value := range defaults {
		if err := flag.Lookup(name).Value.Set(value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// Least returns how many cases of some kind a property must meet, given the number for a
// full run. With -short rapid tries a fifth of the cases, and chance counts for more.
func Least(cases int) int {
	if testing.Short() {
		return cases / 10
	}
	return cases
}

// Marking draws a marking of the places with from least to most tokens.
func Marking(t *rapid.T, places, least, most int) petri.Marking {
	tokens := make([]int64, places)
	for _, place := range rapid.SliceOfN(rapid.IntRange(0, places-1), least, most).Draw(t, "tokens") {
		tokens[place]++
	}
	return petri.Dense(tokens...)
}

// Problem draws a small problem, and gives its coverability set. Most transitions
// move tokens and do not make them, or nearly every target would be coverable.
func Problem(t *rapid.T) (*petri.Problem, Set) {
	p := &petri.Problem{}
	places := rapid.SampledFrom([]int{4, 5, 6, 3, 7, 2, 1}).Draw(t, "places")
	for i := range places {
		p.Places = append(p.Places, fmt.Sprint("p", i))
		if rapid.IntRange(0, 15).Draw(t, "parametric") == 7 {
			p.Parametric = append(p.Parametric, i)
		}
	}
	for i := range rapid.SampledFrom([]int{6, 5, 7, 4, 8, 3, 9, 2, 1, 0}).Draw(t, "transitions") {
		size := rapid.SampledFrom([][2]int{{1, 1}, {2, 2}, {1, 1}, {2, 1}, {1, 2}, {2, 2}, {2, 3}, {0, 1}, {3, 2}, {3, 3}, {1, 0}}).Draw(t, "arcs")
		p.Transitions = append(p.Transitions, petri.Transition{
			Name: fmt.Sprint("t", i+1), Pre: Marking(t, places, size[0], size[0]), Post: Marking(t, places, size[1], size[1]),
		})
	}
	p.Init = Marking(t, places, 1, 4)
	for range rapid.SampledFrom([]int{1, 1, 1, 2, 3}).Draw(t, "targets") {
		p.Targets = append(p.Targets, Marking(t, places, 2, 5))
	}
	set, ok := KarpMiller(p, 2000)
	if !ok {
		t.Skip("too large for the oracle")
	}
	return p, set
}
