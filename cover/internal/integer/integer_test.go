package integer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// within returns a prover that stops after so much work.
func within(p *petri.Problem, work int64) *Prover {
	return New(p, AllRules, cost.NewMeter(context.Background(), work))
}

func arcs(t *rapid.T, places int) petri.Marking {
	tokens := make([]int64, places)
	for range rapid.IntRange(1, 2).Draw(t, "arcs") {
		tokens[rapid.IntRange(0, places-1).Draw(t, "place")] = rapid.Int64Range(1, 5).Draw(t, "weight")
	}
	return petri.Dense(tokens...)
}

// weighted draws a net with weights and its coverability set. Its target is at the bound of a place or just past it.
func weighted(t *rapid.T) (*petri.Problem, oracle.Set) {
	p, places := &petri.Problem{}, rapid.IntRange(2, 4).Draw(t, "places")
	for i := range places {
		p.Places = append(p.Places, fmt.Sprint("p", i))
	}
	for i := range rapid.IntRange(2, 5).Draw(t, "transitions") {
		p.Transitions = append(p.Transitions, petri.Transition{Name: fmt.Sprint("t", i), Pre: arcs(t, places), Post: arcs(t, places)})
	}
	p.Init = petri.Dense(rapid.Int64Range(4, 16).Draw(t, "first"), rapid.Int64Range(0, 8).Draw(t, "second"))
	set, ok := oracle.KarpMiller(p, 300)
	if !ok {
		t.Skip("too large for the oracle")
	}
	place := rapid.IntRange(0, places-1).Draw(t, "asked")
	most := min(set.Bound(petri.Marking{{Place: place, Tokens: 1}}), 1000)
	p.Targets = []petri.Marking{{{Place: place, Tokens: max(1, most+rapid.Int64Range(0, 1).Draw(t, "past"))}}}
	return p, set
}

// proofOf returns the proof of an answer, after it has been written and read.
func proofOf(t *rapid.T, p *petri.Problem, answer *cover.Answer) *proof.Proof {
	var found proof.Proof
	var err error
	if answer.Coverable {
		found.Witness, err = evidence.Witness(p, answer.Steps, p.Targets[answer.Target])
	} else {
		found.Certificate, err = evidence.Certificate(t.Context(), p, []cover.Explainer{answer.Basis}, nil)
	}
	var file bytes.Buffer
	if err != nil || proof.Write(&file, &p.Net, &found) != nil {
		t.Fatal(err)
	}
	back, err := proof.Read(&file, &p.Net)
	if err != nil {
		t.Fatal(err)
	}
	return back
}

func TestAnswersAgreeWithTheOracle(t *testing.T) {
	seen := map[string]int{}
	oracle.Check(t, 1500, func(t *rapid.T) {
		draw := weighted
		if rapid.Bool().Draw(t, "plain") {
			draw = oracle.Problem
		}
		p, set := draw(t)
		if len(p.Parametric) > 0 {
			return
		}
		answer, err := within(p, 200e6).Solve(t.Context(), &cover.Counters{})
		if err != nil {
			t.Fatal(err)
		}
		found := proofOf(t, p, answer)
		if err := proof.Check(t.Context(), p, found); err != nil || answer.Coverable != set.Covers(p.Targets...) {
			t.Fatalf("%+v on %+v: %v", answer, p, err)
		}
		seen[found.Verdict()]++
		for _, leaf := range leaves(found.Certificate) {
			seen[string(leaf.Kind)]++
		}
	})
	if len(seen) < 5 && !testing.Short() {
		t.Error(seen)
	}
}

func leaves(c *proof.Certificate) (all []*proof.Leaf) {
	for i := 0; c != nil && i < len(c.Subnets); i++ {
		for _, r := range c.Subnets[i].Refutations {
			for _, node := range r.Tree {
				if node.Leaf != nil {
					all = append(all, node.Leaf)
				}
			}
		}
	}
	return all
}

// nudge returns a number near n, or an extreme one.
func nudge(t *rapid.T, n int64) int64 {
	return rapid.SampledFrom([]int64{n + 1, n - 1, 0, 1, 2 * n, -n, 1 << 62, math.MaxInt64, -math.MaxInt64}).Draw(t, "nudged")
}

func nudgeMarking(t *rapid.T, m petri.Marking, places int) petri.Marking {
	tokens := make([]int64, places)
	for _, e := range m {
		tokens[e.Place] = e.Tokens
	}
	place := rapid.IntRange(0, places-1).Draw(t, "place")
	tokens[place] = nudge(t, tokens[place])
	return petri.Dense(tokens...)
}

