package engine_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri"
)

//nolint:gochecknoglobals // They are flags.
var (
	huntFrom  = flag.Uint64("hunt.from", 0, "the seed of the first net with mixed weights")
	huntLimit = flag.Duration("hunt.limit", 20*time.Millisecond, "the time for each")
	huntNets  = flag.Uint64("hunt.nets", 1500, "how many such nets to try")
)

// mixedNet has weights of 1 beside weights of up to 2⁶², which is what CLP fails on.
func mixedNet(seed uint64) *petri.Problem {
	random := rand.New(rand.NewPCG(seed, 13))
	p, bits := &petri.Problem{}, []float64{4, 27, 27, 32, 45, 62}[seed%6]
	for i := range 2 + random.IntN(24) {
		p.Places = append(p.Places, fmt.Sprint("p", i))
	}
	marking := func(entries int) petri.Marking {
		tokens := make([]int64, len(p.Places))
		for range entries {
			count := 1 + random.Int64N(3)
			if random.IntN(2) == 0 {
				count = int64(math.Exp2(bits * random.Float64()))
			}
			tokens[random.IntN(len(tokens))] = count
		}
		return petri.Dense(tokens...)
	}
	for i := range 1 + random.IntN(len(p.Places)+2) {
		p.Transitions = append(p.Transitions, petri.Transition{Name: fmt.Sprint("t", i), Pre: marking(1 + random.IntN(3)), Post: marking(1 + random.IntN(3))})
	}
	p.Init, p.Targets = marking(random.IntN(3*len(p.Places))), []petri.Marking{marking(1 + random.IntN(3))}
	return p
}

// coversSoon looks at the first markings, breadth first, with no code of the solver.
func coversSoon(p *petri.Problem) bool {
	reached := []petri.Marking{p.Init}
	for i := 0; i < len(reached) && i < 20; i++ {
		for _, t := range p.Transitions {
			if m, err := t.Fire(reached[i]); err == nil {
				reached = append(reached, m)
			}
		}
	}
	return slices.ContainsFunc(reached, func(m petri.Marking) bool { return m.Covers(p.Targets[0]) })
}

// Every verdict has a proof that has passed the checker. The limit only keeps this short. The nets
// that it leaves open get twice the time, again and again, until four in five are decided. So a
// slow machine takes longer, and tests no less.
func TestMixedWeightsGiveNoCrashAndNoWrongVerdict(t *testing.T) {
	nets := *huntNets
	if testing.Short() {
		nets /= 10
	}
	var open []uint64
	for i := range nets {
		open = append(open, *huntFrom+i)
	}
	for limit := *huntLimit; uint64(len(open)) > nets/5; limit *= 2 {
		if limit > 10*time.Second {
			t.Fatalf("%d of %d nets stay open; want at most a fifth", len(open), nets)
		}
		open = slices.DeleteFunc(open, func(seed uint64) bool { return decidesBothWays(t, seed, limit) })
		t.Logf("after %v for each, %d of %d nets are open", limit, len(open), nets)
	}
}

// decidesBothWays solves a net by auto and by the LP alone, and holds the verdicts against each other.
func decidesBothWays(t *testing.T, seed uint64, limit time.Duration) bool {
	t.Helper()
	p := mixedNet(seed)
	var verdicts []engine.Verdict
	for _, opts := range []engine.Options{{}, {Reductions: []string{}, Invariants: []string{"lp"}, Order: "estimate"}} {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		result, err := engine.Solve(ctx, p, opts)
		cancel()
		if err != nil && (!errors.Is(err, petri.ErrOverflow) || strings.Contains(err.Error(), "internal")) {
			t.Fatalf("seed %d, order %q: got %v; want a verdict, a timeout or an overflow", seed, opts.Order, err)
		}
		if result.Verdict != engine.Unknown && result.Proof == nil {
			t.Fatalf("seed %d, order %q: got %s without a proof; want one", seed, opts.Order, result.Verdict)
		}
		verdicts = append(verdicts, result.Verdict)
	}
	if slices.Contains(verdicts, engine.Uncoverable) && (slices.Contains(verdicts, engine.Coverable) || coversSoon(p)) {
		t.Fatalf("seed %d: got %v; want no uncoverable, as there is a run", seed, verdicts)
	}
	return !slices.Contains(verdicts, engine.Unknown)
}
