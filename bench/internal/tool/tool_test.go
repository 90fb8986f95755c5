package tool_test

import (
	"errors"
	"maps"
	"slices"
	"testing"

	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/cover/engine"
)

func TestAFileNameStaysText(t *testing.T) {
	t.Setenv("TOOL", "")
	args, _, err := tool.Tool{Command: []string{"{env:TOOL=mist}", "--in={file}"}}.Expand("{env:HOME} $(x).spec")
	if err != nil || !slices.Equal(args, []string{"mist", "--in={env:HOME} $(x).spec"}) {
		t.Error(args, err)
	}
}

func TestAToolGetsThePluginsThatItNames(t *testing.T) {
	tools, err := tool.Choice{
		Own: []tool.Tool{
			{Name: "first", Pcover: []string{"check", "--invariants=is+a", "--plugin=c=z"}},
			{Name: "second", Pcover: []string{"check", "--invariants", "b,c"}},
		},
		Plugins: tool.ParsePlugins(tool.Invariant, []string{"a=x=y", "b=y", "c=other"}),
	}.Tools()
	if want := map[string]string{"a": "x=y", "c": "z"}; err != nil || !maps.Equal(tools[0].Plugins(), want) {
		t.Errorf("got %v (%v), want the plugins %v in the first", tools, err, want)
	}
}

func TestTheAblationFollowsTheSolver(t *testing.T) {
	tools, err := tool.Choice{Names: []string{"ablation"}}.Tools()
	for _, part := range append(engine.Techniques(), "sign", "pairs", "lp") {
		if err != nil || !slices.Contains(tool.Names(tools), "no-"+part) || tools[0].Name != "auto" {
			t.Errorf("%s: %v, %v", part, tool.Names(tools), err)
		}
	}
}

func TestTheAblationOfBoundsAsksAboutWholeNets(t *testing.T) {
	tools, err := tool.Choice{Names: []string{"ablation-bounds"}}.Tools()
	names := tool.Names(tools)
	if err != nil || names[0] != "UpperBounds" || !slices.Contains(names, "UpperBounds-no-alone") || !tools[1].Whole() {
		t.Errorf("got %v and %v, want UpperBounds, and that without each method", names, err)
	}
}

func TestEachReferenceGivesAWorkloadWithTheSameInvariants(t *testing.T) {
	tools, err := tool.Choice{Names: []string{"compare", "with-pairs+is"}, Invariants: []string{"is"}, References: []string{"sign", "is"}, MaxCandidates: 7}.Tools()
	var got []string
	for _, one := range tools {
		got = append(got, one.Name+": "+one.String())
	}
	if want := []string{
		"compare-by-sign: pcover compare --reductions sign --invariants is,sign --reference sign --max-candidates 7",
		"compare-by-is: pcover compare --reductions sign --invariants is,sign --reference is --max-candidates 7",
		"with-pairs+is: pcover check --preset icover --invariants pairs+is",
	}; err != nil || !slices.Equal(got, want) || !slices.Equal(tools[0].Without("reference"), tools[1].Without("reference")) {
		t.Errorf("%q, %v", got, err)
	}
}

func TestAChoiceThatWouldDoNothingIsRefused(t *testing.T) {
	for _, c := range []tool.Choice{
		{Names: []string{"with-pairs"}, Solvers: []string{"lp"}}, {Names: []string{"with-is"}, Solvers: []string{"glpk"}},
		{Names: []string{"compare"}, Judge: 10}, {PluginArgs: []string{"m=1"}}, {Sweep: "m=k=1,2"},
		{Plugins: []tool.Plugin{{Kind: tool.Order, Name: "m", Program: "./m"}}, Sweep: "m=1,2"},
		{Plugins: []tool.Plugin{{Kind: tool.Order, Name: "m", Program: "./m"}}, Names: []string{"icover"}},
		{Plugins: []tool.Plugin{{Kind: tool.Order, Name: "m", Program: "./m"}, {Kind: tool.Reduction, Name: "m", Program: "./m"}}},
		{Names: []string{"with-nothing"}}, {Names: []string{"compare"}, References: []string{"nothing"}},
		{Names: []string{"auto"}, References: []string{"is"}}, {Names: []string{"auto"}, MaxCandidates: 1},
	} {
		if _, err := c.Tools(); !errors.Is(err, engine.ErrOptions) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestAPartOfAnEarlierReleaseCanStillBeNamed(t *testing.T) {
	tools, err := tool.Choice{Names: []string{"no-widen"}}.Tools()
	if err != nil || !slices.Equal(tool.Names(tools), []string{"no-widen"}) {
		t.Error(tools, err)
	}
	if _, err := (tool.Choice{Names: []string{"no-such"}}).Tools(); err == nil {
		t.Error("no-such is a tool")
	}
}
