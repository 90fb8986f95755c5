package petri

import (
	"strconv"
	"strings"
)

// Describe writes m by the net's names, as in "p1=1, p3=2". The relation is
// "=" for a marking and ">=" for a target.
func (n *Net) Describe(m Marking, relation string) string {
	if len(m) == 0 {
		return "(no tokens)"
	}
	parts := make([]string, len(m))
	for i, e := range m {
		parts[i] = n.Places[e.Place] + relation + strconv.FormatInt(e.Tokens, 10)
	}
	return strings.Join(parts, ", ")
}

// ByName returns the counts of m by the names of its places.
func (n *Net) ByName(m Marking) map[string]int64 {
	counts := make(map[string]int64, len(m))
	for _, e := range m {
		counts[n.Places[e.Place]] = e.Tokens
	}
	return counts
}
