package proof_test

import (
	"bytes"
	"fmt"
	"go/build"
	"math"
	"reflect"
	"runtime"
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

func TestTheCheckerImportsOnlyPetri(t *testing.T) {
	for dir, allowed := range map[string]string{".": "petri petri/transfer", "../transfer": "petri", "..": ""} {
		pkg, err := build.ImportDir(dir, 0)
		if err != nil {
			t.Fatal(err)
		}
		for path, uses := range pkg.ImportPos {
			root, _, _ := strings.Cut(path, "/")
			isStandard := !strings.Contains(root, ".") && path != "C" && path != "unsafe"
			isAllowed := slices.Contains(strings.Fields(allowed), strings.TrimPrefix(path, "github.com/pcover/pcover/"))
			for _, use := range uses {
				if !isStandard && !isAllowed && use.Filename != "stored.go" {
					t.Errorf("%s imports %s; want only the standard library and %q", use.Filename, path, allowed)
				}
			}
		}
	}
}

func mutateMarking(t *rapid.T, places int, m petri.Marking) petri.Marking {
	v := make([]int64, places)
	for _, e := range m {
		v[e.Place] = e.Tokens
	}
	place := rapid.IntRange(0, places-1).Draw(t, "place")
	v[place] = rapid.SampledFrom([]int64{v[place] + 1, v[place] - 1, 0, 1 << 62, math.MaxInt64}).Draw(t, "count")
	return petri.Dense(v...)
}

func mutateSteps(t *rapid.T, p *petri.Problem, steps []proof.Step) []proof.Step {
	i := rapid.IntRange(0, len(steps)).Draw(t, "position")
	times := rapid.SampledFrom([]int64{1, 2, 3, 0, proof.Pump, -2, 1 << 32, math.MaxInt64}).Draw(t, "times")
	switch rapid.IntRange(0, 2).Draw(t, "change") {
	case 0:
		return slices.Insert(steps, i, proof.Step{Transition: rapid.IntRange(0, len(p.Transitions)).Draw(t, "transition"), Times: times})
	case 1:
		return append(steps[:i:i], proof.Step{Body: steps[i:], Times: times})
	}
	return slices.Delete(steps, i, min(i+1, len(steps)))
}

func mutate(t *rapid.T, p *petri.Problem, pf *proof.Proof) {
	n := len(p.Places)
	w, c := pf.Witness, pf.Certificate
	switch kind := rapid.IntRange(0, 4).Draw(t, "kind"); {
	case w != nil && kind == 0:
		w.Initial = mutateMarking(t, n, w.Initial)
	case w != nil && kind == 1:
		w.Target = rapid.SampledFrom(append(slices.Clone(p.Targets), nil)).Draw(t, "target")
	case w != nil:
		w.Steps = mutateSteps(t, p, w.Steps)
	case kind == 0:
		c.Basis = append(c.Basis, rapid.SampledFrom(p.Targets).Draw(t, "target"))
	case kind == 1 && len(c.Basis) > 0:
		i := rapid.IntRange(0, len(c.Basis)-1).Draw(t, "member")
		c.Basis[i] = mutateMarking(t, n, c.Basis[i])
	case kind == 2 && len(c.Cuts) > 0:
		cut := &c.Cuts[rapid.IntRange(0, len(c.Cuts)-1).Draw(t, "cut")]
		cut.Weights, cut.Bound = mutateMarking(t, n, cut.Weights), cut.Bound+rapid.Int64Range(-2, 2).Draw(t, "shift")
	case kind == 3:
		c.Cuts = append(c.Cuts, proof.Cut{Weights: oracle.Marking(t, n, 1, 6), Bound: rapid.Int64Range(-1, 6).Draw(t, "bound")})
	default:
		c.Basis = append(c.Basis, oracle.Marking(t, n, 0, 3))
	}
}

// The proofs start as valid ones for a nearly equal question with the opposite
// answer, so that they are as close to passing as can be.
func TestNoProofOfTheOppositePasses(t *testing.T) {
	tried := map[string]int{}
	oracle.Check(t, 6000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		n := len(p.Places)
		for range 4 {
			q := *p
			switch q.Transitions = slices.Clone(p.Transitions); rapid.IntRange(0, 3).Draw(t, "neighbour") {
			case 0:
				q.Init, q.Parametric = oracle.Marking(t, n, 0, 5), nil
			case 1:
				q.Targets = []petri.Marking{oracle.Marking(t, n, 1, 5)}
			default:
				for i := range q.Transitions[:min(2, len(q.Transitions))] {
					q.Transitions[i].Post = oracle.Marking(t, n, 0, 2)
				}
			}
			result, err := engine.Solve(t.Context(), &q, engine.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for i := 0; i < 8 && (result.Verdict == engine.Coverable) != set.Covers(p.Targets...); i++ {
				tried[result.Proof.Verdict()]++
				if proof.Check(t.Context(), p, result.Proof) == nil {
					t.Fatalf("%+v %+v passes on %+v", result.Proof.Witness, result.Proof.Certificate, p)
				}
				mutate(t, p, result.Proof)
			}
		}
	})
	if least := oracle.Least(500); tried["coverable"] < least || tried["uncoverable"] < least {
		t.Errorf("got the forgeries %v, want at least %d of each verdict", tried, least)
	}
}

func TestNoPumpingOfABoundedPlacePasses(t *testing.T) {
	oracle.Check(t, 5000, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		u := &proof.Pumping{Place: rapid.IntRange(0, len(p.Places)-1).Draw(t, "place")}
		for range 10 {
			u.Steps = mutateSteps(t, p, u.Steps)
			if proof.Check(t.Context(), p, &proof.Proof{Pumping: u}) == nil && set.Bound(petri.Marking{{Place: u.Place, Tokens: 1}}) != oracle.Omega {
				t.Fatalf("%+v passes on %+v", u, p)
			}
		}
	})
}

