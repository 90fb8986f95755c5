package reference_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/netjson"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/proof/internal/reference"
	"github.com/pcover/pcover/petri/transfer"
)

// A source draws a net, and has pcover prove something about it.
type source func(*rapid.T, *rand.Rand) (*transfer.Problem, *proof.Proof)

// Each source must give, for each of its words, enough proofs with that word that are
// accepted, and enough that are refused.
func TestBothCheckersAgreeOnProofsAndTheirMutants(t *testing.T) {
	for _, c := range []struct {
		name  string
		cases int
		draw  source
		words []string
	}{
		{"auto", 600, solved(engine.Options{Jobs: 1}), []string{`"coverable"`, `"pairs"`, `"cuts"`}},
		{"a whole basis", 300, solved(engine.Options{Preset: "backward", Certify: true}), []string{`"markings"`}},
		{"heavy cuts", 300, heavyCuts, []string{`"cuts"`}},
		{"analyses", 250, analysis, []string{`"from"`, `"pump"`, `"dead"`}},
		{"pumping sequences", 300, pumping, []string{`"pump"`}},
		{"clovers", 300, clover, []string{`"omega"`}},
		{"covers", 400, cover, []string{`"covers"`}},
		{"large covers", 30, largeCover, []string{`"covers"`, `"clover"`}},
		{"weighted nets", 100, weighted, []string{`"farkas"`}},
		{"stored proofs", 400, stored(t), []string{`"siphon"`, `"trap"`, `"firings"`, `"repeat"`}},
		{"transfers", 500, withTransfers, []string{`"choices"`, `"markings"`, `"cuts"`}},
	} {
		t.Run(c.name, func(t *testing.T) {
			accepted, refused := map[string]int{}, map[string]int{}
			oracle.Check(t, c.cases, func(t *rapid.T) {
				random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
				p, original := c.draw(t, random)
				compareMutants(t, mutator{random, p}, original, func(file []byte, valid bool) {
					for _, word := range c.words {
						if !bytes.Contains(file, []byte(word)) {
							continue
						}
						if valid {
							accepted[word]++
						} else {
							refused[word]++
						}
					}
				})
			})
			t.Log("accepted", accepted, "refused", refused)
			for _, word := range c.words {
				if least := oracle.Least(30); accepted[word] < least || refused[word] < least {
					t.Errorf("with %s, %d proofs were accepted and %d refused; want %d of each", word, accepted[word], refused[word], least)
				}
			}
		})
	}
}

// compareMutants walks at random from a proof. It goes on from each mutant that is still
// valid, so that a refused one has a single flaw, which a faulty index could hide.
func compareMutants(t *rapid.T, m mutator, original *proof.Proof, count func(file []byte, valid bool)) {
	var written bytes.Buffer
	if err := proof.Write(&written, &m.problem.Net, original); err != nil {
		t.Fatal(err)
	}
	last := written.Bytes()
	if len(last) > 20_000 || len(last) > 1500 && !m.problem.IsPlain() {
		t.Skip("too large for the reference")
	}
	for i := range 20 {
		p, file := m.problem, last
		if i%3 == 2 {
			p = m.net()
		} else if i > 0 {
			file = m.file(last)
		}
		mutant, err := proof.Read(bytes.NewReader(file), &p.Net)
		if err != nil || p.Validate() != nil {
			continue
		}
		err = proof.CheckTransfers(t.Context(), p, mutant)
		want := reference.Accepts(p, mutant)
		if (err == nil) != want {
			t.Fatalf("the checker gives the error %v, and the reference accepts: %v\n%s%+v\n%s", err, want, netjson.Encode(&p.Problem), p.Effects, file)
		}
		count(file, want)
		if want {
			m.problem, last = p, file
		}
	}
}

func plain(p *petri.Problem) *transfer.Problem { return &transfer.Problem{Problem: *p} }

