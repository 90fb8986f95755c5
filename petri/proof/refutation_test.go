package proof_test

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

const (
	treesNet = `pl a (100) pl stock (10) pl key (1) tr pack a*7 -> b*3 tr again a*7 sold -> b*3 sold
		tr sell stock*5 -> stock*4 sold tr turn key*2 -> key*2 open tr haunt never -> b tr spill a -> `
	treesTarget = "b>=43 | sold>=7 | open"
)

// The files in testdata/v3 stand for what users have stored. They never change.
func TestVersion3Opens(t *testing.T) {
	p, file := testenv.Net(t, treesNet, treesTarget), testenv.Read(t, "testdata/v3/trees.json")
	got, err := proof.Read(strings.NewReader(file), &p.Net)
	if err != nil {
		t.Fatal(err)
	}
	want := proof.Subnet{Places: []int{0, 3}, Transitions: []int{0}, Refutations: []proof.Refutation{{Marking: petri.Dense(0, 43), Tree: []proof.Node{
		{Split: &proof.Split{Firings: []proof.Term{{Index: 0, Factor: 1}}, Most: 14}},
		{Leaf: &proof.Leaf{Kind: proof.Farkas, Places: petri.Dense(0, 1), Factors: []int64{3}}},
		{Leaf: &proof.Leaf{Kind: proof.Farkas, Places: petri.Dense(1), Factors: []int64{7}}},
	}}}}
	if !reflect.DeepEqual(got.Certificate.Subnets[0], want) {
		t.Errorf("%+v", got.Certificate.Subnets[0])
	}
	if err := proof.Check(t.Context(), p, got); err != nil {
		t.Error(err)
	}
	var written bytes.Buffer
	if err := proof.Write(&written, &p.Net, got); err != nil {
		t.Fatal(err)
	}
	if back, err := proof.Read(&written, &p.Net); err != nil || !reflect.DeepEqual(back, got) {
		t.Errorf("%+v, %v", back, err)
	}
	if verify(t, p, strings.Replace(file, `"version": 3`, `"version": 2`, 1)) == nil {
		t.Error("it passes as version 2")
	}
	resets := &transfer.Problem{Problem: *p, Effects: make([]transfer.Effect, len(p.Transitions))}
	resets.Effects[0].Moves = []transfer.Move{{From: 0, To: []petri.Marking{petri.Dense(0, 0, 0, 1)}}}
	if proof.CheckTransfers(t.Context(), resets, got) == nil {
		t.Error("it passes on a net with transfers")
	}
}

func TestFaultsOfVersion3AreNamed(t *testing.T) {
	p, file := testenv.Net(t, treesNet, treesTarget), testenv.Read(t, "testdata/v3/trees.json")
	const lastLeaf = `{"farkas": {"a": 1}, "factors": [7]}`
	for change, want := range map[[2]string]string{
		{`"most": 14`, `"most": 13`}:                             `subnet 1: the tree for {b>=43}: node 3: its sum must reach 98, and starts at 100`,
		{`"most": 14`, `"most": 15`}:                             `node 2: its sum must reach -2`,
		{`"factors": [3]`, `"factors": [2]`}:                     `transition "pack" adds 1 to its sum`,
		{`"factors": [3]`, `"factors": [3, 1]`}:                  `more factors than there are splits`,
		{`"factors": [3]`, `"factors": [-3]`}:                    `"factors" cannot hold -3`,
		{lastLeaf, lastLeaf + ", " + lastLeaf}:                   `node 4 comes after the last case`,
		{lastLeaf, `{"most": 0}`}:                                `a case has no leaf`,
		{lastLeaf, `{"farkas": {}, "trap": []}`}:                 `line 8: a node is a split`,
		{lastLeaf, `{"farkas": {}, "tokens": {"a": 1}}`}:         `a node is a split`,
		{lastLeaf, `{"farkas": {"key": 1}}`}:                     `the subnet has no place "key"`,
		{lastLeaf, `{"siphon": ["a"]}`}:                          `its places do not rule out a run`,
		{`{"pack": 1}`, `{"sell": 1}`}:                           `the subnet has no transition "sell"`,
		{`{"pack": 1}`, `{"pack": 1, "pack": 0}`}:                `"firings" has a name twice`,
		{`"most": 14`, `"most": 14.5`}:                           `"most" cannot hold 14.5`,
		{`"most": 14`, `"most": -9223372036854775808`}:           `"most" cannot hold`,
		{`{"b": 43}`, `{"a": 43}`}:                               `the initial marking covers the excluded marking {a=43}`,
		{`{"b": 43}`, `{"b": 0}`}:                                `the initial marking covers`,
		{`{"b": 43}`, `{}`}:                                      `needs a "marking" and a "tree"`,
		{`"empty": ["never"],`, ``}:                              `it lacks transition "haunt", whose guard is not excluded`,
		{`["a", "b"]`, `["a", "b", "sold"]`}:                     `it lacks transition "again"`,
		{`"most": 3`, `"most": 4`}:                               `its places do not rule out a run`,
		{`["stock"], "factors": [1]`, `["stock"]`}:               `the tokens in "stock" are not limited`,
		{`{"trap": ["stock"]`, `{"siphon": ["stock"]`}:           `a siphon cannot use the case of split 1`,
		{`["key", "open"]}`, `["key", "open"], "factors": [1]}`}: `a siphon cannot use the case of split 1`,
		{`{"siphon": ["key", "open"]}`, `{"siphon": ["key"]}`}:   `do not rule out a run`,
		{`{"tokens": {"stock": 1}`, `{"tokens": {"stock": 2}`}:   `a trap cannot use`,
	} {
		if err := verify(t, p, strings.Replace(file, change[0], change[1], 1)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v; want %s", change, err, want)
		}
	}
	p.Parametric = []int{0}
	if err := verify(t, p, file); err == nil || !strings.Contains(err.Error(), `it has "a", which may start at any value`) {
		t.Error(err)
	}
}

