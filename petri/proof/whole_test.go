package proof_test

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// neighbour changes one thing in a problem, so that its proofs are nearly right for p.
func neighbour(t *rapid.T, p *petri.Problem) *petri.Problem {
	q, n := *p, len(p.Places)
	q.Transitions = slices.Clone(p.Transitions)
	switch i := rapid.IntRange(-2, len(q.Transitions)-1).Draw(t, "changed"); {
	case i == -1:
		q.Init, q.Parametric = oracle.Marking(t, n, 0, 4), nil
	case i >= 0 && rapid.Bool().Draw(t, "pre"):
		q.Transitions[i].Pre = oracle.Marking(t, n, 1, 2)
	case i >= 0:
		q.Transitions[i].Post = oracle.Marking(t, n, 0, 2)
	}
	return &q
}

func mutateRuns(t *rapid.T, p *petri.Problem, runs []proof.Run) []proof.Run {
	i := rapid.IntRange(0, len(runs)).Draw(t, "run")
	if i == len(runs) {
		runs = append(runs, proof.Run{})
	}
	if rapid.Bool().Draw(t, "moved") {
		runs[i].From = rapid.IntRange(-1, len(runs)).Draw(t, "from")
	} else {
		runs[i].Steps = mutateSteps(t, p, runs[i].Steps)
	}
	return runs
}

func mutateMarkings(t *rapid.T, p *petri.Problem, markings []petri.Marking) []petri.Marking {
	switch i := rapid.IntRange(0, len(markings)).Draw(t, "member"); {
	case i == len(markings):
		return append(markings, oracle.Marking(t, len(p.Places), 0, 4))
	case rapid.Bool().Draw(t, "dropped"):
		return slices.Delete(markings, i, i+1)
	default:
		return slices.Replace(markings, i, i+1, mutateMarking(t, len(p.Places), markings[i]))
	}
}

func TestOnlyTheTrueCloverPasses(t *testing.T) {
	passed := map[bool]int{}
	oracle.Check(t, 3000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		c, err := engine.Clover(t.Context(), neighbour(t, p))
		if err != nil {
			t.Fatal(err)
		}
		for want, i := set.Maximal(), 0; i < 6; i++ {
			valid := proof.Check(t.Context(), p, &proof.Proof{Clover: c}) == nil
			lacks := func(m petri.Marking) bool {
				return !slices.ContainsFunc(c.Markings, func(other petri.Marking) bool { return slices.Equal(m, other) })
			}
			passed[valid]++
			if valid && (len(want) != len(c.Markings) || slices.ContainsFunc(want, lacks)) {
				t.Fatalf("%+v passes on %+v", c, p)
			}
			// The same markings, on some of the places, must not refute a coverable target.
			places := slices.Sorted(slices.Values(rapid.SliceOfDistinct(rapid.IntRange(0, len(p.Places)-1), rapid.ID).Draw(t, "places")))
			cover := proof.Cover{Places: places}
			for _, m := range c.Markings {
				cover.Markings = append(cover.Markings, slices.DeleteFunc(slices.Clone(m), func(e petri.Entry) bool { return !slices.Contains(places, e.Place) }))
			}
			certificate := &proof.Certificate{Covers: []proof.Cover{cover}, Basis: rapid.SliceOfN(rapid.SampledFrom(p.Targets), 0, 1).Draw(t, "basis")}
			if proof.Check(t.Context(), p, &proof.Proof{Certificate: certificate}) == nil && set.Covers(p.Targets...) {
				t.Fatalf("%+v passes on %+v", certificate, p)
			}
			if i%2 == 0 {
				c.Markings = mutateMarkings(t, p, c.Markings)
			} else {
				c.Runs = mutateRuns(t, p, c.Runs)
			}
		}
	})
	if least := oracle.Least(500); passed[true] < least || passed[false] < least {
		t.Errorf("%d clovers passed and %d did not, want at least %d of each", passed[true], passed[false], least)
	}
}

