// Command library shows pcover used from Go: it decides the net in a file.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri/format"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: library FILE")
	}
	verdict, err := decide(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict)
}

func decide(path string) (engine.Verdict, error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	problem, err := format.ReadFile(ctx, path, format.Options{})
	if err != nil {
		return engine.Unknown, err
	}
	result, err := engine.Solve(ctx, problem, engine.Options{})
	return result.Verdict, err
}
