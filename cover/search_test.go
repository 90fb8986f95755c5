package cover_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

type below petri.Marking

func (limit below) Contains(_ context.Context, m petri.Marking) (bool, error) {
	return petri.Marking(limit).Covers(m), nil
}

type oracleSet struct{ oracle.Set }

func (s oracleSet) Contains(_ context.Context, m petri.Marking) (bool, error) {
	return s.Covers(m), nil
}

func TestEverySearchAgreesWithKarpMiller(t *testing.T) {
	oracle.Check(t, 2000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		s := cover.Search{Problem: p, Invariant: rapid.SampledFrom([]cover.Invariant{cover.Intersection{}, oracleSet{set}}).Draw(t, "invariant"),
			Throttle: rapid.Bool().Draw(t, "throttle"), Retest: rapid.Bool().Draw(t, "retest"), Recount: rapid.Bool().Draw(t, "recount")}
		answer, err := s.Run(t.Context())
		if err != nil || answer.Coverable != set.Covers(p.Targets...) || answer.Coverable && !s.Throttle && len(answer.Steps) != oracle.Distance(p) {
			t.Fatalf("%+v, %v, on %+v", answer, err, p)
		}
	})
}

func TestASearchThatIsStoppedGivesNoAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, recount := range []bool{false, true} {
		s := cover.Search{Problem: testenv.Net(t, "pl a (1) tr t a -> b", "b"), Invariant: cover.Intersection{}, Recount: recount}
		if _, err := s.Run(ctx); !errors.Is(err, context.Canceled) {
			t.Error(err)
		}
	}
}

// One token goes round, so no place ever holds two. That prunes the target at once.
func ExampleSearch() {
	p := &petri.Problem{
		Net: petri.Net{Places: []string{"a", "b"}, Transitions: []petri.Transition{
			{Name: "there", Pre: petri.Dense(1, 0), Post: petri.Dense(0, 1)},
			{Name: "back", Pre: petri.Dense(0, 1), Post: petri.Dense(1, 0)},
		}},
		Init: petri.Dense(1, 0), Targets: []petri.Marking{petri.Dense(0, 2)},
	}
	for _, inv := range []cover.Invariant{cover.Intersection{}, below(petri.Dense(1, 1))} {
		var tested int64
		answer, err := cover.Search{Problem: p, Invariant: inv, Observe: func(c cover.Counters) { tested = c.Tested }}.Run(context.Background())
		fmt.Println(answer.Coverable, tested, err)
	}
	// Output:
	// false 3 <nil>
	// false 1 <nil>
}
