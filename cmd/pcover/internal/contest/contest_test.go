package contest_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcover/pcover/cmd/pcover/internal/contest"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

func words(a contest.Answer) string { return strings.Join(strings.Fields(a.Line())[:3], " ") }

func TestBoundsAreInTheContestsWordsAndOrder(t *testing.T) {
	net := testenv.Net(t, "pl a (2) tr t a -> b*2 tr u b -> b c")
	properties := []format.Property{{ID: "z", Sum: petri.Dense(0, 0, 1)}, {ID: "y", Sum: petri.Dense(1, 1)}, {ID: "x", Sum: petri.Dense(3)}}
	for _, limits := range []contest.Limits{{}, {Deadline: time.Now().Add(time.Hour)}} {
		var lines []string
		err := contest.File(t.Context(), net, properties, limits, func(a contest.Answer) error {
			lines = append(lines, words(a))
			return nil
		})
		if err != nil || !slices.Equal(lines, []string{"FORMULA z +inf", "FORMULA y 4", "FORMULA x 6"}) {
			t.Errorf("%q, %v", lines, err)
		}
	}
}

func TestExaminationsOfAWholeNet(t *testing.T) {
	for net, want := range map[string][3]string{
		"pl a (1) tr t a -> b tr u b -> a":                {"TRUE", "TRUE", "FALSE"},
		"pl a (1) tr t a -> b tr u a b -> c":              {"TRUE", "FALSE", "TRUE"},
		"pl a (1) pl k (1) tr t a k -> b*2 k tr u b -> c": {"FALSE", "TRUE", "TRUE"},
	} {
		for i, name := range []string{"OneSafe", "QuasiLiveness", "StableMarking"} {
			if answer, _, err := contest.Whole(t.Context(), testenv.Net(t, net), name, engine.Options{}); err != nil || words(answer) != "FORMULA "+name+" "+want[i] {
				t.Errorf("%s: %+v, %v", net, answer, err)
			}
		}
	}
}

// The second bound needs no search. Reporting it ends the run, which leaves the first open.
func TestAnAnswerIsReportedBeforeTheOthersAreProved(t *testing.T) {
	net := testenv.Net(t, "pl a (3) pl k (1) tr t a*2 -> b tr u b -> a tr source -> c")
	properties := []format.Property{{ID: "late", Sum: petri.Dense(0, 0, 1)}, {ID: "early", Sum: petri.Dense(0, 0, 0, 1)}}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var lines []string
	err := contest.File(ctx, net, properties, contest.Limits{AsProved: true}, func(a contest.Answer) error {
		lines = append(lines, words(a))
		cancel()
		return nil
	})
	if err != nil || !slices.Equal(lines, []string{"FORMULA early +inf", "FORMULA late CANNOT_COMPUTE"}) {
		t.Errorf("%q, %v", lines, err)
	}
}