func TestWrittenProofsReadBack(t *testing.T) {
	oracle.Check(t, 1000, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		result, err := engine.Solve(t.Context(), p, engine.Options{})
		var file bytes.Buffer
		if err != nil || proof.Write(&file, &p.Net, result.Proof) != nil {
			t.Fatal(err)
		}
		back, err := proof.Read(&file, &p.Net)
		if err != nil || proof.Check(t.Context(), p, back) != nil || back.Verdict() != string(result.Verdict) {
			t.Fatalf("%+v, %v", back, err)
		}
	})
}

const header = `{"format": "pcover-proof", "version": 1, `

func verify(t *testing.T, p *petri.Problem, file string) error {
	t.Helper()
	pf, err := proof.Read(strings.NewReader(file), &p.Net)
	if err != nil {
		return err
	}
	return proof.Check(t.Context(), p, pf)
}

func TestFaultsAreNamed(t *testing.T) {
	p := testenv.Net(t, testenv.PaperNet, "p2>=2")
	for body, want := range map[string]string{
		`"verdict": "coverable", "steps": [{"fire": "t2"}], "target": {"p2": 2}}`:               `step 1, transition "t2": it needs 1 tokens in "p2"`,
		`"verdict": "coverable", "steps": [{"fire": "t1"}], "target": {"p2": 2}}`:               `ends with 1 tokens in "p2"`,
		`"verdict": "coverable", "steps": [{"fire": "t1"}], "target": {"p2": 1}}`:               `{p2>=1}, which is not a target`,
		`"verdict": "coverable", "initial": {"p2": 2}, "target": {"p2": 2}}`:                    `"p2" cannot start with 2`,
		`"verdict": "coverable", "steps": [{"fire": "t9"}]}`:                                    `no transition "t9"`,
		`"verdict": "coverable", "steps": [{"fire": "t1", "pump": true}]}`:                      `"pump" is for`,
		`"verdict": "coverable", "steps": [{"fire": "t1", "times": 1e99}]}`:                     `an integer from 1 to`,
		`"verdict": "uncoverable"}`:                                                             `the target {p2>=2} is not excluded`,
		`"verdict": "uncoverable", "empty": ["p1"]}`:                                            `an initial marking covers the excluded marking {p1=1}`,
		`"verdict": "uncoverable", "pairs": {"p2": ["p2"]}}`:                                    `covers the excluded marking {p2=2}`,
		`"verdict": "uncoverable", "cuts": [{"weights": {"p1": 1, "p2": 1}, "bound": 1}]}`:      `transition "t3" increases cut 1`,
		`"verdict": "uncoverable", "cuts": [{"weights": {"p1": 1, "p2": 1}, "bound": 0}]}`:      `the initial marking breaks cut 1`,
		`"verdict": "uncoverable", "cuts": [{"weights": {"p3": -1, "p2": 1}, "bound": 1}]}`:     `"p3" cannot hold -1`,
		`"verdict": "unbounded", "steps": [{"fire": "t1", "pump": true}], "place": "p2"}`:       `drains "p1"`,
		`"verdict": "coverable", "steps": ` + strings.Repeat(`[{"repeat": `, 5000) + "\n" + `]`: `not JSON`,

		`"version": 1}`: `"version" is there twice`,
		`"verdict": "coverable", "\u0076erdict": "uncoverable"}`:            `"verdict" is there twice`,
		`"verdict": "coverable",` + "\n" + `"Verdict": "uncoverable"}`:      `line 2: unknown field "Verdict"`,
		`"verdict": "coverable", "steps": [{"fire": "t1", "time": 2}]}`:     `unknown field "time"`,
		`"verdict": "coverable", "steps": [{"fire": "t1", "times": null}]}`: `"times" cannot hold null`,
		`"verdict": "coverable", "steps": [{"fire": "t1", "times": 1.0}]}`:  `"times" cannot hold 1.0`,
		`"verdict": "coverable", "steps": [null]}`:                          `"steps" cannot hold null`,
		`"verdict": "coverable", "cuts": null}`:                             `"cuts" has no meaning`,
		`"verdict": "coverable", "empty": ["p1"]}`:                          `"empty" has no meaning`,
		`"verdict": "coverable", "target": {"p2": 0, "p2": 2}}`:             `"p2" is there twice`,
		`"verdict": "coverable", "target": {"p9": 0}}`:                      `no place "p9"`,
		`"verdict": "uncoverable", "pairs": {"p9": []}}`:                    `no place "p9"`,
		`"verdict": "uncoverable", "pairs": {"p2": [], "p2": []}}`:          `"p2" is there twice`,
		`"verdict": "uncoverable", "cuts": [{"bound": -1}]}`:                `"bound" cannot hold -1`,
		`"verdict": "uncoverable", "cuts": [{"Bound": 1}]}`:                 `unknown field "Bound"`,
		`"verdict": "unbounded", "initial": {"p2": 5}, "place": "p2"}`:      `"p2" cannot start with 5`,
		`"verdict": "unbounded"}`:                                           `needs the field "place"`,
	} {
		if err := verify(t, p, header+body); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.100s: %v; want %s", body, err, want)
		}
	}
	if err := verify(t, p, `{"new": 1, "format": "pcover-proof", "version": 99}`); err == nil || !strings.Contains(err.Error(), "version 99") {
		t.Error(err)
	}
}

