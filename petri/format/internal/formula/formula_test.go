package formula_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
)

// condition draws an upward-closed one, as text and as a test.
func condition(t *rapid.T, depth int) (string, func(petri.Marking) bool) {
	if depth == 0 {
		a, b, k := rapid.IntRange(0, 2).Draw(t, "a"), rapid.IntRange(0, 2).Draw(t, "b"), rapid.Int64Range(0, 5).Draw(t, "k")
		text := fmt.Sprintf(rapid.SampledFrom([]string{"p%d + 2*p%d >= %d", "!(p%d + 2*p%d < %d)"}).Draw(t, "form"), a, b, k)
		return text, func(m petri.Marking) bool { return m.At(a)+2*m.At(b) >= k }
	}
	left, a := condition(t, depth-1)
	right, b := condition(t, depth-1)
	if rapid.Bool().Draw(t, "and") {
		return "(" + left + ", " + right + ")", func(m petri.Marking) bool { return a(m) && b(m) }
	}
	return "(" + left + " | " + right + ")", func(m petri.Marking) bool { return a(m) || b(m) }
}

func TestTargetsAreTheMarkingsThatSatisfyACondition(t *testing.T) {
	oracle.Check(t, 2000, func(t *rapid.T) {
		p := &petri.Problem{Net: petri.Net{Places: []string{"p0", "p1", "p2"}}}
		text, holds := condition(t, rapid.IntRange(0, 2).Draw(t, "depth"))
		m := oracle.Marking(t, 3, 0, 6)
		if err := formula.AddTarget(&input.Source{Ctx: t.Context()}, p, text); err != nil || slices.ContainsFunc(p.Targets, m.Covers) != holds(m) {
			t.Fatalf("%s on %v: %v, %v", text, m, p.Targets, err)
		}
	})
}
