package contest_test

import (
	"strings"
	"testing"

	"github.com/pcover/pcover/cmd/pcover/internal/contest"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

func TestBoundsAreInTheContestsWords(t *testing.T) {
	examination, err := contest.New(testenv.Net(t, "pl a (2) tr t a -> b*2 tr u b -> b c"), engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for want, sum := range map[string]petri.Marking{"4": petri.Dense(1, 1), "+inf": petri.Dense(0, 0, 1)} {
		if answer, err := examination.Ask(t.Context(), format.Property{Sum: sum}); err != nil || !strings.HasPrefix(answer.Line("x"), "FORMULA x "+want+" TECHNIQUES ") {
			t.Errorf("%+v, %v", answer, err)
		}
	}
}
