package invariant_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

func net(text, target string) *petri.Problem {
	p, err := format.Read(context.Background(), strings.NewReader(text), "net", format.Options{Targets: []string{target}})
	if err != nil {
		log.Fatal(err)
	}
	return p
}

// The token is in one place or the other, never in both.
func ExampleNewPairs() {
	p := net("pl a (1) tr t a -> b", "a, b")
	pairs, _ := invariant.NewPairs(context.Background(), p)
	bySign, _ := invariant.NewSign(p).Contains(context.Background(), p.Targets[0])
	byPairs, _ := pairs.Contains(context.Background(), p.Targets[0])
	fmt.Println(bySign, byPairs)
	// Output: true false
}