func TestALeafListsOnlySoManyMarkings(t *testing.T) {
	const file = `{"format": "pcover-proof", "version": 3, "verdict": "uncoverable", "subnets": [{"places": ["a", "b"], "transitions": ["t"],
		"refutations": [{"marking": {"b": 1}, "tree": [{"siphon": ["a", "b"]}]}]}]}`
	if err := verify(t, testenv.Net(t, "pl b tr t -> a", "b"), file); err == nil || !strings.Contains(err.Error(), "than the limit of 65536") {
		t.Error(err)
	}
}

func TestTheEdgesOfTheManual(t *testing.T) {
	const (
		oneFiring = "pl a (1) pl b pl z tr t a -> a b"
		dead      = "pl a pl b tr t a -> b"
		largest   = "pl a (9223372036854775807) pl b tr t a*4611686018427387904 -> b"
	)
	certificate := func(version int, fields string) string {
		return fmt.Sprintf(`{"format": "pcover-proof", "version": %d, "verdict": "uncoverable", %s}`, version, fields)
	}
	subnet := func(places, marking, tree string) string {
		return `"subnets": [{"places": [` + places + `], "transitions": ["t"], "refutations": [{"marking": {` + marking + `}, "tree": [` + tree + `]}]}]`
	}
	const ab, siphon = `"a", "b"`, `{"siphon": ["a", "b"]}`
	for _, c := range []struct{ name, net, target, file, want string }{
		{"a name with the factor 0 is absent", oneFiring, "b", certificate(3, subnet(ab+`, "z"`, `"b": 1`,
			`{"tokens": {"a": 0, "z": 1}, "most": 0}, {"trap": ["a"], "factors": [1]}, {"farkas": {}, "factors": [1]}`)), `"a" are not limited`},
		{"the largest count is not ω", largest, "b>=2", certificate(3, subnet(ab, `"b": 2`, siphon)), "valid"},
		{"the largest count lets a transition fire", largest, "b", certificate(3, subnet(ab, `"b": 1`, siphon)), "do not rule out a run"},
		{"a count past the largest", "pl a pl b tr t -> a*4611686018427387904", "b", certificate(3, subnet(ab, `"b": 1`, siphon)), "more tokens than the limit"},
		{"empty fields in the nodes of a tree", dead, "b", certificate(3, subnet(ab, `"b": 1`,
			`{"most": 0, "factors": [], "trap": []}, {"siphon": ["a", "b"], "firings": {}, "tokens": {}}, `+siphon)), "valid"},
		{"empty fields of later versions", dead, "b", certificate(1, `"empty": ["a", "b"], "covers": [], "subnets": []`), "valid"},
		{"a field of a later version", dead, "b", certificate(2, subnet(ab, `"b": 1`, siphon)), "it needs version 3"},
		{"a repeated name counts once", dead, "b", certificate(3, subnet(ab+`, "a"`, `"b": 1`, `{"siphon": ["b", "a", "b"]}`)), "valid"},
		{"condition 3 above a refuted marking", dead, "b", certificate(3, `"empty": ["b"], `+subnet(ab, `"b": 1`, siphon)), "covers the excluded marking {b=1}"},
	} {
		got := "valid"
		if err := verify(t, testenv.Net(t, c.net, c.target), c.file); err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
