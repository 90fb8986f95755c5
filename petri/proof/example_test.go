package proof_test

import (
	"context"
	"fmt"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

func ExampleCheck() {
	p := &petri.Problem{
		Net:  petri.Net{Places: []string{"a", "b"}, Transitions: []petri.Transition{{Name: "t", Pre: petri.Dense(1, 0), Post: petri.Dense(0, 1)}}},
		Init: petri.Dense(1, 0), Targets: []petri.Marking{petri.Dense(0, 2)},
	}
	for _, bound := range []int64{1, 2} { // a + b ≤ bound
		cut := proof.Cut{Weights: petri.Dense(1, 1), Bound: bound}
		fmt.Println(proof.Check(context.Background(), p, &proof.Proof{Certificate: &proof.Certificate{Cuts: []proof.Cut{cut}}}) == nil)
	}
	// Output:
	// true
	// false
}
