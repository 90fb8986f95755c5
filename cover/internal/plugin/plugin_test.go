package plugin_test

import (
	"context"
	"errors"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/plugin"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

func command(t *testing.T, script string, args ...string) plugin.Command {
	t.Helper()
	path := testenv.Write(t, t.TempDir(), "a b;c", "#!/bin/sh\n"+script)
	if err := os.Chmod(path, 0o755); err != nil {
		t.Fatal(err)
	}
	return plugin.Command{Name: "mine", Path: path, Args: args}
}

func problem(t *testing.T) *petri.Problem {
	p := testenv.Net(t, `pl {a"} (2) tr t {a"} -> b*3`, "b>=4")
	p.Parametric = []int{1}
	return p
}

func start(t *testing.T, script string, args ...string) *plugin.Invariant {
	t.Helper()
	inv, err := command(t, script, args...).Invariant(problem(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { inv.Close() })
	return inv
}

func TestTheProtocol(t *testing.T) {
	seen := t.TempDir() + "/seen"
	inv := start(t, `read -r net; echo "$net" >`+seen+`
for answer in true false null; do read -r line; echo "$line" >>`+seen+`; printf '%s\r\n' $answer; done`)
	for i, want := range []error{nil, nil, cover.ErrUndecided} {
		if in, err := inv.Contains(t.Context(), petri.Dense(int64(i))); in != (i == 0) || !errors.Is(err, want) {
			t.Errorf("answer %d: %v, %v", i, in, err)
		}
	}
	want := `{"version":1,"places":["a\"","b"],"transitions":[{"name":"t","pre":{"a\"":1},"post":{"b":3}}],"init":{"a\"":2},"parametric":["b"]}
{"marking":{}}
{"marking":{"a\"":1}}
{"marking":{"a\"":2}}
`
	if got := testenv.Read(t, seen); got != want || inv.Finish() != nil {
		t.Error(got)
	}
}

func TestFailuresNameThePlugin(t *testing.T) {
	for script, want := range map[string]string{
		"echo 'no module z3' >&2; exit 3":        "ended without an answer: exit status 3: no module z3",
		"kill -SEGV $$":                          "segmentation fault",
		"echo ready; cat":                        `stray line "ready"`,
		"echo True; cat":                         `stray line "True"`,
		`echo '{"why": "no answer"}'; cat`:       "stray line",
		"head -c 100000 /dev/zero; cat":          "stray line",
		"while read -r line; do echo true; done": "answers no question",
		"exec >&-; sleep 600":                    "closed its output",
		"sleep 600 & sleep 600":                  "had done nothing",
	} {
		inv := start(t, script)
		ctx, cancel := context.WithCancel(t.Context())
		if want == "had done nothing" {
			time.AfterFunc(time.Second, cancel)
		}
		_, err := inv.Contains(ctx, petri.Dense(1))
		cancel()
		if err == nil {
			err = inv.Finish()
		}
		if err == nil || !strings.Contains(err.Error(), "the plugin mine ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", script, err)
		}
	}
}

func TestAPluginThatComputesIsOnlySlow(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	inv := start(t, "while :; do :; done")
	if _, err := inv.Contains(ctx, nil); !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(err.Error(), "mine") {
		t.Error(err)
	}
}

func TestAnInvariantTakesArgumentsAndSaysWhy(t *testing.T) {
	inv := start(t, `read -r net; read -r question; echo "{\"contains\": false, \"why\": \"$# words: $2\"}"`, "--k", "a b; $(c)")
	in, err := inv.Contains(t.Context(), petri.Dense(3))
	if got, want := inv.Why(petri.Dense(3)), "2 words: a b; $(c)"; in || err != nil || got != want {
		t.Errorf("got %v, %q and the error %v; want false and %q", in, got, err, want)
	}
	if got := inv.Why(petri.Dense(4)); got != "" {
		t.Errorf("got the comment %q on another marking, want none", got)
	}
}

func TestAnOrderIsToldTheTargetsAndAnswersWithNumbers(t *testing.T) {
	order, err := command(t, `read -r net; case $net in *'"targets":[{"b":4}]'*) ;; *) exit; esac
for answer in 1 -2.5e1 Infinity NaN; do read -r question; echo $answer; done`).Order(problem(t))
	if err != nil {
		t.Fatal(err)
	}
	defer order.Close()
	for _, want := range []float64{1, -25, math.Inf(1)} {
		if got, err := order.Rank(t.Context(), nil); got != want || err != nil {
			t.Errorf("got %v and the error %v, want %v", got, err, want)
		}
	}
	const want = `the plugin mine wrote the stray line "NaN", where a number belongs`
	if _, err := order.Rank(t.Context(), nil); err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got the error %v, want %q", err, want)
	}
}

