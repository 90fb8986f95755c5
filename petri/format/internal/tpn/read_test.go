package tpn_test

import (
	"strings"
	"testing"

	"github.com/pcover/pcover/petri/format"
)

func TestArcsRepeatAndFaultsHaveALine(t *testing.T) {
	read := func(text string) (string, error) {
		p, err := format.Read(t.Context(), strings.NewReader(text), "n.tpn", format.Options{Format: "tpn"})
		if err != nil {
			return "", err
		}
		return p.Describe(p.Init, "=") + "; " + p.Describe(p.Transitions[0].Pre, "*") + " -> " + p.Describe(p.Transitions[0].Post, "*"), nil
	}
	if got, err := read("-- a net\nplace \"a b\" init 2;\nplace c;\ntrans t in \"a b\" \"a b\" out c;"); err != nil || got != "a b=2; a b*2 -> c*1" {
		t.Error(got, err)
	}
	if _, err := read("place a;\ntrans t in \"a;"); err == nil || !strings.HasPrefix(err.Error(), "n.tpn:2:") {
		t.Error(err)
	}
}
