package present_test

import (
	"testing"

	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
)

// comparison has a reference that prunes 80 of 100. Exact has judged 10, of which that prunes 8.
func comparison() engine.Comparison {
	return engine.Comparison{
		Verdict: engine.Uncoverable, Reference: "is",
		Invariants: []engine.Pruning{
			{Name: "mine", Tested: 100, Pruned: 25, Shared: 20, Seconds: 0.5, BuildSeconds: 0.1, DecidedBy: "plugin"},
			{Name: "is", Tested: 100, Pruned: 80, Shared: 80, DecidedBy: "lp"},
			{Name: "exact", Tested: 10, Pruned: 9, Shared: 8, Undecided: 1, DecidedBy: "auto"},
		},
		Beyond: map[string]map[string]int64{"is": {"mine": 60, "exact": 0}},
	}
}

func TestAComparisonSaysWhatItCounted(t *testing.T) {
	marking := map[string]int64{"b": 2, "a": 1}
	for name, c := range map[string]struct {
		change func(*engine.Comparison)
		want   []string
	}{
		"complete": {func(*engine.Comparison) {}, []string{
			"net: uncoverable", "| mine | 100 | 25 | 20 | 25.0% | 0.500 |", "exact could not decide 1 marking", "!Cost", "!Precision", "!differ",
		}},
		"bounded":   {func(c *engine.Comparison) { c.Partial, c.Bounded, c.MaxCandidates = true, true, 100 }, []string{"after the first 100 candidates", "!partial"}},
		"cut short": {func(c *engine.Comparison) { c.Partial, c.Reason = true, "timeout" }, []string{"(timeout): the comparison is partial"}},
		"unread":    {func(c *engine.Comparison) { c.Partial, c.Reason, c.Invariants = true, "timeout", nil }, []string{"(timeout)", "!|"}},
		"on trust":  {func(c *engine.Comparison) { c.RestsOn = "mine" }, []string{"uncoverable, if mine is sound"}},
		"published": {func(c *engine.Comparison) { c.Measure = "published" }, []string{"a marking counts in each round"}},
		"a replay through a pipe": {func(c *engine.Comparison) { c.Replayed, c.Invariants[0].PipeSeconds = true, 0.15 }, []string{
			"net: replayed", "Cost, in CPU time", "| mine | plugin | 100 | 250 | 150 | 2500 |",
		}},
		"a sample": {func(c *engine.Comparison) {
			c.Sample, c.Seed = 10, 7
			c.Depths = []engine.Depth{{Candidates: 100, Judged: 10, Undecided: 1, Uncoverable: 9, Shared: map[string]int64{"mine": 3, "is": 8}}}
			c.Rounds = []engine.Round{{Round: 4, Tested: 100, Pruned: map[string]int64{"mine": 25, "is": 80}}}
		}, []string{"| exact | 10 | 9 | 8 | 100% |", "drawn with the seed 7", "| 100 | 10 | 1 | 9 | 33.3% | 88.9% |", "| 4 | 100 | 25 | 80 | └"}},
		"differences": {func(c *engine.Comparison) {
			c.Differing = 65
			c.Differences = []engine.Difference{{Round: 3, Marking: marking, PrunedBy: []string{"mine"}, KeptBy: []string{"is"}, Why: map[string]string{"mine": "odd"}}}
			c.Smallest = map[string]map[string][]engine.Example{"mine": {"is": {{Marking: marking, Why: "a\x1bb"}}}}
		}, []string{"They differ on 65 markings", "| 3 | a=1, b=2 | mine | is | mine: odd |", "These are the first 1", "| mine | is | a=1, b=2 | a\ufffdb |"}},
	} {
		counts := comparison()
		c.change(&counts)
		says(t, name, written(t, present.Comparison{File: "net", Comparison: counts}.Write), c.want...)
	}
}

func TestMembershipsListEachPluginOnce(t *testing.T) {
	var plugins []engine.Invariant
	for _, name := range []string{"named", "unnamed"} {
		inv, err := engine.Program{Path: "sh", Args: []string{name}, SHA256: "abc"}.Invariant(name)
		if err != nil {
			t.Fatal(err)
		}
		plugins = append(plugins, inv)
	}
	m, err := present.MembershipsOf([]string{"sign", "is+named"}, plugins)
	if err != nil || len(m.Invariants) != 3 || m.Invariants[2].SHA256 != "abc" {
		t.Fatalf("got %+v and the error %v, want three invariants, the last with its hash", m, err)
	}
	m.Invariants[0].Contains, m.Invariants[2].Contains, m.Invariants[2].Why = new(true), new(false), "one\nline"
	says(t, "the table", written(t, m.Write), "| sign | yes |", "| is+named | unknown |", "| unnamed | no | the plugin sh unnamed |")
	equal(t, "the comment", m.Invariants[2].Comment(), "\nIt is outside unnamed, which says: one\ufffdline\n")
}
