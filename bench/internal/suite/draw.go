package suite

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/system/atomicfile"
	"github.com/pcover/pcover/internal/system/table"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

const (
	// A drawn target asks for a token in each of so many places.
	fewestPlaces, mostPlaces = 3, 9
	// tries is how often a target is drawn before a net is taken to have no other.
	tries = 20
)

// ErrNothingDrawn is wrapped by the error of a Drawing in which no net has a target.
var ErrNothingDrawn = errors.New("no target could be drawn")

// A Drawing gives nets new targets, so that a finding can be tried on questions that no author
// has chosen. Most sets of places cannot be marked together for a plain reason, so it draws
// only those that pair analysis allows. No solver and no clock has a part in it.
type Drawing struct {
	Seed uint64
	// Targets is the most that a net gets. Each is an instance of its own.
	Targets int
	// Messages is told which nets get none.
	Messages io.Writer
}

// Write makes a suite in a folder that is absent or empty, and returns how many instances it has.
// The folder appears whole or not at all.
func (d Drawing) Write(ctx context.Context, instances []Instance, dir string) (int, error) {
	dir = filepath.Clean(dir)
	if existing, _ := os.ReadDir(dir); len(existing) > 0 {
		return 0, fmt.Errorf("%s is not empty", dir)
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o777); err != nil {
		return 0, err
	}
	work, err := os.MkdirTemp(filepath.Dir(dir), ".draw-")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(work)
	draft := filepath.Join(work, "suite")
	n, err := d.fill(ctx, instances, draft)
	if err != nil {
		return 0, err
	}
	if info, err := os.Lstat(dir); err == nil && info.IsDir() {
		_ = os.Remove(dir) // If it is no longer empty, the next step says so.
	}
	return n, os.Rename(draft, dir)
}

func (d Drawing) fill(ctx context.Context, instances []Instance, dir string) (n int, err error) {
	expected := "instance\texpected\n"
	seen := map[[sha256.Size]byte]bool{}
	var failures []error
	for _, i := range instances {
		specs, err := d.specs(ctx, i, seen)
		if ctx.Err() != nil {
			return 0, context.Cause(ctx)
		} else if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", i.ID(), err))
		}
		for k, spec := range specs {
			name := result.DrawnName(i.ID(), k+1)
			drawn := Instance{Path: filepath.Join(dir, name), content: func() ([]byte, error) { return spec, nil }}
			if err := errors.Join(atomicfile.Absent(drawn.Path), drawn.Materialize()); err != nil {
				return 0, err
			}
			expected += `"` + strings.ReplaceAll(name, `"`, `""`) + "\"\tunknown\n"
			n++
		}
	}
	if n == 0 {
		return 0, errors.Join(ErrNothingDrawn, errors.Join(failures[:min(len(failures), 3)]...))
	}
	if len(failures) > 0 {
		fmt.Fprintf(d.Messages, "Note: no target is drawn for %d of the nets; for one, %s\n", len(failures), table.Printable(failures[0].Error()))
	}
	return n, atomicfile.Create(filepath.Join(dir, "expected.tsv"), atomicfile.Bytes([]byte(expected)))
}

// specs returns a file for each new target of the net. It returns none if that net has been
// seen, as a suite may ask several questions of one.
func (d Drawing) specs(ctx context.Context, i Instance, seen map[[sha256.Size]byte]bool) ([][]byte, error) {
	p, err := i.read(ctx)
	if err != nil {
		return nil, err
	}
	net := sha256.Sum256(fmt.Appendf(nil, "%v %v %v", p.Net, p.Init, p.Parametric))
	if seen[net] {
		return nil, nil
	}
	seen[net] = true
	targets, err := drawTargets(ctx, p, d.Targets, rand.New(rand.NewChaCha8(lot(d.Seed, i.ID()))))
	if err != nil {
		return nil, err
	}
	var specs [][]byte
	for _, target := range targets {
		p.Targets = []petri.Marking{target}
		encoding, err := format.Encode(p, "spec")
		if err != nil {
			return nil, err
		}
		about := fmt.Sprintf("# The net of %q, with a target drawn from the seed %d.\n\n", path.Base(i.ID()), d.Seed)
		specs = append(specs, append([]byte(about), encoding.Net...))
	}
	return specs, nil
}

func (i Instance) read(ctx context.Context) (*petri.Problem, error) {
	if i.content == nil {
		return format.ReadFile(ctx, i.Path, format.Options{NoTargets: true})
	}
	spec, err := i.content()
	if err != nil {
		return nil, err
	}
	return format.Read(ctx, bytes.NewReader(spec), i.Name, format.Options{})
}

// drawTargets returns up to so many different targets, none of which the start covers.
func drawTargets(ctx context.Context, p *petri.Problem, most int, r *rand.Rand) ([]petri.Marking, error) {
	pairs, err := invariant.NewPairs(ctx, p)
	if err != nil {
		return nil, err
	}
	var targets []petri.Marking
	for failed := 0; len(targets) < most && failed < tries && ctx.Err() == nil; {
		target := drawTarget(p, pairs, r)
		isKnown := slices.ContainsFunc(targets, func(other petri.Marking) bool { return slices.Equal(other, target) })
		if len(target) < fewestPlaces || p.StartsAbove(target) || isKnown {
			failed++
		} else {
			targets, failed = append(targets, target), 0
		}
	}
	if len(targets) == 0 {
		return nil, fmt.Errorf("no %d places were found that may be marked together, and are not at the start", fewestPlaces)
	}
	return targets, nil
}

// drawTarget goes through the places in a random order, and takes each that may be marked
// together with those that it has. It may find fewer than it wants.
func drawTarget(p *petri.Problem, pairs *invariant.Pairs, r *rand.Rand) petri.Marking {
	wanted := fewestPlaces + r.IntN(mostPlaces-fewestPlaces+1)
	var target petri.Marking
	for _, place := range r.Perm(len(p.Places)) {
		token := petri.Entry{Place: place, Tokens: 1}
		larger, _ := petri.NewMarking(append(slices.Clone(target), token)...) // Single tokens cannot overflow.
		if !p.IsParametric(place) && pairs.Admits(larger, petri.Marking{token}) {
			target = larger
		}
		if len(target) == wanted {
			break
		}
	}
	return target
}
