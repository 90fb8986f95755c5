package figure_test

import (
	"encoding/xml"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/internal/system/table"
)

func TestPointsThatCoincideAreCounted(t *testing.T) {
	points := append(slices.Repeat([]figure.Point{{X: 1, Y: 100, Name: table.Words("<a>")}}, 89), figure.Point{X: 1, Y: 99.9, Name: table.Words("near")})
	f := &figure.Figure{Title: table.Words("a title"), Stamp: "INCOMPLETE", X: figure.LogAxis(table.Words("x"), 1, 100), Y: figure.LinearAxis(table.Words("y"), 100), Series: []figure.Series{{Points: points}}}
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

func TestACharacterThatTheFontLacksIsNotDropped(t *testing.T) {
	png := func(title string) string {
		f := &figure.Figure{Title: table.Words(title), X: figure.LinearAxis(nil, 1), Y: figure.LinearAxis(nil, 1)}
		var out strings.Builder
		if err := f.Image(&out, "png", figure.Look{Width: 170, Titles: true}); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	if png("a世") != png("a<U+4E16>") {
		t.Error("the image of a世 is not that of a<U+4E16>")
	}
}

func TestACountInACrowdHasALeader(t *testing.T) {
	cluster := slices.Repeat([]figure.Point{{X: 50, Y: 50}}, 12)
	f := &figure.Figure{X: figure.LinearAxis(table.Words("x"), 100), Y: figure.LinearAxis(table.Words("y"), 100), Series: []figure.Series{{Points: cluster}}}
	if tex := f.Pgfplots(figure.Look{Width: 170}); !strings.Contains(tex, "{12};") || strings.Contains(tex, "line width=0.3pt") {
		t.Errorf("alone: %s", tex)
	}
	for _, p := range [][2]float64{{45, 50}, {55, 50}, {50, 44}, {50, 56}, {45, 44}, {55, 56}, {45, 56}, {55, 44}} {
		f.Series[0].Points = append(f.Series[0].Points, figure.Point{X: p[0], Y: p[1]})
	}
	if tex := f.Pgfplots(figure.Look{Width: 170}); !strings.Contains(tex, "{12};") || !strings.Contains(tex, "line width=0.3pt") {
		t.Errorf("in a crowd: %s", tex)
	}
}

func TestTheCountsThatAreLeftOutAreTheSmallest(t *testing.T) {
	f := &figure.Figure{X: figure.LinearAxis(table.Words("x"), 100), Y: figure.LinearAxis(table.Words("y"), 100), Series: []figure.Series{{}}}
	for i := range 40 { // Each fourth cluster has three points, and the others two.
		f.Series[0].Points = append(f.Series[0].Points, slices.Repeat([]figure.Point{{X: 2.5 * float64(i), Y: 50}}, 2+(i%4)/3)...)
	}
	if tex := f.Pgfplots(figure.Look{Width: 170}); f.LeastCounted() != 3 || strings.Count(tex, "{3};") != 10 || strings.Contains(tex, "{2};") {
		t.Errorf("from %d on: %s", f.LeastCounted(), tex)
	}
}
