package present_test

import (
	"io"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri/transfer"
)

func net(t *testing.T, text string, targets ...string) *transfer.Problem {
	t.Helper()
	return &transfer.Problem{Problem: *testenv.Net(t, text, targets...)}
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func equal(t *testing.T, name, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
	}
}

// says wants each phrase in the text, and none of those that start with "!". It ignores how
// lines are broken and cells are padded, and takes the rule between two cells for "|".
func says(t *testing.T, name, got string, phrases ...string) {
	t.Helper()
	flat := strings.Join(strings.Fields(strings.ReplaceAll(got, "│", "|")), " ")
	for _, phrase := range phrases {
		if unwanted, negated := strings.CutPrefix(phrase, "!"); negated && strings.Contains(flat, unwanted) {
			t.Errorf("%s: got\n%s\nwant it without %q", name, got, unwanted)
		} else if !negated && !strings.Contains(flat, phrase) {
			t.Errorf("%s: got\n%s\nwant it with %q", name, got, phrase)
		}
	}
}
