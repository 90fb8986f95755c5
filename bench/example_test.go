package bench_test

import (
	"context"
	"log"
	"os"

	"github.com/pcover/pcover/bench"
)

func ExampleReport_Write() {
	report := bench.Report{Sources: []string{"../cmd/pcover/testdata/stored/v1"}, Tables: []string{"ranking"}, Format: "csv"}
	if err := report.Write(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// tool,instances,decided,uniquely,time on decided,limit,PAR-2
	// qcover,3,1,0,8.00,10,48.0
	// icover,3,2,1,5.00,10,25.0
	// virtual-best,3,2,–,5.00,10,25.0
}