func TestReadingAllocatesAtMostTenTimesTheFile(t *testing.T) {
	net := &petri.Net{Transitions: []petri.Transition{{Name: "t"}}}
	for i := range 1000 {
		net.Places = append(net.Places, fmt.Sprintf("p%03d", i))
	}
	many := func(item string) string { return "[" + strings.Repeat(item+",", 100_000) + item + "]}" }
	tree := func(node string) string {
		return `"verdict":"uncoverable","subnets":[{"places":["p000"],"refutations":[{"marking":{"p000":1},"tree":` + many(node) + "]}]}"
	}
	all := `":["` + strings.Join(net.Places, `","`) + `"]`
	for _, body := range []string{
		`"verdict":"uncoverable","cuts":` + many(`{"weights":{"p000":1}}`), `"verdict":"uncoverable","cuts":` + many(`{}`),
		`"verdict":"uncoverable","markings":` + many(`{"p000":3}`), `"verdict":"uncoverable","empty":` + many(`"p000"`),
		`"verdict":"uncoverable","pairs":{"` + strings.Join(net.Places[:200], all+`,"`) + all + "}}",
		`"verdict":"coverable","steps":` + many(`{"fire":"t"}`), `"verdict":"coverable","steps":` + many(`{"repeat":[{"fire":"t"}]}`),
		tree(`{"most":0}`), tree(`{"trap":[]}`), tree(`{"farkas":{},"factors":[0,0,0,0,0,0,0,0,0]}`), `"verdict":"uncoverable","subnets":` + many(`{"places":["p000"]}`),
	} {
		var before, after runtime.MemStats
		file := `{"format": "pcover-proof", "version": 3, ` + body
		runtime.ReadMemStats(&before)
		_, err := proof.Read(strings.NewReader(file), net)
		runtime.ReadMemStats(&after)
		if err != nil || after.TotalAlloc-before.TotalAlloc > 10*uint64(len(file)) {
			t.Errorf("%.60s: %d bytes for %d, %v", body, after.TotalAlloc-before.TotalAlloc, len(file), err)
		}
	}
}

