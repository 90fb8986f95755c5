// Command own compares an invariant of its own with pcover's. It adds constraints to
// the state inequation: no transition fires that needs a place which stays empty.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
	"github.com/pcover/pcover/smt"
)

func siphons(_ context.Context, p *petri.Problem) (cover.Invariant, error) {
	is, sign := smt.NewStateInequation(p, smt.Rationals), invariant.NewSign(p)
	for t, transition := range p.Transitions {
		if slices.ContainsFunc(transition.Pre, func(e petri.Entry) bool { return sign.StaysEmpty(e.Place) }) {
			is.Require(smt.Constraint{Firings: map[int]int64{t: -1}, AtLeast: 0}) // λ(t) ≤ 0
		}
	}
	return is, nil
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: own FILE")
	}
	ctx := context.Background()
	problem, err := format.ReadFile(ctx, os.Args[1], format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	comparison, err := engine.Compare(ctx, problem, engine.CompareOptions{
		Own:        []engine.Invariant{{Name: "siphons", Build: siphons}},
		Invariants: []string{"is", "siphons", "ic"},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range comparison.Invariants {
		fmt.Println(p.Name, "prunes", p.Pruned, "of", p.Tested)
	}
}
