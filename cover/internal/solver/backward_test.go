package solver

import (
	"context"
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/preprocess"
)

// A countingInvariant counts the questions that it passes on.
type countingInvariant struct {
	cover.Invariant
	asked, pruned int64
}

func (c *countingInvariant) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	in, err := c.Invariant.Contains(ctx, m)
	c.asked++
	if !in {
		c.pruned++
	}
	return in, err
}

// The minimal basis of an uncoverable problem does not depend on the order, so the paper's
// search says what size each order must report.
func TestCountersMeanTheSameUnderEveryOrder(t *testing.T) {
	mostTokens := func(_ context.Context, m petri.Marking) (float64, error) { return -float64(m.Total()), nil }
	for _, order := range []Technique{named("fifo"), named("lifo"), named("distance"), named("estimate"), Ordered("most", mostTokens)} {
		t.Run(order.Name, func(t *testing.T) {
			oracle.Check(t, 200, func(t *rapid.T) {
				original, set := oracle.Problem(t)
				r := preprocess.Start(original)
				r.Parametric()
				p := r.Problem
				var got, rounds cover.Counters
				inv := &countingInvariant{Invariant: invariant.NewDrain(p)}
				cfg := Config{Techniques: []Technique{order}, Others: cover.Intersection{inv}, Observe: func(c cover.Counters) { got = c }}
				outcome, err := Solve(t.Context(), p, cfg)
				if want := set.Covers(original.Targets...); err != nil || outcome.Coverable != want {
					t.Fatalf("coverable is %v with the error %v, want %v", outcome.Coverable, err, want)
				}
				if got.Tested != inv.asked || got.Pruned != inv.pruned {
					t.Fatalf("%d tested and %d pruned, want %d and %d", got.Tested, got.Pruned, inv.asked, inv.pruned)
				}
				_, err = cover.Search{Problem: p, Invariant: inv, Observe: func(c cover.Counters) { rounds = c }}.Run(t.Context())
				if err != nil || !outcome.Coverable && got.Basis != rounds.Basis {
					t.Fatalf("a basis of %d with the error %v, want %d", got.Basis, err, rounds.Basis)
				}
			})
		})
	}
}

func TestAFailingOrderEndsTheSearch(t *testing.T) {
	p := testenv.Net(t, "pl a (1) tr t a -> b")
	p.Targets = []petri.Marking{petri.Dense(0, 2)}
	for name, failure := range map[string]error{"an error": errors.New("broken"), "NaN": nil} {
		rank := func(context.Context, petri.Marking) (float64, error) { return math.NaN(), failure }
		_, err := Solve(t.Context(), p, Config{Techniques: []Technique{Ordered("own", rank)}})
		if err == nil || errors.Is(err, cover.ErrUndecided) {
			t.Errorf("%s: the error is %v, want the order's", name, err)
		}
	}
}
