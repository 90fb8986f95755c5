package input_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/input"
)

func TestParallelArcsAddUpAndReadArcsDoNot(t *testing.T) {
	b := input.NewBuilder()
	place, _ := b.Place("p")
	transition, _ := b.Transition("t")
	arc := func(n int64) petri.Entry { return petri.Entry{Place: place, Tokens: n} }
	b.Arcs[transition] = input.Arcs{In: []petri.Entry{arc(1), arc(1)}, Read: []petri.Entry{arc(5), arc(3)}}
	if p, err := b.Finish(); err != nil || p.Transitions[0].Pre.At(0) != 5 || p.Transitions[0].Post.At(0) != 3 {
		t.Error(p, err)
	}
}

func TestANameComesBeforeALabel(t *testing.T) {
	places := input.PlaceDirectory(&petri.Net{Places: []string{"a", "b", "c", "lock"}, Labels: []string{"b", "twice", "twice", "once"}})
	for name, want := range map[string]string{"b": "1 <nil>", "once": "3 <nil>", "twice": "2 places are labelled", "lokc": `did you mean "lock"`} {
		if got := fmt.Sprintln(places.Find(name)); !strings.Contains(got, want) {
			t.Errorf("%s: %s", name, got)
		}
	}
}
