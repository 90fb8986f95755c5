package tool_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

func TestWhatAChoiceRuns(t *testing.T) {
	invariant := tool.ParsePlugins(tool.Invariant, []string{"m=./m.py"})
	order := tool.ParsePlugins(tool.Order, []string{"o=./o.py"})
	for _, c := range []struct {
		name   string
		choice tool.Choice
		want   []string
	}{
		{"a reduction and an order stand beside icover", tool.Choice{Plugins: slices.Concat(tool.ParsePlugins(tool.Reduction, []string{"r=./r.py"}), order)}, []string{
			"icover: check --preset icover",
			"with-r: check --preset icover --reduction-plugin r=./r.py (reduction r)",
			"with-o: check --preset icover --order-plugin o=./o.py (order o)",
		}},
		{"a solver doubles only the tools that it serves", tool.Choice{Names: []string{"with-pairs", "with-pairs+is"}, Solvers: []string{"z3", "lp"}}, []string{
			"with-pairs: check --preset icover --invariants pairs (invariant pairs)",
			"with-pairs+is:z3: check --preset icover --invariants pairs+is (invariant pairs+is)",
			"with-pairs+is:lp: check --preset backward --reductions sign --invariants pairs+is (invariant pairs+is)",
		}},
		{"a swept invariant is one comparison", tool.Choice{Plugins: invariant, Invariants: []string{"m", "is"}, PluginArgs: []string{"m=-v"}, Sweep: "m=k=1,2"}, []string{
			"compare: compare --reductions sign --invariants m-k1,m-k2,is --plugin m-k1=./m.py --plugin m-k2=./m.py " +
				"--plugin-arg m-k1=-v --plugin-arg m-k2=-v --plugin-arg m-k1=--k=1 --plugin-arg m-k2=--k=2 map[m-k1:{m k 1} m-k2:{m k 2}]",
		}},
		{"a sweep within an intersection", tool.Choice{Plugins: invariant, Names: []string{"with-is+m:lp"}, Sweep: "m=k=1"}, []string{
			"with-is+m-k1:lp: check --preset backward --reductions sign --invariants is+m-k1 --plugin m-k1=./m.py --plugin-arg m-k1=--k=1 (invariant is+m-k1) map[m-k1:{m k 1}]",
		}},
		{"a sweep copies a user's tool", tool.Choice{Plugins: order, PluginFiles: []string{"o=lib"}, Sweep: "o=w=0.5,2", Own: []tool.Tool{{Name: "mine", Pcover: []string{"check", "--order=o"}}}}, []string{
			"mine-w0.5: check --order=o-w0.5 --order-plugin o-w0.5=./o.py --plugin-file o-w0.5=lib --plugin-arg o-w0.5=--w=0.5 map[o-w0.5:{o w 0.5}]",
			"mine-w2: check --order=o-w2 --order-plugin o-w2=./o.py --plugin-file o-w2=lib --plugin-arg o-w2=--w=2 map[o-w2:{o w 2}]",
		}},
		{"exact judges a sample", tool.Choice{Invariants: []string{"exact", "is"}, Judge: 5, Seed: new(uint64(7))}, []string{
			"compare: compare --reductions sign --invariants exact,is --sample 5 --seed 7",
		}},
	} {
		tools, err := c.choice.Tools()
		var got []string
		for _, one := range tools {
			line := one.Name + ": " + strings.Join(one.Pcover, " ")
			if kind, name := one.Varies(); kind != "" {
				line += fmt.Sprintf(" (%s %s)", kind, name)
			}
			if one.Swept != nil {
				line += fmt.Sprint(" ", one.Swept)
			}
			got = append(got, line)
		}
		if err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: %v\ngot  %q\nwant %q", c.name, err, got, c.want)
		}
	}
}

// The engine says what has decided the invariants of a search, so the two cannot drift apart.
func TestTheSolverOfAToolIsTheOneThatTheEngineUses(t *testing.T) {
	p := testenv.Net(t, testenv.PaperNet, "p1>=2")
	names := []string{"backward", "qcover", "qcover-pp", "icover"}
	for _, inv := range engine.Invariants() {
		names = append(names, "with-"+inv.Name)
	}
	tools, err := tool.Choice{Names: names, Solvers: []string{"z3", "lp"}}.Tools()
	if err != nil {
		t.Fatal(err)
	}
	for _, one := range tools {
		r, err := engine.Solve(t.Context(), p, engine.Options{Preset: one.Values("preset")[0], Reductions: one.Values("reductions"), Invariants: one.Values("invariants")})
		want := r.DecidedBy
		if want != "z3" && want != "lp" {
			want = ""
		}
		if _, suffix, named := strings.Cut(one.Name, ":"); err != nil || one.Solver != want || named && suffix != want {
			t.Errorf("%s has the solver %q (%v), want %q", one.Name, one.Solver, err, want)
		}
	}
}