func TestOnlyATrueAnalysisPasses(t *testing.T) {
	passed := map[bool]int{}
	oracle.Check(t, 1500, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		found, err := engine.Analyze(t.Context(), neighbour(t, p), engine.AnalyzeOptions{})
		if err != nil {
			t.Fatal(err)
		}
		// Each claim is tried alone, so that a false one is not hidden behind another.
		a, fires := *found.Proof, func(i int) bool { return set.Covers(p.Transitions[i].Pre) }
		try := func(holds bool, bounds []proof.Bound, fire, dead []int) {
			a.Bounds, a.Fire, a.Dead = bounds, fire, dead
			valid := proof.Check(t.Context(), p, &proof.Proof{Analysis: &a}) == nil
			passed[valid]++
			if valid && !holds {
				t.Fatalf("%+v passes on %+v", a, p)
			}
		}
		for range 3 {
			for place := range p.Places {
				if most := set.Bound(petri.Marking{{Place: place, Tokens: 1}}); most == oracle.Omega {
					try(false, []proof.Bound{{Place: place, Upper: most - 1}}, nil, nil)
				} else {
					try(false, []proof.Bound{{Place: place, Lower: most + 1, Upper: proof.Omega}}, nil, nil)
					try(false, []proof.Bound{{Place: place, Upper: most - 1}}, nil, nil)
					try(true, []proof.Bound{{Place: place, Lower: most, Upper: most}}, nil, nil)
				}
			}
			for i := range p.Transitions {
				try(fires(i), nil, []int{i}, nil)
				try(!fires(i), nil, nil, []int{i})
			}
			a.Runs = mutateRuns(t, p, a.Runs)
		}
	})
	if least := oracle.Least(500); passed[true] < least {
		t.Errorf("%d claims passed, want at least %d", passed[true], least)
	}
}

func TestWholeProofsReadBack(t *testing.T) {
	oracle.Check(t, 300, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		found, err := engine.Analyze(t.Context(), p, engine.AnalyzeOptions{})
		clover, errClover := engine.Clover(t.Context(), p)
		if err != nil || errClover != nil {
			t.Fatal(err, errClover)
		}
		for _, pf := range []*proof.Proof{{Analysis: found.Proof}, {Clover: clover}} {
			var file, again bytes.Buffer
			if err := proof.Write(&file, &p.Net, pf); err != nil {
				t.Fatal(err)
			}
			back, err := proof.Read(bytes.NewReader(file.Bytes()), &p.Net)
			if err != nil || proof.Check(t.Context(), p, back) != nil || proof.Write(&again, &p.Net, back) != nil || again.Len() != file.Len() {
				t.Fatalf("%s\n%s\n%v", &file, &again, err)
			}
		}
	})
}

// The files in testdata/v2 stand for what users have stored. They never change.
func TestVersion2Opens(t *testing.T) {
	const omega = proof.Omega
	once := func(transition int) proof.Step { return proof.Step{Transition: transition, Times: 1} }
	pump := func(body ...proof.Step) []proof.Step { return []proof.Step{{Body: body, Times: proof.Pump}} }
	never, loop := []petri.Marking{petri.Dense(0, 0, 0, 0, 0, 1)}, []petri.Marking{petri.Dense(1, 0, 0, omega), petri.Dense(0, 0, 1, omega)}
	for name, want := range map[string]proof.Proof{
		"cover":  {Certificate: &proof.Certificate{Basis: never, Covers: []proof.Cover{{Places: []int{0, 2, 3}, Markings: loop}}}},
		"clover": {Clover: &proof.Clover{Markings: loop, Runs: []proof.Run{{Steps: pump(once(0), once(1))}, {From: 1, Steps: []proof.Step{once(0)}}}}},
		"analysis": {Analysis: &proof.Analysis{
			Bounds: []proof.Bound{{Place: 4, Lower: 3, Upper: 3}, {Place: 3, Lower: omega, Upper: omega}, {Place: 2, Lower: 1, Upper: omega}},
			Fire:   []int{0, 1, 2}, Dead: []int{3},
			Runs:        []proof.Run{{Steps: []proof.Step{once(0)}}, {From: 1, Steps: []proof.Step{{Transition: 2, Times: 3}}}, {From: 1, Steps: pump(once(1), once(0))}},
			Certificate: proof.Certificate{Basis: never, Cuts: []proof.Cut{{Weights: petri.Dense(0, 1, 0, 0, 1), Bound: 3}}},
		}},
	} {
		p := testenv.Net(t, fixtureNet, "a, b")
		if name == "clover" {
			p.Init = petri.Dense(1)
		}
		file := testenv.Read(t, "testdata/v2/"+name+".json")
		got, err := proof.Read(strings.NewReader(file), &p.Net)
		if err != nil || !reflect.DeepEqual(*got, want) {
			t.Errorf("%s: %+v, %v", name, got, err)
		} else if err := proof.Check(t.Context(), p, got); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if verify(t, p, strings.Replace(file, `"version": 2`, `"version": 1`, 1)) == nil {
			t.Errorf("%s passes as version 1", name)
		}
	}
}

