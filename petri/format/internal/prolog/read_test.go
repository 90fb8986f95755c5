package prolog_test

import (
	"strings"
	"testing"

	"github.com/pcover/pcover/petri/format"
)

func TestFactsComeInAnyOrder(t *testing.T) {
	const facts = "transition(t, [(a, 2)], [b]).\ninit(a, 3).\ntarget(1, [([b], 1)]).\nplace(a).\n"
	p, err := format.Read(t.Context(), strings.NewReader(facts+"place(b)."), "n.pl", format.Options{})
	if err != nil || p.Describe(p.Init, "=") != "a=3" || p.Describe(p.Transitions[0].Pre, "*") != "a*2" || p.Describe(p.Targets[0], ">=") != "b>=1" {
		t.Errorf("%+v, %v", p, err)
	}
	if _, err := format.Read(t.Context(), strings.NewReader(facts), "n.pl", format.Options{}); err == nil || err.Error() != `n.pl:1: the place "b" is not declared` {
		t.Error(err)
	}
}
