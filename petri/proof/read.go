package proof

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/pcover/pcover/petri"
)

// maxFileSize is the size of the largest proof file that Read accepts.
const maxFileSize = 256 << 20

// Read loads a proof about the net from UTF-8 JSON. The input is not trusted,
// and the proof is not yet checked: see Check.
func Read(r io.Reader, net *petri.Net) (*Proof, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("the proof is larger than the limit of %d MiB", maxFileSize>>20)
	}
	f, err := decode(data)
	if err != nil {
		return nil, err
	}
	n := newNames(net)
	var p Proof
	switch f.Verdict {
	case "coverable":
		p.Witness = &Witness{n.marking(f.Initial), n.steps(f.Steps, 1), n.marking(f.Target)}
	case "unbounded":
		p.Pumping = &Pumping{n.steps(f.Steps, 1), n.place(f.Place)}
	case "uncoverable":
		p.Certificate = n.certificate(f)
	default:
		return nil, fmt.Errorf("the verdict %q is not coverable, uncoverable or unbounded", f.Verdict)
	}
	if n.err != nil {
		return nil, n.err
	}
	return &p, nil
}

func decode(data []byte) (*file, error) {
	var f file
	err := json.Unmarshal(data, &f)
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		return nil, fmt.Errorf("line %d: not JSON: %w", line(syntax.Offset), err)
	case f.Format != formatName:
		return nil, fmt.Errorf(`not a proof: the field "format" is not %q`, formatName)
	case f.Version != formatVersion && (err == nil || f.Version != 0):
		return nil, fmt.Errorf("the proof has version %d, and this pcover reads version %d", f.Version, formatVersion)
	case errors.As(err, &mistyped):
		return nil, fmt.Errorf("line %d: the field %.80q cannot hold %.40s (counts are 64-bit integers)",
			line(mistyped.Offset), mistyped.Field, mistyped.Value)
	}
	return &f, err
}

// names turns names into indexes. It keeps the first error, so that its callers
// need only one test.
type names struct {
	places, transitions map[string]int
	err                 error
}

func newNames(net *petri.Net) *names {
	n := &names{places: map[string]int{}, transitions: map[string]int{}}
	for i, name := range net.Places {
		n.places[name] = i
	}
	for i, t := range net.Transitions {
		n.transitions[t.Name] = i
	}
	return n
}

func (n *names) fail(format string, args ...any) {
	if n.err == nil {
		n.err = fmt.Errorf(format, args...)
	}
}

func (n *names) place(name string) int {
	i, ok := n.places[name]
	if !ok {
		n.fail("the net has no place %q", name)
	}
	return i
}

func (n *names) sum(entries ...petri.Entry) petri.Marking {
	m, err := petri.NewMarking(entries...)
	if err != nil {
		n.fail("%w", err)
	}
	return m
}

func (n *names) marking(v vector) petri.Marking {
	var entries []petri.Entry
	for _, name := range slices.Sorted(maps.Keys(v)) {
		if v[name] < 0 {
			n.fail("the number given for %q is negative", name)
		}
		entries = append(entries, petri.Entry{Place: n.place(name), Tokens: v[name]})
	}
	return n.sum(entries...)
}

func (n *names) steps(in []fileStep, depth int) []Step {
	if depth > MaxDepth && len(in) > 0 {
		n.fail("steps are nested more than %d deep", MaxDepth)
		return nil
	}
	var out []Step
	for _, s := range in {
		step := Step{Body: n.steps(s.Repeat, depth+1), Times: 1}
		t, known := n.transitions[s.Fire]
		switch {
		case (s.Fire == "") == (len(s.Repeat) == 0):
			n.fail(`a step has either "fire" or a non-empty "repeat"`)
		case s.Fire != "" && !known:
			n.fail("the net has no transition %q", s.Fire)
		case s.Times != nil && (s.Pump || *s.Times < 1):
			n.fail(`"times" is at least 1, and does not go with "pump"`)
		case s.Pump:
			step.Times = Pump
		case s.Times != nil:
			step.Times = *s.Times
		}
		step.Transition = t
		out = append(out, step)
	}
	return out
}

func (n *names) certificate(f *file) *Certificate {
	token := func(name string) petri.Entry { return petri.Entry{Place: n.place(name), Tokens: 1} }
	var c Certificate
	for _, name := range f.Empty {
		c.Basis = append(c.Basis, n.sum(token(name)))
	}
	for _, first := range slices.Sorted(maps.Keys(f.Pairs)) {
		for _, second := range f.Pairs[first] {
			c.Basis = append(c.Basis, n.sum(token(first), token(second)))
		}
	}
	for _, v := range f.Markings {
		c.Basis = append(c.Basis, n.marking(v))
	}
	for _, cut := range f.Cuts {
		c.Cuts = append(c.Cuts, Cut{n.marking(cut.Weights), cut.Bound})
	}
	return &c
}
