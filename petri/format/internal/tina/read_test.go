package tina_test

import (
	"testing"

	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/tina"
)

// The tests of package format take each format through its constructs and encodings.
func TestOneTransition(t *testing.T) {
	const text = `tr t a?2 {b c}*1K -> `
	p, err := tina.Read(&input.Source{Ctx: t.Context()}, text)
	if err != nil {
		t.Fatal(err)
	}
	if got := p.Describe(p.Transitions[0].Pre, "=") + " -> " + p.Describe(p.Transitions[0].Post, "="); got != "a=2, b c=1000 -> a=2" {
		t.Error(got)
	}
}
