package spec_test

import (
	"strings"
	"testing"

	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/spec"
)

// The tests of package format take each format through its constructs and encodings.
func TestOneTransition(t *testing.T) {
	const text = `vars a b rules a >= 3 -> a' = a - 1, b' = b - 2; init a = 1`
	p, err := spec.Read(&input.Source{Ctx: t.Context()}, strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	if got := p.Describe(p.Transitions[0].Pre, "=") + " -> " + p.Describe(p.Transitions[0].Post, "="); got != "a=3, b=2 -> a=2" {
		t.Error(got)
	}
}