func TestHugeCountsAreArithmetic(t *testing.T) {
	nested := func(depth int) string {
		return header + `"verdict": "coverable", "target": {"a": 5}, "steps": ` +
			strings.Repeat(`[{"times": 9223372036854775807, "repeat": `, depth) + `[{"fire": "t"}]` + strings.Repeat("}]", depth) + "}"
	}
	if err := verify(t, testenv.Net(t, "tr t -> a", "a>=5"), nested(proof.MaxDepth-1)); err != nil {
		t.Error(err)
	}
	// The count of tokens needed is 0 modulo no power of two.
	if verify(t, testenv.Net(t, "pl b (9223372036854775807) tr t b -> a", "a>=5"), nested(2)) == nil {
		t.Error("a run that lacks tokens passes")
	}
	if err := verify(t, testenv.Net(t, "tr t -> a", "a>=5"), nested(proof.MaxDepth)); err == nil || !strings.Contains(err.Error(), "nested") {
		t.Error(err)
	}
}

const fixtureNet = "pl a (1) pl stock (3) tr go a -> b tr back b -> a heap tr sell stock -> sold tr dead never -> b"

// The files in testdata/v1 stand for what users have stored. They never change.
func TestVersion1Opens(t *testing.T) {
	loop := []proof.Step{{Transition: 0, Times: 1}, {Transition: 1, Times: 1}}
	for name, c := range map[string]struct {
		target string
		want   proof.Proof
	}{
		"witness": {"heap>=1000, sold>=2", proof.Proof{Witness: &proof.Witness{
			Initial: petri.Dense(1), Steps: []proof.Step{{Body: loop, Times: 1000}, {Transition: 2, Times: 2}}, Target: petri.Dense(0, 0, 0, 1000, 2),
		}}},
		"pumping": {"a", proof.Proof{Pumping: &proof.Pumping{Steps: []proof.Step{{Body: loop, Times: proof.Pump}}, Place: 3}}},
		"certificate": {"a, b | sold>=4", proof.Proof{Certificate: &proof.Certificate{
			Basis: []petri.Marking{petri.Dense(0, 0, 0, 0, 0, 1), petri.Dense(2), petri.Dense(1, 0, 1), petri.Dense(0, 0, 2), petri.Dense(0, 4)},
			Cuts:  []proof.Cut{{Weights: petri.Dense(0, 1, 0, 0, 1), Bound: 3}},
		}}},
	} {
		p := testenv.Net(t, fixtureNet, c.target)
		got, err := proof.Read(strings.NewReader(testenv.Read(t, "testdata/v1/"+name+".json")), &p.Net)
		if err != nil || !reflect.DeepEqual(*got, c.want) {
			t.Errorf("%s: %+v, %v", name, got, err)
		} else if err := proof.Check(t.Context(), p, got); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzProof(f *testing.F) {
	for _, name := range []string{"v1/witness", "v1/pumping", "v1/certificate", "v2/cover", "v2/analysis", "v2/clover"} {
		f.Add(testenv.Read(f, "testdata/"+name+".json"))
	}
	f.Add(`{"format": "pcover-proof", "version": 3, "verdict": "uncoverable", "subnets": [{"places": ["stock", "sold"], "transitions": ["sell"],
		"refutations": [{"marking": {"sold": 4}, "tree": [{"firings": {"sell": 1}, "most": 3}, {"farkas": {"sold": 1}, "factors": [1]}, {"siphon": ["stock"], "factors": [1]}]}]}]}`)
	questions := map[string]*petri.Problem{
		"coverable": testenv.Net(f, fixtureNet, "a, b | sold>=4"), "uncoverable": testenv.Net(f, fixtureNet, "a, heap | sold>=3"),
	}
	f.Fuzz(func(t *testing.T, file string) {
		for falseVerdict, p := range questions {
			pf, err := proof.Read(strings.NewReader(file), &p.Net)
			if err != nil || proof.Check(t.Context(), p, pf) != nil {
				continue
			}
			if pf.Verdict() == falseVerdict || pf.Pumping != nil && p.Places[pf.Pumping.Place] != "heap" {
				t.Fatal("a false claim passes")
			}
		}
	})
}
