package petri_test

import (
	"fmt"

	"github.com/pcover/pcover/petri"
)

func ExampleTransition_Cpre() {
	net := petri.Net{Places: []string{"p", "q"}}
	t := petri.Transition{Name: "t", Pre: petri.Dense(1, 0), Post: petri.Dense(0, 2)}
	before, _ := t.Cpre(nil, petri.Dense(0, 3))
	after, _ := t.Fire(before)
	fmt.Println(net.Describe(before, "="), "->", net.Describe(after, "="))
	// Output: p=1, q=1 -> q=3
}
