package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover"
)

// A Counter is one of those that a run of pcover reports, by its name in results.
type Counter struct {
	Name, Words string
	Of          func(cover.Counters) int64
}

func counters() []Counter {
	return []Counter{
		{"rounds", "rounds", func(c cover.Counters) int64 { return c.Rounds }},
		{"generated", "predecessors", func(c cover.Counters) int64 { return c.Generated }},
		{"tested", "markings tested", func(c cover.Counters) int64 { return c.Tested }},
		{"pruned", "markings pruned", func(c cover.Counters) int64 { return c.Pruned }},
		{"basis", "markings in the basis", func(c cover.Counters) int64 { return c.Basis }},
		{"lps", "LPs solved", func(c cover.Counters) int64 { return c.LPs }},
		{"cuts", "cuts stored", func(c cover.Counters) int64 { return c.Cuts }},
		{"forward", "markings reached", func(c cover.Counters) int64 { return c.Forward }},
	}
}

// CounterOf returns the counter that an entry of Scatter names after its two tools, if it does.
func CounterOf(scatter []string) (Counter, bool) {
	if len(scatter) != 3 {
		return Counter{}, false
	}
	return CounterNamed(scatter[2])
}

// CounterNamed returns the counter with this name, if there is one.
func CounterNamed(name string) (Counter, bool) {
	k := slices.IndexFunc(counters(), func(c Counter) bool { return c.Name == name })
	if k < 0 {
		return Counter{}, false
	}
	return counters()[k], true
}

// measures returns the names of all that can be plotted of a run.
func measures() []string {
	names := []string{"time"}
	for _, c := range counters() {
		names = append(names, c.Name)
	}
	return names
}

func validateScatter(scatter []string) error {
	if len(scatter) == 2 || len(scatter) == 3 && slices.Contains(measures(), scatter[2]) {
		return nil
	}
	return fmt.Errorf("a scatter plot is of two tools and perhaps one of %s, and not of %q", strings.Join(measures(), ", "), scatter)
}
