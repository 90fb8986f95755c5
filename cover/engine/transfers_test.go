package engine_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

func TestTransfersAgreeWithAnExplicitSearch(t *testing.T) {
	compared := map[engine.Verdict]int{}
	oracle.Check(t, 4000, func(t *rapid.T) {
		p := oracle.TransferProblem(t, true)
		set, complete := oracle.Explore(p, 300)
		other := rapid.SampledFrom([]engine.Options{
			{Preset: "backward", Certify: true}, {Order: "rounds"}, {Shortest: true}, {Invariants: []string{"triples", "lp"}, Reductions: []string{"sign", "lp"}}, {Without: []string{"pairs"}},
			{Without: []string{"guess"}}, {Without: []string{"distance"}}, {Order: "fifo"}, {Order: "estimate"},
		}).Draw(t, "options")
		var verdicts []engine.Verdict
		for _, opts := range []engine.Options{{}, other} {
			result, err := engine.SolveTransfers(t.Context(), p, opts)
			if err != nil || result.Proof == nil {
				t.Fatalf("%+v, %v, on %+v", result, err, p)
			}
			var file bytes.Buffer
			_ = proof.Write(&file, &p.Net, result.Proof)
			if back, err := proof.Read(&file, &p.Net); err != nil || proof.CheckTransfers(t.Context(), p, back) != nil {
				t.Fatalf("%+v does not read back: %v", result.Proof, err)
			}
			verdicts = append(verdicts, result.Verdict)
		}
		if covered := set.Covers(p.Targets...); covered || complete {
			compared[verdicts[0]]++
			if covered != (verdicts[0] == engine.Coverable) {
				t.Fatalf("%s, on %+v", verdicts[0], p)
			}
		}
		if verdicts[0] != verdicts[1] {
			t.Fatalf("%v, on %+v", verdicts, p)
		}
	})
	t.Log(compared)
	if least := oracle.Least(500); compared[engine.Coverable] < least || compared[engine.Uncoverable] < least {
		t.Errorf("got %v, want at least %d of each verdict", compared, least)
	}
}

func TestEachInvariantHoldsWithTransfersOrRefuses(t *testing.T) {
	oracle.Check(t, 300, func(t *rapid.T) {
		p := oracle.TransferProblem(t, true)
		set, _ := oracle.Explore(p, 100)
		name, m := rapid.SampledFrom(engine.Invariants()).Draw(t, "invariant").Name, petri.Dense(rapid.SampledFrom(set).Draw(t, "reached")...)
		in, err := engine.MemberTransfers(t.Context(), p, name, m, nil)
		if refused := err != nil && strings.Contains(err.Error(), "the invariant exact is for plain nets"); refused != (name == "exact") || !refused && !in {
			t.Fatalf("%s on %v: %t, %v", name, m, in, err)
		}
	})
}

func TestComparisonsWithTransfers(t *testing.T) {
	oracle.Check(t, 100, func(t *rapid.T) {
		p := oracle.TransferProblem(t, true)
		want, _ := engine.SolveTransfers(t.Context(), p, engine.Options{})
		opts := engine.CompareOptions{Invariants: []string{"sign", "pairs", "triples", "is", "ic"}, Published: rapid.Bool().Draw(t, "published")}
		if c, err := engine.CompareTransfers(t.Context(), p, opts); err != nil || c.Verdict != want.Verdict {
			t.Fatalf("%+v, %v", c, err)
		}
	})
}

func readTransfers(text string) (*transfer.Problem, error) {
	return format.ReadTransfers(context.Background(), strings.NewReader(text), "n.spec", format.Options{})
}

const notifyAll = `vars waiting woken
rules true -> woken' = woken + waiting, waiting' = 0;
init waiting = 3, woken = 0
target woken >= 3`

func TestWhatKnowsOnlyPlainNetsRefusesByName(t *testing.T) {
	p, _ := readTransfers(notifyAll)
	mine := []engine.Invariant{{Name: "mine", Build: func(context.Context, *petri.Problem) (cover.Invariant, error) {
		t.Error("a user's invariant was built")
		return nil, errors.New("built")
	}}}
	for want, opts := range map[string]engine.Options{
		"reduction omega": {Reductions: []string{"omega"}}, "invariant is+exact": {Invariants: []string{"is+exact"}},
		"invariant mine": {Own: mine}, "invariant Options.Custom": {Custom: mine[0].Build}, "invariant exact": {Reductions: []string{"exact"}},
	} {
		if _, err := engine.SolveTransfers(t.Context(), p, opts); err == nil || !strings.Contains(err.Error(), want+" is for plain nets") {
			t.Errorf("%s: %v", want, err)
		}
	}
	_, errMember := engine.MemberTransfers(t.Context(), p, "mine", nil, mine)
	if _, err := engine.CompareTransfers(t.Context(), p, engine.CompareOptions{Own: mine}); err == nil || errMember == nil {
		t.Error(err, errMember)
	}
	if _, err := format.Read(t.Context(), strings.NewReader(notifyAll), "n.spec", format.Options{}); err == nil {
		t.Error("a reader of plain nets takes a transfer")
	}
}

func TestWrittenTransfersKeepTheirVerdict(t *testing.T) {
	oracle.Check(t, 1000, func(t *rapid.T) {
		p := oracle.TransferProblem(t, true)
		encoding, err := format.EncodeTransfers(p, "spec")
		if err != nil {
			t.Fatal(err)
		}
		back, err := readTransfers(string(encoding.Net))
		if err != nil {
			t.Fatalf("%v\n%s", err, encoding.Net)
		}
		want, err1 := engine.SolveTransfers(t.Context(), p, engine.Options{})
		got, err2 := engine.SolveTransfers(t.Context(), back, engine.Options{})
		if err1 != nil || err2 != nil || got.Verdict != want.Verdict {
			t.Fatalf("%s, %v, %v; want %s\n%s", got.Verdict, err1, err2, want.Verdict, encoding.Net)
		}
	})
}

func ExampleSolveTransfers() {
	p, _ := readTransfers(notifyAll)
	result, _ := engine.SolveTransfers(context.Background(), p, engine.Options{})
	fmt.Println(result.Verdict, "in", len(result.Proof.Witness.Steps), "firing")
	// Output: coverable in 1 firing
}
