package proof_test

import (
	"fmt"
	"go/build"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri/format"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

// As for plain nets, the forgeries start as valid proofs for a nearly equal net.
func TestNoProofOfTheOppositePassesWithTransfers(t *testing.T) {
	tried := map[string]int{}
	oracle.Check(t, 4000, func(t *rapid.T) {
		p := oracle.TransferProblem(t, true)
		set, complete := oracle.Explore(p, 200)
		coverable := set.Covers(p.Targets...)
		for try := 0; try < 4 && (coverable || complete); try++ {
			q := &transfer.Problem{Problem: *neighbour(t, &p.Problem), Effects: slices.Clone(p.Effects)}
			if i := rapid.IntRange(0, len(q.Effects)).Draw(t, "effect"); i < len(q.Effects) {
				q.Effects[i] = rapid.SampledFrom(append(slices.Clone(p.Effects), transfer.Effect{Moves: p.Effects[i].Moves})).Draw(t, "other")
			}
			result, err := engine.SolveTransfers(t.Context(), q, engine.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for i := 0; i < 8 && (result.Verdict == engine.Coverable) != coverable; i++ {
				tried[result.Proof.Verdict()]++
				if proof.CheckTransfers(t.Context(), p, result.Proof) == nil {
					t.Fatalf("%+v %+v passes on %+v", result.Proof.Witness, result.Proof.Certificate, p)
				}
				if w := result.Proof.Witness; w != nil && i%2 == 0 {
					send := transfer.Send{From: rapid.IntRange(0, len(p.Places)-1).Draw(t, "from"), To: oracle.Marking(t, len(p.Places), 1, 1), Tokens: rapid.Int64Range(-1, 2).Draw(t, "tokens")}
					w.Choices = append(w.Choices, proof.Choice{Step: rapid.IntRange(0, len(w.Steps)).Draw(t, "step"), Send: send})
				} else {
					mutate(t, &p.Problem, result.Proof)
				}
			}
		}
	})
	t.Log(tried)
	if least := oracle.Least(500); tried["coverable"] < least || tried["uncoverable"] < least {
		t.Errorf("got the forgeries %v, want at least %d of each verdict", tried, least)
	}
}

// The search takes its cuts from the relaxed net. Here that net loses one of its moves.
func TestAFaultInTheRelaxedNetProvesNothingFalse(t *testing.T) {
	forged := 0
	oracle.Check(t, 400, func(t *rapid.T) {
		p := oracle.TransferProblem(t, true)
		if set, _ := oracle.Explore(p, 200); !set.Covers(p.Targets...) {
			return
		}
		for lost := len(p.Transitions); lost < len(p.Relaxed().Transitions); lost++ {
			faulty := p.Relaxed()
			faulty.Transitions = slices.Delete(faulty.Transitions, lost, lost+1)
			for i := range faulty.Transitions {
				faulty.Transitions[i].Name = fmt.Sprint("t", i) // Equal choices have equal names.
			}
			result, err := engine.Solve(t.Context(), faulty, engine.Options{Preset: "backward", Invariants: []string{"lp"}, Certify: true})
			if err != nil {
				t.Fatal(err)
			}
			if result.Verdict != engine.Uncoverable {
				continue
			}
			err = proof.CheckTransfers(t.Context(), p, result.Proof)
			if err == nil {
				t.Fatalf("%+v passes on %+v", result.Proof.Certificate, p)
			}
			if strings.Contains(err.Error(), "by moving a token") {
				forged++
			}
		}
	})
	if forged == 0 && !testing.Short() {
		t.Error("no forged cut came as far as the moves")
	}
}

// The search fires and regresses by these methods, so a fault in one must not reach the checker.
func TestTheCheckerHasItsOwnFiringRule(t *testing.T) {
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range pkg.GoFiles {
		if call := regexp.MustCompile(`\.(Relaxed|Fire|Cpre|Delta|Producers|Consumers)\(`).FindString(testenv.Read(t, file)); call != "" {
			t.Errorf("%s calls %s)", file, call)
		}
	}
}

func TestChoicesMustAddUp(t *testing.T) {
	p, err := format.ReadTransfers(t.Context(), strings.NewReader("2 4\n0 0 -> 1 1 0 ~> 2 0 ~> 3\n1|2,3"), "n.tts", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	file := testenv.Read(t, "testdata/v2/choices.json")
	for change, want := range map[[2]string]string{
		{"", ""}:                     "",
		{`"l0": 3`, `"l0": 4`}:       `do not add up to the tokens in "l0"`,
		{`"l0": 3`, `"l0": 2`}:       `do not add up to the tokens in "l0"`,
		{`{"l3": 1}`, `{"l3": 2}`}:   "none of its moves",
		{`"step": 1`, `"step": 2`}:   "no such step",
		{`"t1"`, `"t1", "times": 2`}: "not one firing",
	} {
		pf, err := proof.Read(strings.NewReader(strings.Replace(file, change[0], change[1], 1)), &p.Net)
		if err == nil {
			err = proof.CheckTransfers(t.Context(), p, pf)
		}
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v; want %s", change, err, want)
		}
	}
	if proof.CheckTransfers(t.Context(), p, &proof.Proof{Pumping: &proof.Pumping{Place: 2}}) == nil {
		t.Error("a pumping sequence passes on a net with transfers")
	}
}
