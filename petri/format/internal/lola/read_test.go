package lola_test

import (
	"testing"

	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/lola"
)

// The tests of package format take each format through its constructs and encodings.
func TestOneTransition(t *testing.T) {
	const text = `PLACE a, int[]; MARKING; TRANSITION t CONSUME a, a: 2; PRODUCE int[];`
	p, err := lola.Read(&input.Source{Ctx: t.Context()}, text)
	if err != nil {
		t.Fatal(err)
	}
	if got := p.Describe(p.Transitions[0].Pre, "=") + " -> " + p.Describe(p.Transitions[0].Post, "="); got != "a=3 -> int[]=1" {
		t.Error(got)
	}
}
