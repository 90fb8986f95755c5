package format_test

import (
	"bytes"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri/format"
)

func TestWritingAndReadingKeepsTheVerdict(t *testing.T) {
	awkward := []string{"init", "PLACE", "tr", "7", "a b", "a_b", `"}\`, "é", "<&>", "x\ny", "EF", "t1", "or", "start_p0", "#", "a+b", "pcover-1", "\x00"}
	oracle.Check(t, 1500, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		if rapid.Bool().Draw(t, "rename") {
			p.Places = rapid.Permutation(awkward).Draw(t, "places")[:len(p.Places)]
			for i, name := range rapid.Permutation(awkward).Draw(t, "transitions")[:len(p.Transitions)] {
				p.Transitions[i].Name = name
			}
		}
		for _, name := range []string{"spec", "pnml", "lola", "net", "json"} {
			encoding, err := format.Encode(p, name)
			if err != nil {
				t.Fatal(err)
			}
			text := encoding.Net
			if name == "lola" {
				text = slices.Concat(text, []byte("FORMULA "), encoding.Companion)
			}
			back, err := format.Read(t.Context(), bytes.NewReader(text), "in", format.Options{})
			if err != nil {
				t.Fatalf("%v in\n%s", err, text)
			}
			if after, ok := oracle.KarpMiller(back, 20_000); ok && after.Covers(back.Targets...) != set.Covers(p.Targets...) {
				t.Fatalf("%+v is written as\n%s", p, text)
			}
			if changed := !slices.Equal(back.Places, p.Places) || len(back.Parametric) != len(p.Parametric); changed && len(encoding.Notes) == 0 {
				t.Fatalf("%s changes %+v without a note", name, p)
			}
		}
	})
}
