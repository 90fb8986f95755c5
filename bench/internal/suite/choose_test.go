package suite

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine"
)

// alternating has a coverable and an uncoverable question on each net, as the contest's suite does.
func alternating(family string, nets int) []Instance {
	var all []Instance
	for n := range 2 * nets {
		verdict := []engine.Verdict{engine.Coverable, engine.Uncoverable}[n%2]
		all = append(all, Instance{Instance: result.Instance{Suite: "s", Name: fmt.Sprint(family, "/", n), Expected: verdict}})
	}
	return all
}

func namesOf(instances []Instance) string {
	var names []string
	for _, i := range instances {
		names = append(names, i.Name)
	}
	return strings.Join(names, " ")
}

func TestASampleInOrderSaysWhichVerdictItMisses(t *testing.T) {
	for n, want := range map[int][]string{2: {"uncoverable"}, 3: nil} {
		var messages strings.Builder
		s := result.Selection{Sample: n}
		Sample(alternating("a", 6), &s, &messages)
		if warned := strings.Contains(messages.String(), "no uncoverable instance"); !slices.Equal(s.Missed, want) || warned != (want != nil) {
			t.Errorf("one in %d: missed %q and said %q, want %q missed", n, s.Missed, &messages, want)
		}
	}
}

func TestADrawIsUniformWithinEachFamilyAndVerdict(t *testing.T) {
	large := alternating("large", 8)
	all, times := slices.Concat(large, alternating("small", 1)), map[string]int{}
	const seeds = 1000
	for seed := range uint64(seeds) {
		sample := Stratified(all, 4, seed)
		if len(sample) != 6 {
			t.Fatalf("seed %d: drew %s, want 2 of each verdict from large and all of small", seed, namesOf(sample))
		}
		if alone := namesOf(Stratified(large, 4, seed)); alone != namesOf(sample[:4]) {
			t.Fatalf("seed %d: drew %s from large alone, want %s", seed, alone, namesOf(sample[:4]))
		}
		for _, i := range sample {
			times[i.Name]++
		}
	}
	for _, i := range large {
		if n := times[i.Name]; n < 190 || n > 310 {
			t.Errorf("%s is drawn %d times, want about %d", i.Name, n, seeds/4)
		}
	}
}

func TestFilter(t *testing.T) {
	all, earlier := alternating("a", 2), filepath.Join(t.TempDir(), "earlier.jsonl")
	w, err := result.Open(earlier)
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	for n, outcome := range []result.Outcome{result.Unknown, result.Unknown, result.Timeout} {
		check := &engine.Result{Counters: cover.Counters{Tested: int64(99 + n)}}
		if err := w.Append(&result.Run{Instance: all[n].Instance, Tool: tool.Tool{Name: "v1.0"}, Repeat: 1, Outcome: outcome, Check: check}); err != nil {
			t.Fatal(err)
		}
	}
	where := func(conditions ...string) result.Selection {
		return result.Selection{Where: conditions, Earlier: earlier}
	}
	const refused = "refused"
	for _, c := range []struct {
		name      string
		selection result.Selection
		want      string
	}{
		{"a verdict", result.Selection{Expected: []string{"uncoverable"}}, "a/1 a/3"},
		{"a verdict and a name", result.Selection{Expected: []string{"uncoverable"}, Exclude: "3"}, "a/1"},
		{"at least", where("v1.0.tested>=100"), "a/1 a/2"},
		{"less, and a missing run", where("v1.0.tested < 1e2"), "a/0"},
		{"two conditions", where("v1.0.tested>99", "v1.0.outcome!=timeout"), "a/1"},
		{"no verdict", result.Selection{Expected: []string{"safe"}}, refused},
		{"no campaign", result.Selection{Where: []string{"v1.0.tested>1"}}, refused},
		{"no tool", where("icover.tested>1"), refused},
		{"no quantity", where("v1.0.testd>1"), refused},
		{"no number", where("v1.0.tested>NaN"), refused},
		{"no outcome", where("v1.0.outcome=late"), refused},
		{"no relation", where("v1.0.tested"), refused},
	} {
		chosen, err := Filter(t.Context(), all, c.selection, io.Discard)
		got := namesOf(chosen)
		if errors.Is(err, engine.ErrOptions) {
			got = refused
		}
		if got != c.want {
			t.Errorf("%s: got %q (%v), want %q", c.name, got, err, c.want)
		}
	}
}

func TestEachFamilyAndVerdictHasItsTurn(t *testing.T) {
	all, smallFirst := slices.Concat(alternating("large", 20), alternating("small", 1)), 0
	for seed := range uint64(200) {
		positions := InTurns(all, seed)
		ordered := slices.SortedFunc(slices.Values(all), func(a, b Instance) int { return positions[a.ID()] - positions[b.ID()] })
		if first := namesOf(ordered[:4]); strings.Count(first, "small") != 2 {
			t.Fatalf("seed %d: the first are %s, want both of small among them", seed, first)
		}
		smallFirst += strings.Count(ordered[0].Name, "small")
	}
	if smallFirst < 70 || smallFirst > 130 {
		t.Errorf("small comes first in %d of 200 orders, want about half", smallFirst)
	}
}

func FuzzCondition(f *testing.F) {
	f.Add("with-is:lp.tested >= 100")
	f.Add("icover.outcome!=timeout")
	f.Fuzz(func(t *testing.T, text string) {
		c, err := parseCondition(text)
		if _, known := c.holds(&result.Run{Check: &engine.Result{}}); err == nil && !known {
			t.Errorf("%q is accepted, and a run of check cannot answer it", text)
		}
	})
}
