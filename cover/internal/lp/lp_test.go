package lp_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/system/clp"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func TestRefutationsPassTheChecker(t *testing.T) {
	refuted := 0
	oracle.Check(t, 3000, func(t *rapid.T) {
		p, _ := oracle.Problem(t)
		if c := lp.Refute(t.Context(), p); c != nil {
			refuted++
			if err := proof.Check(t.Context(), p, &proof.Proof{Certificate: c}); err != nil {
				t.Fatalf("%v, on %+v", err, p)
			}
		}
	})
	if refuted == 0 {
		t.Error("nothing was refuted")
	}
}

// A warm solve is mostly the crossing to C and CLP's own set-up.
func BenchmarkWarmSolve(b *testing.B) {
	net := "pl p0 (2)"
	for i := range 300 {
		net += fmt.Sprintf(" tr t%d p%[1]d -> p%d", i, (i+1)%300)
	}
	program, err := lp.New(b.Context(), testenv.Net(b, net), new(clp.Helper), cost.NewMeter(b.Context(), cost.Unlimited))
	if err != nil {
		b.Fatal(err)
	}
	defer program.Close()
	for i := 0; b.Loop(); i++ {
		program.Solve(petri.Marking{{Place: 100 + i%5, Tokens: 1}}, 1000)
	}
}
