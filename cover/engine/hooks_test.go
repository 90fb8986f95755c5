package engine_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

// edit returns options with just the reduction "mine", which changes a copy of the problem.
func edit(change func(p *petri.Problem) (fires [][]int)) engine.Options {
	reduce := func(_ context.Context, p *petri.Problem) (engine.Reduced, error) {
		next := *p
		next.Transitions, next.Targets = slices.Clone(p.Transitions), slices.Clone(p.Targets)
		fires := change(&next)
		return engine.Reduced{Problem: &next, Fires: fires}, nil
	}
	return engine.Options{Reductions: []string{}, OwnReductions: []engine.Reduction{{Name: "mine", Reduce: reduce}}}
}

func TestAUsersReduction(t *testing.T) {
	fuseAs := func(fires [][]int) func(*petri.Problem) [][]int {
		return func(p *petri.Problem) [][]int {
			p.Transitions = []petri.Transition{{Name: "tu", Pre: p.Transitions[0].Pre, Post: p.Transitions[1].Post}}
			return fires
		}
	}
	fuse := fuseAs([][]int{{0, 1}})
	for _, c := range []struct {
		name, target    string
		change          func(*petri.Problem) [][]int
		verdict         engine.Verdict
		restsOn, failed string
	}{
		{name: "a fused witness lifts", target: "c", change: fuse, verdict: engine.Coverable},
		{name: "uncoverable rests on it", target: "c>=2", change: fuse, verdict: engine.Uncoverable, restsOn: "mine"},
		{name: "no change keeps the certificate", target: "c>=2", change: func(*petri.Problem) [][]int { return nil }, verdict: engine.Uncoverable},
		{name: "it adds runs", target: "c>=2", failed: "the reduction mine is wrong",
			change: func(p *petri.Problem) [][]int { p.Transitions[0].Pre = nil; return nil }},
		{name: "it loses runs", target: "c", verdict: engine.Uncoverable, restsOn: "mine",
			change: func(p *petri.Problem) [][]int { p.Transitions = p.Transitions[:1]; return nil }},
		{name: "a new transition stands for nothing", target: "c", failed: `the reduction mine: transition "tu" is new`,
			change: fuseAs(nil)},
		{name: "it fires what is not there", target: "c", failed: `the reduction mine: transition "tu" fires transition number 2`,
			change: fuseAs([][]int{{2}})},
		{name: "too few lists", target: "c", failed: "the reduction mine: there are 2 transitions, and 1 lists",
			change: func(*petri.Problem) [][]int { return [][]int{{0}} }},
		{name: "its net is malformed", target: "c", failed: "the reduction mine: initial marking",
			change: func(p *petri.Problem) [][]int { p.Init = petri.Dense(0, 0, 0, 1); return nil }},
	} {
		t.Run(c.name, func(t *testing.T) {
			result, err := engine.Solve(t.Context(), testenv.Net(t, "pl a (1) tr t a -> b tr u b -> c", c.target), edit(c.change))
			if c.failed != "" {
				if err == nil || !strings.HasPrefix(err.Error(), c.failed) {
					t.Fatalf("got the error %v, want one that starts with %q", err, c.failed)
				}
				return
			}
			if err != nil || result.Verdict != c.verdict || result.RestsOn != c.restsOn {
				t.Fatalf("got %s resting on %q, and the error %v; want %s resting on %q", result.Verdict, result.RestsOn, err, c.verdict, c.restsOn)
			}
			if got, want := result.Proof != nil, c.restsOn == ""; got != want {
				t.Errorf("has a proof: %t, want %t", got, want)
			}
		})
	}
}

func TestAUsersReductionComposesWithTheOthers(t *testing.T) {
	oracle.Check(t, 1500, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		opts := edit(func(p *petri.Problem) [][]int {
			slices.Reverse(p.Transitions)
			slices.Reverse(p.Targets)
			return nil
		})
		opts.Reductions = subset(t, append(structuralReductions(), "pairs", "mine")...)
		opts.Order = rapid.SampledFrom([]string{"portfolio", "rounds"}).Draw(t, "order")
		result := agrees(t, p, verdictOf(set.Covers(p.Targets...)), opts)
		if result.Proof == nil && (result.Verdict == engine.Coverable || result.RestsOn != "mine") {
			t.Fatalf("got %+v, want a proof, or an uncoverable that rests on mine", result)
		}
	})
}

// byPlace is an order that takes the fewest tokens first, and of those the fewest places. It counts its calls.
type byPlace struct {
	calls, closed int
	err           error
}

func (o *byPlace) Rank(_ context.Context, m petri.Marking) (float64, error) {
	o.calls++
	return float64(10*m.Total()) + float64(len(m)), o.err
}

func (o *byPlace) Close() error { o.closed++; return nil }

func (o *byPlace) options() engine.Options {
	build := func(context.Context, *petri.Problem) (engine.Ranker, error) { return o, nil }
	return engine.Options{Preset: "backward", Certify: true, OwnOrders: []engine.Order{{Name: "places", Build: build}}}
}

func TestAUsersOrderChangesNoVerdictAndKeepsTheProof(t *testing.T) {
	order := &byPlace{}
	oracle.Check(t, 500, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		closed := order.closed
		result := agrees(t, p, verdictOf(set.Covers(p.Targets...)), order.options())
		if result.Proof == nil || result.Technique != "places" && result.Technique != "reduction" || order.closed != closed+1 {
			t.Fatalf("got %+v, closed %d times; want a proof by the order places, closed once", result, order.closed-closed)
		}
	})
	if least := oracle.Least(500); order.calls < least {
		t.Errorf("the order was asked %d times, want at least %d", order.calls, least)
	}
}

func TestTheErrorOfAUsersOrderEndsTheSearch(t *testing.T) {
	order := &byPlace{err: errors.New("no number")}
	if _, err := engine.Solve(t.Context(), testenv.Net(t, "pl a (1) tr t a -> b tr u b -> c", "c"), order.options()); !errors.Is(err, order.err) {
		t.Errorf("got %v, want %v", err, order.err)
	}
}

func TestNamesOfAUsersReductionsAndOrders(t *testing.T) {
	reduce, build := edit(nil).OwnReductions[0].Reduce, (&byPlace{}).options().OwnOrders[0].Build
	for want, opts := range map[string]engine.Options{
		`the name "omega" is taken`:          {OwnReductions: []engine.Reduction{{Name: "omega", Reduce: reduce}}},
		`the name "fifo" is taken`:           {OwnOrders: []engine.Order{{Name: "fifo", Build: build}}},
		`"a,b" cannot name an order`:         {OwnOrders: []engine.Order{{Name: "a,b", Build: build}}},
		`the reduction "mine" has no Reduce`: {OwnReductions: []engine.Reduction{{Name: "mine"}}},
		`the order "mine" has no Build`:      {OwnOrders: []engine.Order{{Name: "mine"}}},
		`lifo, mine, portfolio`:              {Order: "typo", OwnOrders: []engine.Order{{Name: "mine", Build: build}}},
	} {
		if err := opts.Validate(); !errors.Is(err, engine.ErrOptions) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want bad options with %s", err, want)
		}
	}
}
