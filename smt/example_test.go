package smt_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
	"github.com/pcover/pcover/smt"
)

func net(text, target string) *petri.Problem {
	p, err := format.Read(context.Background(), strings.NewReader(text), "net", format.Options{Targets: []string{target}})
	if err != nil {
		log.Fatal(err)
	}
	return p
}

// On the net of the paper's Figure 1, (1,1,1) is in I_S and not in I_C.
func Example() {
	p := net("pl p1 (1) tr t1 p1 -> p2 tr t2 p2 -> p3*2 tr t3 p3 -> p2*2", "p1, p2, p3")
	is, ic := smt.NewStateInequation(p, smt.Rationals), smt.NewContinuous(p, smt.Rationals)
	defer is.Close()
	defer ic.Close()
	fmt.Println(is.Contains(context.Background(), p.Targets[0]))
	fmt.Println(ic.Contains(context.Background(), p.Targets[0]))
	// Output:
	// true <nil>
	// false <nil>
}
