package evidence_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// explainer makes a function a source of facts.
type explainer func(m petri.Marking) (cover.Fact, bool)

func (e explainer) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) { return e(m) }

// source returns the facts as a list of one source.
func source(facts ...cover.Fact) []cover.Explainer {
	var all evidence.Facts
	for _, fact := range facts {
		all.AddFact(fact)
	}
	return []cover.Explainer{&all}
}

// shape counts the parts of a certificate that the checker accepts.
func shape(t *testing.T, p *petri.Problem, c *proof.Certificate, err error) string {
	t.Helper()
	if err == nil {
		err = proof.Check(t.Context(), p, &proof.Proof{Certificate: c})
	}
	if err != nil {
		t.Fatalf("got %v, want a valid certificate", err)
	}
	return fmt.Sprintf("%d markings, %d cuts, %d covers, %d subnets", len(c.Basis), len(c.Cuts), len(c.Covers), len(c.Subnets))
}

func TestTheOraclesAnswersMakeACertificate(t *testing.T) {
	refuted := 0
	oracle.Check(t, 1000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		pairs, _ := invariant.NewPairs(t.Context(), p)
		truth := explainer(func(m petri.Marking) (cover.Fact, bool) {
			return cover.Fact{Uncoverable: append(petri.Marking{}, m...)}, !set.Covers(m)
		})
		c, err := evidence.Certificate(t.Context(), p, []cover.Explainer{pairs, truth}, nil)
		if set.Covers(p.Targets...) {
			if !errors.Is(err, evidence.ErrUnexplained) {
				t.Fatalf("got %+v, %v; want no certificate for the coverable %+v", c, err, p)
			}
			return
		}
		if err == nil {
			err = proof.Check(t.Context(), p, &proof.Proof{Certificate: c})
		}
		if err != nil {
			t.Fatalf("got %v, want a valid certificate for %+v", err, p)
		}
		refuted++
	})
	if least := oracle.Least(250); refuted < least {
		t.Errorf("got %d certificates, want at least %d", refuted, least)
	}
}