func TestAFaultOfAReductionIsNamed(t *testing.T) {
	for name, c := range map[string]struct{ script, want string }{
		"silent":        {"exit 0", "ended without an answer"},
		"several lines": {`printf '{\n"places": []\n}'`, `wrote "{", where a net in one line belongs`},
		"one too many":  {"cat; echo done", `"done", which answers no question`},
		"no targets":    {`echo '{"places": [], "transitions": []}'`, `it has no "targets"`},
		"unknown place": {`echo '{"places": [], "transitions": [], "targets": [{"x": 1}]}'`, `the place "x" is not declared`},
		"unknown firing": {
			`echo '{"places": [], "transitions": [{"name": "u", "fires": ["t", "v"]}], "targets": []}'`,
			`transition "u" fires "v", which the given net lacks`,
		},
	} {
		_, _, err := command(t, c.script).Reduce(t.Context(), problem(t))
		if err == nil || !strings.HasPrefix(err.Error(), "the plugin mine ") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got the error %v, want one of the plugin mine with %q", name, err, c.want)
		}
	}
}

// Each answer comes alone, and the program then waits, so a reader that looks ahead would hang.
func TestAnswersReadTheSameInEachEncoding(t *testing.T) {
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) func(string) string {
		return func(s string) string {
			encoded, _ := unicode.UTF16(order, bom).NewEncoder().String(s + "\r\n")
			return encoded
		}
	}
	for name, encode := range map[string]func(string) string{
		"plain":             func(s string) string { return s + "\n" },
		"BOM and CRLF":      func(s string) string { return "\ufeff" + s + "\r\n" },
		"blank lines after": func(s string) string { return s + "\n\n\n" },
		"Latin-1":           func(s string) string { return strings.ReplaceAll(s, "é", "\xe9") + "\n" },
		"UTF-16":            utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16, no BOM":    utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16 in reverse": utf16(unicode.BigEndian, unicode.UseBOM),
	} {
		const script = `cat "$1"; cat >/dev/null`
		file := func(answer string) string { return testenv.Write(t, t.TempDir(), "answer", encode(answer)) }

		inv := start(t, script, file(`{"contains": false, "why": "é"}`))
		if in, err := inv.Contains(t.Context(), nil); in || err != nil || inv.Why(nil) != "é" {
			t.Errorf("%s: the invariant gave %v, %q and the error %v; want false and é", name, in, inv.Why(nil), err)
		}

		order, err := command(t, script, file("7")).Order(problem(t))
		if err != nil {
			t.Fatal(err)
		}
		if rank, err := order.Rank(t.Context(), nil); rank != 7 || err != nil {
			t.Errorf("%s: the order gave %v and the error %v, want 7", name, rank, err)
		}
		order.Close()

		net := file(`{"places": ["é"], "transitions": [{"name": "u", "fires": ["t", "t"]}, {"name": "t"}], "targets": []}`)
		reduced, fires, err := command(t, script, net).Reduce(t.Context(), problem(t))
		if want := [][]int{{0, 0}, nil}; err != nil || reduced.Places[0] != "é" || !reflect.DeepEqual(fires, want) {
			t.Errorf("%s: the reduction gave %+v, %v and the error %v; want the place é, and %v", name, reduced, fires, err, want)
		}
	}
}
