package pnml_test

import (
	"strings"
	"testing"

	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/pnml"
)

// The tests of package format take each format through its constructs and encodings.
func TestOneTransition(t *testing.T) {
	const text = `<pnml><net><page><place id="a"/><referencePlace id="r" ref="a"/></page><transition id="t"/>
<arc source="r" target="t"><inscription><value>Default,2</value></inscription></arc><arc source="t" target="a"/></net></pnml>`
	p, err := pnml.Read(&input.Source{Ctx: t.Context()}, strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	if got := p.Describe(p.Transitions[0].Pre, "=") + " -> " + p.Describe(p.Transitions[0].Post, "="); got != "a=2 -> a=1" {
		t.Error(got)
	}
}
