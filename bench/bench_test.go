package bench_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

func BenchmarkReportOn20000Runs(b *testing.B) {
	random, dir := rand.New(rand.NewPCG(1, 2)), b.TempDir()
	template, _, _ := strings.Cut(testenv.Read(b, "../cmd/pcover/testdata/stored/v1/results.jsonl"), "\n")
	var results strings.Builder
	for i := range 5000 {
		for _, tool := range []string{"qcover", "qcover-pp", "icover", "auto"} {
			fmt.Fprintln(&results, strings.NewReplacer("a.spec", fmt.Sprintf("family%d/%d.spec", i%10, i), "icover", tool,
				`"cpu_seconds":1,`, fmt.Sprintf(`"cpu_seconds":%f,`, random.Float64()*random.Float64()*10)).Replace(template))
		}
	}
	report := bench.Report{Sources: []string{testenv.Write(b, dir, "results.jsonl", results.String())}, Out: dir + "/report"}
	for b.Loop() {
		if err := report.Write(b.Context(), io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}
