package format_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/pcover/pcover/petri/format"
)

func ExampleEncode() {
	p, err := format.Read(context.Background(), strings.NewReader("pl a (1) tr t a -> b*2"), "tiny.net", format.Options{Targets: []string{"b>=2"}})
	if err != nil {
		log.Fatal(err)
	}
	lola, _ := format.Encode(p, "lola")
	fmt.Println(strings.Fields(string(lola.Net)), string(lola.Companion))
	// Output: [PLACE a, b; MARKING a: 1; TRANSITION t CONSUME a: 1; PRODUCE b: 2;] EF ((b >= 2))
}
