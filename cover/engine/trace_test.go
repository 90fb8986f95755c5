package engine_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

// The pseudo-code is transcribed on dense vectors, with none of pcover's operations on markings.
type vector []int64

func dense(p *petri.Problem, m petri.Marking) vector {
	v := make(vector, len(p.Places))
	for _, e := range m {
		v[e.Place] = e.Tokens
	}
	return v
}

func (v vector) above(w vector) bool {
	for place := range v {
		if v[place] < w[place] {
			return false
		}
	}
	return true
}

func cpre(p *petri.Problem, t int, m vector) vector {
	pre, post := dense(p, p.Transitions[t].Pre), dense(p, p.Transitions[t].Post)
	for place := range pre {
		pre[place] += max(0, m[place]-post[place])
	}
	return pre
}

func setOf(vectors []vector) []vector {
	set := append([]vector{}, vectors...)
	slices.SortFunc(set, slices.Compare)
	return slices.CompactFunc(set, slices.Equal)
}

func those(set []vector, holds func(vector) bool) []vector {
	return slices.DeleteFunc(slices.Clone(set), func(m vector) bool { return !holds(m) })
}

func minOf(set []vector) []vector {
	return those(set, func(m vector) bool {
		return !slices.ContainsFunc(set, func(other vector) bool { return m.above(other) && !other.above(m) })
	})
}

type sets struct{ N, P, B []vector }

func pseudoCode(p *petri.Problem, inI func(vector) bool) (rounds []sets, coverable bool) {
	start := dense(p, p.Init)
	for _, place := range p.Parametric {
		start[place] = 1 << 60
	}
	var targets []vector
	for _, m := range p.Targets {
		targets = append(targets, dense(p, m))
	}
	targets = setOf(targets)
	B := minOf(those(targets, inI))
	rounds = append(rounds, sets{targets, those(targets, inI), B})
	for !slices.ContainsFunc(B, start.above) {
		var all []vector
		for t := range p.Transitions {
			for _, m := range B {
				all = append(all, cpre(p, t, m))
			}
		}
		N := those(setOf(all), func(m vector) bool { return !slices.ContainsFunc(B, m.above) })
		P := those(N, inI)
		B = minOf(setOf(slices.Concat(B, P)))
		rounds = append(rounds, sets{N, P, B})
		if len(P) == 0 {
			return rounds, false
		}
	}
	return rounds, true
}

func setsOf(t *rapid.T, trace engine.Trace) (rounds []sets) {
	p := trace.Problem
	for _, round := range trace.Rounds {
		var s sets
		for _, pre := range round.N {
			m := dense(p, pre.Marking)
			if pre.Transition >= 0 && !slices.Equal(m, cpre(p, pre.Transition, dense(p, pre.Of))) || pre.Waits {
				t.Fatalf("got %+v, want a predecessor by its transition, which does not wait", pre)
			}
			s.N = append(s.N, m)
			if pre.PrunedBy == "" {
				s.P = append(s.P, m)
			}
		}
		for _, m := range round.B {
			s.B = append(s.B, dense(p, m))
		}
		if len(setOf(s.N)) != len(s.N) {
			t.Fatalf("got N = %v, want each marking once", s.N)
		}
		rounds = append(rounds, sets{setOf(s.N), setOf(s.P), setOf(s.B)})
	}
	return rounds
}

func TestATraceHasTheSetsOfThePseudoCode(t *testing.T) {
	prunedLater := 0
	oracle.Check(t, 1000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		// This is the coverability set, made less precise by capping the counts.
		most := rapid.Int64Range(0, 3).Draw(t, "cap")
		inI := func(m vector) bool {
			capped := slices.Clone(m)
			for place := range capped {
				capped[place] = min(capped[place], most)
			}
			return set.Covers(petri.Dense(capped...))
		}
		mine := own("capped", func(m petri.Marking) (bool, error) { return inI(dense(p, m)), nil })
		trace, err := engine.TraceRounds(t.Context(), p, engine.Options{Preset: "backward", Own: []engine.Invariant{mine}, Unthrottled: true})
		if err != nil {
			t.Fatal(err)
		}
		if trace.Verdict == engine.Unknown {
			t.Skip(trace.Reason)
		}
		want, coverable := pseudoCode(p, inI)
		if got := setsOf(t, trace); !reflect.DeepEqual(got, want) || trace.Verdict != verdictOf(coverable) {
			t.Fatalf("got %s by %v, want %s by %v, on %+v", trace.Verdict, got, verdictOf(coverable), want, p)
		}
		if slices.ContainsFunc(want[1:], func(s sets) bool { return len(s.P) < len(s.N) }) {
			prunedLater++
		}
	})
	if prunedLater < 5 && !testing.Short() {
		t.Errorf("%d searches pruned a predecessor, want 5 or more", prunedLater)
	}
}

func TestATraceShowsWhatTheThrottleHoldsBack(t *testing.T) {
	net := "pl start (1)"
	for i := range 20 {
		net += fmt.Sprintf(" tr t%d p%[1]d -> goal", i)
	}
	trace, err := engine.TraceRounds(t.Context(), testenv.Net(t, net, "goal"), engine.Options{Preset: "backward"})
	var got [][2]int
	for _, round := range trace.Rounds {
		waiting := slices.DeleteFunc(slices.Clone(round.N), func(pre engine.Predecessor) bool { return !pre.Waits })
		got = append(got, [2]int{len(round.N), len(waiting)})
	}
	if want := [][2]int{{1, 0}, {20, 6}, {6, 0}, {0, 0}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got the sizes of N and of what waits %v, and the error %v; want %v", got, err, want)
	}
}

func TestATraceIsBoundedAndNeedsRounds(t *testing.T) {
	p := testenv.Net(t, "pl a (1000000) tr t a -> b", "b>=1000000")
	trace, err := engine.TraceRounds(t.Context(), p, engine.Options{Preset: "backward"})
	if err != nil || trace.Verdict != engine.Unknown || len(trace.Rounds) != 139 {
		t.Errorf("got %s after %d rounds, and the error %v; want unknown after 139", trace.Verdict, len(trace.Rounds), err)
	}
	if _, err := engine.TraceRounds(t.Context(), p, engine.Options{}); !errors.Is(err, engine.ErrOptions) {
		t.Errorf("under auto: got the error %v, want ErrOptions", err)
	}
}