func TestPairsBecomeOneCutWhereTheyCan(t *testing.T) {
	for _, c := range []struct{ name, net, target, want string }{
		{"a cycle", "pl a (1) tr t a -> b tr u b -> c tr v c -> d tr w d -> a", "b, d", "0 markings, 1 cuts"},
		{"a choice of inputs", "pl a (1) pl x (1) tr t a x -> b y tr u b y -> a x", "a, b", "0 markings, 1 cuts"},
		{"a place that stays empty needs no pair", "pl a (1) tr t a key -> b", "a, b", "2 markings, 0 cuts"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := testenv.Net(t, c.net, c.target)
			pairs, _ := invariant.NewPairs(t.Context(), p)
			certificate, err := evidence.Certificate(t.Context(), p, []cover.Explainer{pairs}, nil)
			if got := shape(t, p, certificate, err); !strings.HasPrefix(got, c.want) {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestACutBringsTheGuardsOfWhatRaisesIt(t *testing.T) {
	p := testenv.Net(t, "pl a (3) pl b pl key pl other tr t a -> b tr cheat key -> b", "b>=4")
	cut := cover.Fact{Cut: &proof.Cut{Weights: petri.Dense(1, 1), Bound: 3}}
	key, other := cover.Fact{Uncoverable: petri.Dense(0, 0, 1)}, cover.Fact{Uncoverable: petri.Dense(0, 0, 0, 1)}
	c, err := evidence.Certificate(t.Context(), p, source(cut, key, other), nil)
	if got, want := shape(t, p, c, err), "1 markings, 1 cuts, 0 covers, 0 subnets"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, err := evidence.Certificate(t.Context(), p, source(cut), nil); !errors.Is(err, evidence.ErrUnexplained) || !strings.Contains(err.Error(), "key=1") {
		t.Errorf("got %v, want key=1 to be unexplained", err)
	}
}

func TestAPredecessorThatOverflowsIsStillExcluded(t *testing.T) {
	p := testenv.Net(t, "pl a pl b pl key tr t a*2 key -> b", "a, b")
	p.Targets[0] = petri.Dense(math.MaxInt64, 1)
	c, err := evidence.Certificate(t.Context(), p, source(cover.Fact{Uncoverable: p.Targets[0]}, cover.Fact{Uncoverable: petri.Dense(0, 0, 1)}), nil)
	if got, want := shape(t, p, c, err), "2 markings"; !strings.HasPrefix(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestManyFactsGiveWayToTheShortcut(t *testing.T) {
	p := testenv.Net(t, "pl a (20000) tr t a -> b", "b>=20001")
	itself := explainer(func(m petri.Marking) (cover.Fact, bool) {
		return cover.Fact{Uncoverable: append(petri.Marking{}, m...)}, true
	})
	shortcut := func() *proof.Certificate {
		return &proof.Certificate{Cuts: []proof.Cut{{Weights: petri.Dense(1, 1), Bound: 20000}}}
	}
	c, err := evidence.Certificate(t.Context(), p, []cover.Explainer{itself}, shortcut)
	if got, want := shape(t, p, c, err), "0 markings, 1 cuts"; !strings.HasPrefix(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestACoverBringsTheFactsOfDeadTransitions(t *testing.T) {
	p := testenv.Net(t, "pl a (1) pl b pl key tr t a -> b tr cheat key -> b", "b>=2")
	closed := proof.Cover{Places: []int{0, 1}, Markings: []petri.Marking{petri.Dense(1), petri.Dense(0, 1)}}
	c, err := evidence.Around(t.Context(), p, []cover.Explainer{invariant.NewSign(p)}, closed)
	if got, want := shape(t, p, c, err), "1 markings, 0 cuts, 1 covers, 0 subnets"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// tree refutes b >= tokens in the subnet of t: a -> b, by the weights a + b.
func tree(tokens int64) cover.Fact {
	m, leaf := petri.Dense(0, tokens), &proof.Leaf{Kind: proof.Farkas, Places: petri.Dense(1, 1)}
	refutation := proof.Refutation{Marking: m, Tree: []proof.Node{{Leaf: leaf}}}
	return cover.Fact{Uncoverable: m, Subnet: &proof.Subnet{Places: []int{0, 1}, Transitions: []int{0}, Refutations: []proof.Refutation{refutation}}}
}

func TestATreeBringsTheGuardsThatItsSubnetLacks(t *testing.T) {
	p := testenv.Net(t, "pl a (1) pl b pl key tr t a -> b tr cheat key -> b", "b>=2")
	lastResort := evidence.LastResort{Explainer: source(tree(2))[0]}
	c, err := evidence.Certificate(t.Context(), p, []cover.Explainer{invariant.NewSign(p), lastResort}, nil)
	if got, want := shape(t, p, c, err), "1 markings, 0 cuts, 0 covers, 1 subnets"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if evidence.Explains(t.Context(), []cover.Explainer{lastResort}, p.Targets[0]) {
		t.Error("Explains has asked a last resort, want it left alone")
	}
}

func TestANetsOwnPredecessorsAreFollowed(t *testing.T) {
	p := testenv.Net(t, "pl a pl b", "b")
	fromA := func(_ context.Context, _ petri.Marking, visit func(int, petri.Marking)) error {
		visit(0, petri.Dense(1))
		return nil
	}
	c, err := evidence.CertificateBy(t.Context(), p, []cover.Explainer{invariant.NewSign(p)}, fromA)
	if got, want := shape(t, p, c, err), "2 markings"; !strings.HasPrefix(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCollectingEndsWithItsContext(t *testing.T) {
	p, stopped := testenv.Net(t, "tr t a -> b", "b"), errors.New("stopped")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(stopped)
	for name, sources := range map[string][]cover.Explainer{"with a fact": {invariant.NewSign(p)}, "without": nil} {
		if _, err := evidence.Certificate(ctx, p, sources, nil); !errors.Is(err, stopped) {
			t.Errorf("%s: got %v, want %v", name, err, stopped)
		}
	}
}
