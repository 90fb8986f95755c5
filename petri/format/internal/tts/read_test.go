package tts_test

import (
	"testing"

	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/tts"
)

// The tests of package format take each format through its constructs and encodings.
func TestOneTransition(t *testing.T) {
	const text = `2 2
0 0 +> 1 1`
	p, err := tts.Read(&input.Source{Ctx: t.Context()}, text)
	if err != nil {
		t.Fatal(err)
	}
	if got := p.Describe(p.Transitions[0].Pre, "=") + " -> " + p.Describe(p.Transitions[0].Post, "="); got != "s0=1, l0=1 -> s1=1, l0=1, l1=1" {
		t.Error(got)
	}
}