// forge changes one thing in a subnet with one refutation.
func forge(t *rapid.T, s *proof.Subnet, places int) {
	tree := &s.Refutations[0].Tree
	i := rapid.IntRange(0, len(*tree)-1).Draw(t, "node")
	split, leaf := (*tree)[i].Split, (*tree)[i].Leaf
	switch change := rapid.IntRange(0, 7).Draw(t, "change"); {
	case change == 0 && len(s.Transitions) > 0:
		s.Transitions = s.Transitions[:len(s.Transitions)-1]
	case change == 1 && i > 0:
		*tree = slices.Delete(*tree, i-1, min(i+1, len(*tree)-1))
	case split != nil && change%2 == 0:
		split.Most = nudge(t, split.Most)
	case split != nil:
		terms := rapid.SampledFrom([]*[]proof.Term{&split.Firings, &split.Tokens}).Draw(t, "terms")
		*terms = []proof.Term{{Index: rapid.IntRange(0, 1).Draw(t, "index"), Factor: nudge(t, 1)}}
	case change <= 3:
		leaf.Kind = rapid.SampledFrom([]proof.LeafKind{proof.Farkas, proof.Siphon, proof.Trap}).Draw(t, "kind")
	case change <= 5 || len(leaf.Factors) == 0:
		leaf.Places = nudgeMarking(t, leaf.Places, places)
	default:
		factor := &leaf.Factors[rapid.IntRange(0, len(leaf.Factors)-1).Draw(t, "factor")]
		*factor = nudge(t, *factor)
	}
}

// The forgeries start as valid trees for a question that is as near as can be: the target has
// one token more, the start one less, or a transition other arcs.
func TestNoForgedTreePasses(t *testing.T) {
	tried := map[proof.LeafKind]int{}
	oracle.Check(t, 2500, func(t *rapid.T) {
		p, set := weighted(t)
		target, places := p.Targets[0], len(p.Places)
		for try := 0; try < 4 && set.Covers(target); try++ {
			q, asked := *p, target
			switch q.Transitions = slices.Clone(p.Transitions); try {
			case 0:
				asked = petri.Marking{{Place: target[0].Place, Tokens: target[0].Tokens + 1}}
			case 1:
				q.Init = petri.Dense(p.Init.At(0)-1, p.Init.At(1)-1)
			case 2:
				q.Transitions[0].Pre = arcs(t, places)
			default:
				q.Transitions = q.Transitions[:len(q.Transitions)-1]
			}
			result, err := within(&q, 20e6).Decide(asked, 2)
			if err != nil || result.Fact == nil || result.Fact.Subnet == nil {
				continue
			}
			c := &proof.Certificate{Subnets: []proof.Subnet{*result.Fact.Subnet}}
			c.Subnets[0].Refutations[0].Marking = target
			for range 8 {
				for _, leaf := range leaves(c) {
					tried[leaf.Kind]++
				}
				if proof.Check(t.Context(), p, &proof.Proof{Certificate: c}) == nil {
					t.Fatalf("%+v passes on %+v", c, p)
				}
				forge(t, &c.Subnets[0], places)
			}
		}
	})
	if min(tried[proof.Farkas], tried[proof.Siphon], tried[proof.Trap]) < 100 && !testing.Short() {
		t.Errorf("too few forgeries: %v", tried)
	}
}

func TestTheMeterStopsTheProver(t *testing.T) {
	p := testenv.Net(t, "pl a (100000) tr t a*7 -> b*3 tr u b -> c", "c>=42856")
	if answer, err := within(p, 0).Solve(t.Context(), &cover.Counters{}); answer != nil || !errors.Is(err, ErrStopped) {
		t.Error(answer, err)
	}
}

// Each step of the chain loses a little, so the weights of the vertex are powers of about 1,000.
func TestFarkasWeightsStayWithin64Bits(t *testing.T) {
	net := "pl p0 (1000000)"
	for i := range 12 {
		net += fmt.Sprintf(" tr t%d p%[1]d*1009 -> p%d*997", i, i+1)
	}
	p := testenv.Net(t, net, "p12>=900000")
	result, err := within(p, 50e6).Decide(p.Targets[0], 0)
	if err != nil || result.Fact == nil || result.Fact.Cut == nil {
		t.Fatal(result, err)
	}
	if err := proof.Check(t.Context(), p, &proof.Proof{Certificate: &proof.Certificate{Cuts: []proof.Cut{*result.Fact.Cut}}}); err != nil {
		t.Error(err)
	}
}

func TestACutHoldsWithParametricPlaces(t *testing.T) {
	found := 0
	oracle.Check(t, 2000, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		p.Targets = p.Targets[:1]
		cut := Cut(p, p.Targets[0], cost.NewMeter(t.Context(), cost.Unlimited))
		if cut == nil {
			return
		}
		found += len(p.Parametric)
		if err := proof.Check(t.Context(), p, &proof.Proof{Certificate: &proof.Certificate{Cuts: []proof.Cut{*cut}}}); err != nil {
			t.Fatal(err)
		}
	})
	if found == 0 {
		t.Error("no net with a parametric place had a cut")
	}
}
