package contest_test

import (
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cmd/pcover/internal/contest"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
	"github.com/pcover/pcover/petri/proof"
)

func inWords(bound int64, unbounded bool) string {
	if unbounded {
		return "+inf"
	}
	return strconv.FormatInt(bound, 10)
}

// The questions are each place, and then two weighted sums, which analyze does not ask.
func TestBoundAnalyzeAndMCCAgreeWithTheOracle(t *testing.T) {
	oracle.Check(t, 250, func(t *rapid.T) {
		p, set := oracle.Problem(t)
		var properties []format.Property
		for place := range p.Places {
			properties = append(properties, format.Property{ID: "place", Sum: petri.Marking{{Place: place, Tokens: 1}}})
		}
		for range 2 {
			weights := rapid.SliceOfN(rapid.Int64Range(0, 3), len(p.Places), len(p.Places)).Draw(t, "weights")
			weights[0] = max(weights[0], 1)
			properties = append(properties, format.Property{ID: "sum", Sum: petri.Dense(weights...)})
		}

		var byMCC []string
		err := contest.File(t.Context(), p, properties, contest.Limits{}, func(a contest.Answer) error {
			byMCC = append(byMCC, strings.Fields(a.Line())[2])
			return nil
		})
		if err != nil {
			t.Fatalf("mcc: %v", err)
		}
		analysis, err := engine.Analyze(t.Context(), p, engine.AnalyzeOptions{})
		if err != nil || analysis.Reason != "" {
			t.Fatalf("analyze: %q and %v, want every answer", analysis.Reason, err)
		}
		session, err := engine.NewSession(p, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for i, property := range properties {
			most := set.Bound(property.Sum)
			want := inWords(most, most == oracle.Omega)
			bound, err := session.Bound(t.Context(), property.Sum)
			if err != nil || !bound.Settled() {
				t.Fatalf("bound of %v: %q and %v, want %s", property.Sum, bound.Reason, err, want)
			}
			got := map[string]string{"mcc": byMCC[i], "bound": inWords(bound.Lower.Value, bound.Unbounded != nil)}
			if i < len(p.Places) {
				lower := analysis.Proof.Bounds[i].Lower
				got["analyze"] = inWords(lower, lower == proof.Omega)
			}
			for command, answer := range got {
				if answer != want {
					t.Fatalf("%s gives %s for %v, want %s", command, answer, property.Sum, want)
				}
			}
		}
	})
}