func solve(t *rapid.T, p *transfer.Problem, opts engine.Options) *proof.Proof {
	result, err := engine.SolveTransfers(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result.Proof
}

func analyze(t *rapid.T, p *petri.Problem) *proof.Analysis {
	found, err := engine.Analyze(t.Context(), p, engine.AnalyzeOptions{Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	return found.Proof
}

func cloverOf(t *rapid.T, p *petri.Problem) *proof.Clover {
	found, err := engine.Clover(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func solved(opts engine.Options) source {
	return func(t *rapid.T, _ *rand.Rand) (*transfer.Problem, *proof.Proof) {
		p, _ := oracle.Problem(t)
		return plain(p), solve(t, plain(p), opts)
	}
}

// heavyCuts multiplies each cut by so much that a few tokens take its sum past 64 bits.
func heavyCuts(t *rapid.T, _ *rand.Rand) (*transfer.Problem, *proof.Proof) {
	p, _ := oracle.Problem(t)
	a := analyze(t, p)
	for i, cut := range a.Certificate.Cuts {
		factor := math.MaxInt64 / max(cut.Bound, cut.Weights.Total())
		heavy := proof.Cut{Bound: factor * cut.Bound}
		for _, e := range cut.Weights {
			heavy.Weights = append(heavy.Weights, petri.Entry{Place: e.Place, Tokens: factor * e.Tokens})
		}
		a.Certificate.Cuts[i] = heavy
	}
	return plain(p), &proof.Proof{Analysis: a}
}

func withTransfers(t *rapid.T, r *rand.Rand) (*transfer.Problem, *proof.Proof) {
	p := oracle.TransferProblem(t, true)
	return p, solve(t, p, pick(r, engine.Options{Jobs: 1}, engine.Options{Preset: "backward", Certify: true}))
}

func analysis(t *rapid.T, _ *rand.Rand) (*transfer.Problem, *proof.Proof) {
	p, _ := oracle.Problem(t)
	return plain(p), &proof.Proof{Analysis: analyze(t, p)}
}

func clover(t *rapid.T, _ *rand.Rand) (*transfer.Problem, *proof.Proof) {
	p, _ := oracle.Problem(t)
	return plain(p), &proof.Proof{Clover: cloverOf(t, p)}
}

// pumping takes the way to the last run of a clover, and claims that some place is unbounded.
func pumping(t *rapid.T, r *rand.Rand) (*transfer.Problem, *proof.Proof) {
	p, _ := oracle.Problem(t)
	runs, claim := cloverOf(t, p).Runs, &proof.Pumping{Place: r.IntN(len(p.Places))}
	for run := len(runs); run > 0; run = runs[run-1].From {
		claim.Steps = slices.Concat(runs[run-1].Steps, claim.Steps)
	}
	return plain(p), &proof.Proof{Pumping: claim}
}

// cover sees a clover on most of its places. It may rest on the facts of an analysis.
func cover(t *rapid.T, r *rand.Rand) (*transfer.Problem, *proof.Proof) {
	p, _ := oracle.Problem(t)
	var c proof.Certificate
	if r.IntN(2) == 0 {
		c = analyze(t, p).Certificate
	}
	c.Covers = []proof.Cover{without(r.IntN(2*len(p.Places)), p, cloverOf(t, p))}
	return plain(p), &proof.Proof{Certificate: &c}
}

// without returns the cover of all places but one, or of all if there is no such place.
func without(dropped int, p *petri.Problem, c *proof.Clover) (cover proof.Cover) {
	for place := range p.Places {
		if place != dropped {
			cover.Places = append(cover.Places, place)
		}
	}
	for _, m := range c.Markings {
		cover.Markings = append(cover.Markings, slices.DeleteFunc(slices.Clone(m), func(e petri.Entry) bool { return e.Place == dropped }))
	}
	return cover
}

// largeCover has more markings than a word has bits, and counts that the index rounds. One
// transition loses a token, so that its successors are below members, and are no members.
func largeCover(t *rapid.T, r *rand.Rand) (*transfer.Problem, *proof.Proof) {
	tokens := 65 + r.Int64N(20)
	some := r.Int64N(tokens)
	p := &petri.Problem{
		Net: petri.Net{Places: []string{"a", "b"}, Transitions: []petri.Transition{
			{Name: "move", Pre: petri.Dense(1), Post: petri.Dense(0, 1)},
			{Name: "lose", Pre: petri.Dense(0, 3), Post: petri.Dense(2)},
		}},
		Init: petri.Dense(tokens), Targets: []petri.Marking{petri.Dense(some, tokens-some+1)},
	}
	c := cloverOf(t, p)
	if r.IntN(3) == 0 { // It is then still a cover, but not a minimal one.
		c.Markings = append(c.Markings, c.Markings[len(c.Markings)-1])
	}
	if r.IntN(2) == 0 {
		return plain(p), &proof.Proof{Clover: c}
	}
	return plain(p), &proof.Proof{Certificate: &proof.Certificate{Covers: []proof.Cover{without(-1, p, c)}}}
}

// weighted analyses a bounded net with weights. It has so many tokens that the technique
// integer finds its bounds.
func weighted(t *rapid.T, r *rand.Rand) (*transfer.Problem, *proof.Proof) {
	p := &petri.Problem{Net: petri.Net{Places: []string{"a", "b", "c", "d"}}, Init: petri.Dense(300+r.Int64N(300), r.Int64N(6), r.Int64N(2))}
	arcs := func() petri.Marking {
		tokens := make([]int64, len(p.Places))
		for range 1 + r.IntN(2) {
			tokens[r.IntN(len(tokens))] = 1 + r.Int64N(5)
		}
		return petri.Dense(tokens...)
	}
	for len(p.Transitions) < 3 {
		if pre, post := arcs(), arcs(); pre.Total() >= post.Total() {
			p.Transitions = append(p.Transitions, petri.Transition{Name: fmt.Sprint("t", len(p.Transitions)), Pre: pre, Post: post})
		}
	}
	p.Targets = []petri.Marking{petri.Dense(1)}
	return plain(p), &proof.Proof{Analysis: analyze(t, p)}
}

// stored starts from the examples of the manual, and from leaves that count firings.
// Random nets seldom need those.
func stored(tb testing.TB) source {
	const (
		loop  = "pl a (1) pl stock (3) tr go a -> b tr back b -> a heap tr sell stock -> sold tr dead never -> b"
		trees = `pl a (100) pl stock (10) pl key (1) tr pack a*7 -> b*3 tr again a*7 sold -> b*3 sold
			tr sell stock*5 -> stock*4 sold tr turn key*2 -> key*2 open tr haunt never -> b tr spill a -> `
		// The door needs three keys, and there is stock for two.
		door     = "pl stock (11) tr cut stock*5 -> key tr open key*3 -> key*3 door"
		counting = `{"format": "pcover-proof", "version": 3, "verdict": "uncoverable", "subnets": [
			{"places": ["stock", "key", "door"], "transitions": ["cut", "open"], "refutations": [{"marking": {"door": 1}, "tree": [
				{"firings": {"cut": 1}, "most": 2},
				{"firings": {"open": 1}, "most": 0},
				{"farkas": {"door": 1}, "factors": [0, 1]},
				{"siphon": ["key"], "factors": [1, 1]},
				{"farkas": {"stock": 1}, "factors": [5]}]}]}]}`
	)
	fixture := func(name string) string { return testenv.Read(tb, "../../testdata/"+name+".json") }
	examples := []struct{ net, target, file string }{
		{loop, "heap>=1000, sold>=2", fixture("v1/witness")},
		{loop, "a", fixture("v1/pumping")},
		{loop, "a", fixture("v2/analysis")},
		{trees, "b>=43 | sold>=7 | open", fixture("v3/trees")},
		{door, "door", counting},
	}
	return func(t *rapid.T, r *rand.Rand) (*transfer.Problem, *proof.Proof) {
		example := pick(r, examples...)
		p := testenv.Net(tb, example.net, example.target)
		found, err := proof.Read(strings.NewReader(example.file), &p.Net)
		if err != nil {
			t.Fatal(err)
		}
		return plain(p), found
	}
}
