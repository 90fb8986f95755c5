package plugin_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/plugin"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

func start(t *testing.T, script string) *plugin.Invariant {
	t.Helper()
	path := testenv.Write(t, t.TempDir(), "a b;c", "#!/bin/sh\n"+script)
	if err := os.Chmod(path, 0o755); err != nil {
		t.Fatal(err)
	}
	p := testenv.Net(t, `pl {a"} (2) tr t {a"} -> b*3`)
	p.Parametric = []int{1}
	inv, err := plugin.Command{Name: "mine", Path: path}.Invariant(p)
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
