package candidates_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/pcover/pcover/cmd/pcover/internal/candidates"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

func net() *petri.Net { return &petri.Net{Places: []string{"a", "é"}} }

func read(t *testing.T, content string) *candidates.File {
	t.Helper()
	f, err := candidates.Read(t.Context(), testenv.Write(t, t.TempDir(), "all.jsonl", content))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestCandidatesReadBackInEachEncoding(t *testing.T) {
	want := []engine.Candidate{
		{Marking: map[string]int64{"é": 2}, Contains: map[string]*bool{"mine": new(false), "is": nil}, Why: map[string]string{"mine": "a\nb"}},
		{Round: 1, Marking: map[string]int64{"a": 1}, Contains: map[string]*bool{"mine": new(true)}},
	}
	var out bytes.Buffer
	write := candidates.Writer(&out, "x.net", 0)
	for _, c := range want {
		write(c)
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(out.String())
	for name, content := range map[string]string{
		"plain": out.String(), "BOM and CRLF": "\ufeff" + strings.ReplaceAll(out.String(), "\n", "\r\n"), "UTF-16": wide,
	} {
		if got, err := read(t, content).For(t.Context(), "x.net", net(), false); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v and the error %v, want %+v", name, got, err, want)
		}
	}
}

func TestANetIsFoundByTheEndOfItsPath(t *testing.T) {
	stored := []string{"a/x.net", "b/x.net", "c/b/x.net", "/top/y.net"}
	var out bytes.Buffer
	for i, path := range stored {
		candidates.Writer(&out, path, 0)(engine.Candidate{Round: int64(i), Marking: map[string]int64{}})
	}
	f := read(t, out.String())
	for path, want := range map[string]string{
		"./b/x.net":       "b/x.net",
		"moved/a/x.net":   "a/x.net",
		"moved/c/b/x.net": "c/b/x.net",
		"y.net":           "/top/y.net",
		"d/b/x.net":       "for both b/x.net and c/b/x.net",
		"ax.net":          "no candidates for ax.net",
	} {
		found, err := f.For(t.Context(), path, net(), true)
		got := fmt.Sprint(err)
		if err == nil {
			got = stored[found[0].Round]
		}
		if got != want && (err == nil || !strings.Contains(got, want) || slices.Contains(stored, want)) {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
}

func TestALimitEndsTheDecoding(t *testing.T) {
	f := read(t, `{"version":1,"file":"x.net","marking":{"a":1}}`)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := f.For(ctx, "x.net", net(), true); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v, want that of the context", err)
	}
}

func TestChangedAnswersAreNamed(t *testing.T) {
	stored, err := read(t, `{"version":1,"marking":{"a":1},"contains":{"same":true}}
{"version":1,"marking":{"a":1},"contains":{"same":true}}
{"version":1,"marking":{"a":2,"é":0},"contains":{"same":false,"other":false,"unsure":null}}`).For(t.Context(), "x.net", net(), true)
	changes := candidates.NewChanges(stored)
	changes.Add(engine.Candidate{Marking: map[string]int64{"a": 1}, Contains: map[string]*bool{"same": new(true)}})
	changes.Add(engine.Candidate{Marking: map[string]int64{"a": 2}, Contains: map[string]*bool{"same": new(false), "other": new(true), "unsure": new(true)}})
	if got := changes.Invariants(); err != nil || !slices.Equal(got, []string{"other"}) {
		t.Errorf("got %v and the error %v, want [other]", got, err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(`{"version":1,"file":"x.net","round":0,"marking":{"a":1},"contains":{"mine":false},"why":{"mine":"so"}}` + "\n\n" + `{"version":1,"marking":{}}`)
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, content string) {
		file, err := candidates.Read(t.Context(), testenv.Write(t, dir, "all.jsonl", content))
		if err != nil {
			return
		}
		stored, _ := file.For(t.Context(), "x.net", net(), true) // With an error there is none.
		for _, c := range stored {
			for place, tokens := range c.Marking {
				if tokens <= 0 || !slices.Contains(net().Places, place) {
					t.Errorf("got %d tokens in %q, want a positive count in a place of the net", tokens, place)
				}
			}
		}
	})
}
