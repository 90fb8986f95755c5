package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri"
)

// The net of the paper's Figure 1, with two targets in turn.
func ExampleSolve() {
	p := &petri.Problem{
		Net: petri.Net{
			Places: []string{"p1", "p2", "p3"},
			Transitions: []petri.Transition{
				{Name: "t1", Pre: petri.Dense(1, 0, 0), Post: petri.Dense(0, 1, 0)},
				{Name: "t2", Pre: petri.Dense(0, 1, 0), Post: petri.Dense(0, 0, 2)},
				{Name: "t3", Pre: petri.Dense(0, 0, 1), Post: petri.Dense(0, 2, 0)},
			},
		},
		Init: petri.Dense(1, 0, 0),
	}
	for _, target := range []petri.Marking{petri.Dense(0, 2, 1), petri.Dense(1, 1, 1)} {
		p.Targets = []petri.Marking{target}
		result, err := engine.Solve(context.Background(), p, engine.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(p.Describe(target, ">="), "is", result.Verdict)
	}
	// Output:
	// p2>=2, p3>=1 is coverable
	// p1>=1, p2>=1, p3>=1 is uncoverable
}
