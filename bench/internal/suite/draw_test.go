package suite

import (
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

// draw returns the content of each drawn instance of a folder, by its ID.
func draw(t *testing.T, folder string, seed uint64) map[string]string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "new")
	instances, err := Resolve(t.Context(), folder, "", io.Discard)
	if err == nil {
		_, err = Drawing{Seed: seed, Targets: 5, Messages: io.Discard}.Write(t.Context(), instances, out)
	}
	if err == nil {
		instances, err = Resolve(t.Context(), out, "", io.Discard)
	}
	if err != nil {
		t.Fatal(err)
	}
	drawn := map[string]string{}
	for _, i := range instances {
		drawn[i.ID()] = testenv.Read(t, i.Path)
	}
	return drawn
}

func TestDrawnTargets(t *testing.T) {
	// In each of these four switches, one of the two places is marked.
	const switches = "pl a0 (1) pl b0 (1) pl c0 (1) pl d0 (1) tr a a0 -> a1 tr b b0 -> b1 tr c c0 -> c1 tr d d0 -> d1 tr dead never -> a1"
	folder := filepath.Join(t.TempDir(), "old")
	testenv.Write(t, folder, "family/one.net", switches+" nt pcover_target 1 a1")
	testenv.Write(t, folder, "family/same-net.net", switches+" nt pcover_target 1 b1")
	testenv.Write(t, folder, "small.net", testenv.PaperNet)
	testenv.Write(t, folder, "broken.spec", "vars")
	drawn := draw(t, folder, 1)
	targets := map[string]bool{}
	for id, spec := range drawn {
		if family := result.Family(id); family != "old/family" {
			t.Errorf("%s is of the family %s, want old/family", id, family)
		}
		p := testenv.Net(t, spec)
		asked := map[byte]bool{}
		for _, e := range p.Targets[0] {
			asked[p.Places[e.Place][0]] = true
		}
		_, target, _ := strings.Cut(spec, "target\n")
		if len(asked) < 3 || len(asked) != len(p.Targets[0]) || asked['n'] || p.StartsAbove(p.Targets[0]) {
			t.Errorf("%s asks for %s; want one place each of 3 or 4 switches, and not the start", id, target)
		}
		targets[target] = true
	}
	if len(drawn) != 5 || len(targets) != 5 {
		t.Errorf("drew %d instances with %d different targets, want 5 and 5", len(drawn), len(targets))
	}
	if again := draw(t, folder, 1); !maps.Equal(again, drawn) {
		t.Errorf("the same seed drew %v, want %v", again, drawn)
	}
	for _, spec := range draw(t, folder, 2) {
		_, target, _ := strings.Cut(spec, "target\n")
		targets[target] = true
	}
	if len(targets) == 5 {
		t.Error("another seed drew the same targets, want some that are new")
	}
}

func TestAnInterruptedDrawingLeavesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	_, err := Drawing{Targets: 1, Messages: io.Discard}.Write(ctx, builtinInstances("textbook", textbook(), ""), dir+"/new")
	if left, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got %v and the files %v, want %v and none", err, left, context.Canceled)
	}
}
