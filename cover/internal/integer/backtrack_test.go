package integer

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// randomRun draws a net with few tokens, and a run of up to 80 firings. The target is its
// last marking, and x is its solution of the state equation.
func randomRun(seed uint64) (p *petri.Problem, x point) {
	const places, transitions = 16, 32
	random := rand.New(rand.NewPCG(seed, 1))
	marking := func(tokens int) petri.Marking {
		counts := make([]int64, places)
		for range tokens {
			counts[random.IntN(places)]++
		}
		return petri.Dense(counts...)
	}
	p = &petri.Problem{Init: marking(14)}
	for i := range places {
		p.Places = append(p.Places, fmt.Sprint("p", i))
	}
	for i := range transitions {
		tokens := 1 + random.IntN(3)
		t := petri.Transition{Name: fmt.Sprint("t", i), Pre: marking(tokens), Post: marking(tokens + random.IntN(5)/4)}
		p.Transitions = append(p.Transitions, t)
	}
	x = point{firings: make([]int64, transitions), integral: true}
	m := p.Init
	for range 80 {
		order := random.Perm(transitions)
		if i := slices.IndexFunc(order, func(t int) bool { return m.Covers(p.Transitions[t].Pre) }); i >= 0 {
			m, _ = p.Transitions[order[i]].Fire(m)
			x.firings[order[i]]++
		}
	}
	for place := range places {
		x.tokens = append(x.tokens, m.At(place))
	}
	p.Targets = []petri.Marking{m}
	return p, x
}

func TestBacktrackingFindsAnOrderForTheFiringsOfARun(t *testing.T) {
	const nets = 200
	found := 0
	for seed := range uint64(nets) {
		p, x := randomRun(seed)
		s := &search{Prover: within(p, 1e9), target: p.Targets[0]}
		steps := s.fireByBacktracking(x)
		if steps == nil {
			continue
		}
		found++
		if err := proof.Check(t.Context(), p, &proof.Proof{Witness: &proof.Witness{Steps: steps, Target: p.Targets[0]}}); err != nil {
			t.Errorf("seed %d: got a run that fails its check: %v", seed, err)
		}
	}
	if found < nets*3/4 {
		t.Errorf("got an order for %d of %d runs, want three in four", found, nets)
	}
}

// On these nets the state equation has solutions at once, and few of their orders can fire.
func TestTightSolutionsAreFiredWithLittleWork(t *testing.T) {
	for _, c := range []struct {
		file      string
		targets   []string
		coverable bool
	}{
		{"open-7.spec", []string{"p4>=208"}, true},
		{"open-7.spec", []string{"p4>=209"}, false},
		{"open-18.spec", nil, true},
	} {
		p := testenv.Net(t, testenv.Read(t, "testdata/"+c.file), c.targets...)
		answer, err := within(p, 100e6).Solve(t.Context(), &cover.Counters{})
		if err != nil || answer.Coverable != c.coverable {
			t.Errorf("%s %s: got %+v, %v; want coverable: %v", c.file, c.targets, answer, err, c.coverable)
		}
	}
}
