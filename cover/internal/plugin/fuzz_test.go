package plugin

import (
	"bytes"
	"math"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

// FuzzAnswers reads a program's output as each of the three kinds would.
func FuzzAnswers(f *testing.F) {
	f.Add([]byte("true\r\nnull\n{\"contains\": false, \"why\": \"x\"}\n-1.5e3\nInfinity"))
	f.Add([]byte("\xff\xfe1\x00\n\x00"))
	f.Add([]byte(`{"places":["a"],"transitions":[{"name":"u","pre":{"a":1},"post":{},"fires":["t1","t3"]}],"init":{"a":1},"parametric":["a"],"targets":[{"a":2}]}`))
	original := testenv.Net(f, testenv.PaperNet)
	f.Fuzz(func(t *testing.T, output []byte) {
		for line := range linesOf(bytes.NewReader(output), longestAnswer) {
			if answer, valid := parseMembership(line); valid && !utf8.ValidString(answer.why) {
				t.Errorf("%q gives a comment that is not UTF-8", line)
			}
			if rank, valid := parseRank(line); valid && math.IsNaN(rank) {
				t.Errorf("%q gives NaN, want it refused", line)
			}
			reduced, fires, err := parseReduced(t.Context(), line, original)
			if err != nil {
				continue
			}
			outside := func(index int) bool { return index < 0 || index >= len(original.Transitions) }
			if err := reduced.Validate(); err != nil || len(fires) != len(reduced.Transitions) || slices.ContainsFunc(slices.Concat(fires...), outside) {
				t.Errorf("%q gives the firings %v and the error %v; want a valid net, with known firings for each transition", line, fires, err)
			}
		}
	})
}
