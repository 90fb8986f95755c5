package view_test

import (
	"fmt"
	"testing"

	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/system/table"
)

func TestWidths(t *testing.T) {
	for width, want := range map[string]float64{"": 169, "2in": 144.54, `0.5\textwidth`: 173.5, `\linewidth`: 347, "6": 0, "1cm": 0, "wide": 0} {
		if _, got, err := (view.View{Width: width}).Page(); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: %g, %v", width, got, err)
		}
	}
}

func TestInstancesComeInTheAuthorsOrder(t *testing.T) {
	selects := view.View{Instances: []string{"b/2.spec", "s/a/", "b"}, Exclude: "3"}.Selects()
	for id, want := range map[string]string{"s/b/2.spec": "1 true", "s/a/1.spec": "2 true", "s/b/1.spec": "3 true", "s/b/3.spec": "3 false", "s/ab/1.spec": "0 false"} {
		if got := fmt.Sprint(selects(id)); got != want {
			t.Errorf("%s: %s", id, got)
		}
	}
}

func TestANameIsTextUnlessItIsGivenAsTeX(t *testing.T) {
	v := view.View{Names: map[string]string{"mine": "a_%"}, TeX: map[string]string{"auto": `\bf x`}}
	for _, c := range []struct {
		got     table.Text
		id, tex string
	}{
		{v.Invariant("mine+is"), "mine+is", `a\_\%${}\cap{}$$I_S$`},
		{v.Tool("auto"), "auto", `{\bf x}`},
		{v.Tool("qcover-pp@b_"), "qcover-pp@b_", `QCover/Pp@b\_`},
	} {
		if c.got.ID() != c.id || c.got.LaTeX() != c.tex {
			t.Errorf("got %s, which LaTeX has as %s; want %s and %s", c.got.ID(), c.got.LaTeX(), c.id, c.tex)
		}
	}
}
