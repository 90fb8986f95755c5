package xmltree_test

import (
	"strings"
	"testing"

	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/xmltree"
)

func TestATreeKeepsLinesAndDropsLayout(t *testing.T) {
	document := "<?xml version='1.0' encoding='ISO-8859-1'?>\n<x:a xmlns:x='u'><graphics><b/></graphics>\n<b id='\xe9'><text> 1&amp;2 </text></b></x:a>"
	root, err := xmltree.Read(&input.Source{Ctx: t.Context()}, strings.NewReader(document))
	if err != nil {
		t.Fatal(err)
	}
	if b := root.Child("b"); root.Name != "a" || len(root.Children) != 1 || b.Attr("id") != "é" || b.Value() != "1&2" || b.Line != 3 {
		t.Errorf("%+v", b)
	}
}
