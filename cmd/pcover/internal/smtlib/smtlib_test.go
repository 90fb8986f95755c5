package smtlib_test

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cmd/pcover/internal/smtlib"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri/proof"
)

// Idle places make a net large enough to be split. The certificate may lose a fact.
func TestSplitQueriesAgreeWithTheChecker(t *testing.T) {
	testenv.Need(t, "z3", "cvc5")
	seen := map[bool]int{}
	oracle.Check(t, 150, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		result, err := engine.Solve(t.Context(), p, engine.Options{})
		if err != nil || result.Proof.Certificate == nil {
			return
		}
		for i := range 600 {
			p.Places = append(p.Places, fmt.Sprint("idle", i))
		}
		c := result.Proof.Certificate
		if i := rapid.IntRange(0, len(c.Basis)+len(c.Cuts)).Draw(t, "lost"); i < len(c.Basis) {
			c.Basis = slices.Delete(c.Basis, i, i+1)
		} else if i -= len(c.Basis); i < len(c.Cuts) {
			c.Cuts[i].Bound /= 2
		}
		var script strings.Builder
		if err := smtlib.Write(t.Context(), &script, p, c); err != nil {
			t.Fatal(err)
		}
		valid := proof.Check(t.Context(), p, result.Proof) == nil
		seen[valid]++
		cmd := exec.CommandContext(t.Context(), "z3", "-in")
		if seen[valid]%2 == 0 {
			cmd = exec.CommandContext(t.Context(), "cvc5", "--lang", "smt2")
		}
		cmd.Stdin = strings.NewReader(script.String())
		if out, err := cmd.CombinedOutput(); err != nil || valid != (string(out) == "unsat\nunsat\nunsat\n") {
			t.Fatalf("valid is %t, and %s says %s, %v\n%s", valid, cmd.Args[0], out, err, &script)
		}
	})
	if len(seen) != 2 {
		t.Errorf("got only %v, want both valid and invalid certificates", seen)
	}
}

func TestWritingEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if smtlib.Write(ctx, io.Discard, testenv.Net(t, testenv.PaperNet, "p1>=2"), &proof.Certificate{}) == nil {
		t.Error("a script that may be cut short passes for whole")
	}
}

func TestCoversAgreeWithTheChecker(t *testing.T) {
	testenv.Need(t, "z3")
	seen := map[bool]int{}
	oracle.Check(t, 60, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		cover := proof.Cover{Markings: set.Maximal()}
		for place := range p.Places {
			cover.Places = append(cover.Places, place)
		}
		if rapid.Bool().Draw(t, "lost") {
			cover.Markings = cover.Markings[:len(cover.Markings)-1]
		}
		c := &proof.Certificate{Covers: []proof.Cover{cover}}
		var script strings.Builder
		if err := smtlib.Write(t.Context(), &script, p, c); err != nil {
			t.Fatal(err)
		}
		valid := proof.Check(t.Context(), p, &proof.Proof{Certificate: c}) == nil
		seen[valid]++
		cmd := exec.CommandContext(t.Context(), "z3", "-in")
		cmd.Stdin = strings.NewReader(script.String())
		if out, err := cmd.CombinedOutput(); err != nil || valid != (string(out) == "unsat\nunsat\nunsat\n") {
			t.Fatalf("valid is %t, and z3 says %s, %v\n%s", valid, out, err, &script)
		}
	})
	if len(seen) != 2 {
		t.Errorf("got only %v, want both valid and invalid certificates", seen)
	}
}

// Each change breaks one kind of query, and the idle places have the queries split.
func TestTreesAgreeWithTheChecker(t *testing.T) {
	testenv.Need(t, "z3", "cvc5")
	const net = `pl a (100) pl stock (10) pl key (1) tr pack a*7 -> b*3 tr sell stock*5 -> stock*4 sold
		tr turn key*2 -> key*2 open tr haunt never -> b`
	file := testenv.Read(t, "../../../../petri/proof/testdata/v3/trees.json")
	for i, change := range [][2]string{
		{"", ""}, {`{"b": 43}`, `{"b": 42}`}, {`"most": 3`, `"most": 4`}, {`"empty": ["never"],`, ""},
		{`{"siphon": ["key", "open"]}`, `{"siphon": ["key"]}`}, {`{"b": 43}`, `{"b": 44}`},
	} {
		for _, idle := range []int{0, 600} {
			p := testenv.Net(t, net, "b>=43 | sold>=7 | open")
			p.Labels = nil
			for place := range idle {
				p.Places = append(p.Places, fmt.Sprint("idle", place))
			}
			pf, err := proof.Read(strings.NewReader(strings.Replace(file, change[0], change[1], 1)), &p.Net)
			var script strings.Builder
			if err != nil || smtlib.Write(t.Context(), &script, p, pf.Certificate) != nil {
				t.Fatal(change, err)
			}
			cmd := exec.CommandContext(t.Context(), "z3", "-in")
			if idle > 0 {
				cmd = exec.CommandContext(t.Context(), "cvc5", "--lang", "smt2")
			}
			cmd.Stdin = strings.NewReader(script.String())
			out, err := cmd.CombinedOutput()
			confirmed := string(out) == strings.Repeat("unsat\n", strings.Count(script.String(), "(check-sat)"))
			if valid := proof.Check(t.Context(), p, pf) == nil; err != nil || valid != (i == 0) || confirmed != valid {
				t.Errorf("%q: valid is %t, and %s says %s, %v", change, valid, cmd.Args[0], out, err)
			}
		}
	}
}