func TestFaultsOfVersion2AreNamed(t *testing.T) {
	p := testenv.Net(t, testenv.PaperNet, "p1>=2")
	const toP2 = `{"steps": [{"fire": "t1"}]}`
	for body, want := range map[string]string{
		`"uncoverable", "covers": [{"places": ["p1"], "markings": [{}]}]`:                         `cover 1: an initial marking is below none`,
		`"uncoverable", "covers": [{"places": ["p1"], "markings": [{"p1": 1, "p2": 1}]}]`:         `"p2", which is not among its places`,
		`"uncoverable", "covers": [{"places": ["p1", "p2"], "markings": [{"p1": 1}]}]`:            `transition "t3" leads from {p1=1} to {p1=1, p2=2}`,
		`"uncoverable", "covers": [{"places": ["p1"], "markings": [{"p1": "w"}]}]`:                `"p1" cannot hold "w"`,
		`"uncoverable", "covers": [{"markings": [{"p1": 9223372036854775807}]}]`:                  `or "omega"`,
		`"uncoverable", "markings": [{"p1": "omega"}]`:                                            `cannot hold "omega"`,
		`"analysis", "bounds": {"p1": [1]}`:                                                       `a lower and an upper bound`,
		`"analysis", "bounds": {"p2": [2, "omega"]}, "runs": [` + toP2 + `]`:                      `no run puts 2 tokens in "p2"`,
		`"analysis", "bounds": {"p1": [1, 1]}`:                                                    `more than 1 tokens in "p1" are not excluded`,
		`"analysis", "dead": ["t2"]`:                                                              `the guard of transition "t2"`,
		`"analysis", "fire": ["t2"], "runs": [` + toP2 + `, {"steps": [{"fire": "t2"}]}]`:         `run 2, step 1, transition "t2"`,
		`"analysis", "runs": [` + toP2 + `, ` + toP2 + `, {"from": 1, "steps": [{"fire":"t2"}]}]`: `run 3 cannot continue run 1`,
		`"clover", "clover": [{"p1": 1}, {"p2": "omega", "p3": "omega"}]`:                         `no run ends in {p2=ω, p3=ω}`,
		`"clover", "fire": ["t1"]`:                                                                `"fire" has no meaning`,
	} {
		if err := verify(t, p, `{"format": "pcover-proof", "version": 2, "verdict": `+body+"}"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %s", body, err, want)
		}
	}
}

func TestATreeBranchesAfterACountHasPassed64Bits(t *testing.T) {
	p := testenv.Net(t, "tr fill -> a*4 tr left a -> b tr right a*4 -> c", "c")
	tree := func(times string) string {
		return `{"format": "pcover-proof", "version": 2, "verdict": "analysis", "fire": ["right"], "runs": [
			{"steps": [{"fire": "fill", "times": 4611686018427387904}]},
			{"from": 1, "steps": [{"fire": "left"}]},
			{"from": 1, "steps": [{"fire": "right", "times": ` + times + `}]}]}`
	}
	if err := verify(t, p, tree("4611686018427387904")); err != nil {
		t.Error(err)
	}
	if verify(t, p, tree("4611686018427387905")) == nil {
		t.Error("a branch takes more tokens than there are")
	}
}
