package figure_test

import (
	"encoding/xml"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/figure"
)

func TestPointsThatCoincideAreCounted(t *testing.T) {
	points := append(slices.Repeat([]figure.Point{{X: 1, Y: 100, Instance: "<a>"}}, 89), figure.Point{X: 1, Y: 99.9, Instance: "near"})
	f := &figure.Figure{Title: "a title", Stamp: "INCOMPLETE", X: figure.LogAxis("x", 1, 100), Y: figure.LinearAxis("y", 100), Series: []figure.Series{{Points: points}}}
	look := figure.Look{Width: 170}
	var svg, pdf, again strings.Builder
	if err := errors.Join(f.Image(&svg, "svg", look), f.Image(&pdf, "pdf", look), f.Image(&again, "pdf", look), xml.Unmarshal([]byte(svg.String()), &struct{}{})); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{">89</text>", ">INCOMPLETE</text>", "&lt;a&gt;\nand 64 more", "<title>near\n"} {
		if !strings.Contains(svg.String(), want) {
			t.Errorf("the SVG lacks %q", want)
		}
	}
	if tex := f.Pgfplots(look); !strings.Contains(tex, "{89};") || !strings.Contains(tex, "INCOMPLETE") || strings.Contains(tex, "a title") {
		t.Error(tex)
	}
	if pdf.String() != again.String() || !strings.Contains(pdf.String(), "/FontFile2") {
		t.Error("the PDF varies, or does not hold its font")
	}
}
