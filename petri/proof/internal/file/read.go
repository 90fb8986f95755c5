package file

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/jsondoc"
	"github.com/pcover/pcover/petri"
)

// maxFileSize is the size of the largest proof file that Read accepts.
const maxFileSize = 256 << 20

// Read loads a proof about the net from UTF-8 JSON, and does not check it.
func Read(in io.Reader, net *petri.Net) (*Proof, error) {
	var text bytes.Buffer
	if sized, ok := in.(interface{ Len() int }); ok {
		text.Grow(min(sized.Len(), maxFileSize) + bytes.MinRead)
	}
	if _, err := text.ReadFrom(io.LimitReader(in, maxFileSize+1)); err != nil {
		return nil, err
	}
	if text.Len() > maxFileSize {
		return nil, fmt.Errorf("the proof is larger than the limit of %d MiB", maxFileSize>>20)
	}
	d, err := jsondoc.New(text.Bytes())
	if err != nil {
		return nil, err
	}
	r := newReader(d, net)
	p := r.proof(d.Root())
	if r.Err() != nil {
		return nil, r.Err()
	}
	return p, nil
}

// Verdict returns the word in the field "verdict", or "" if there is none.
func Verdict(text []byte) string {
	d, err := jsondoc.New(text)
	if err != nil {
		return ""
	}
	return string(d.String(d.Member(d.Root(), "verdict")))
}

type value = jsondoc.Value

// A reader turns names into indexes. It counts before it allocates, so that a large
// proof leaves no garbage.
type reader struct {
	*jsondoc.Document
	places, transitions map[string]int
	// The objects whose keys are places are numbered as they are read. By place, named has
	// the last one that had it as a key.
	objects int
	named   []int
}

func newReader(d *jsondoc.Document, net *petri.Net) *reader {
	r := &reader{
		Document:    d,
		places:      make(map[string]int, len(net.Places)),
		transitions: make(map[string]int, len(net.Transitions)),
		named:       make([]int, len(net.Places)),
	}
	for i, name := range net.Places {
		r.places[name] = i
	}
	for i, t := range net.Transitions {
		r.transitions[t.Name] = i
	}
	return r
}

// version is read first, as a later one may have other fields.
func (r *reader) version(root value) int64 {
	var format, version value
	if r.IsObject(root) {
		format, version = r.Member(root, "format"), r.Member(root, "version")
	}
	if !r.IsString(format) || string(r.String(format)) != formatName {
		r.Failf(cmp.Or(format, root), `not a proof: the field "format" is not %q`, formatName)
	}
	n := r.Integer(version, 0)
	if version.Missing() {
		r.Failf(root, `the proof has no field "version"`)
	} else if n < 1 || n > lastVersion {
		r.Failf(version, "the proof has version %d, and this pcover reads versions 1 to %d", n, lastVersion)
	}
	return n
}

// outerFields has the fields of the outermost object that are not yet taken.
type outerFields map[string]value

func (f outerFields) take(name string) value {
	v := f[name]
	delete(f, name)
	return v
}

// outerFields refuses a field of a later version, unless it is empty.
func (r *reader) outerFields(root value, version int64) outerFields {
	byVersion := [lastVersion][]string{
		{"format", "version", "verdict", "initial", "steps", "target", "place", "empty", "pairs", "markings", "cuts"},
		{"covers", "bounds", "fire", "dead", "clover", "runs", "choices"},
		{"subnets"},
	}
	names := slices.Concat(byVersion[:]...)
	slots := make([]value, len(names))
	r.Fields(root, slots, names...)
	fields := outerFields{}
	for i, name := range names {
		fields[name] = slots[i]
	}
	for i, names := range byVersion {
		for _, name := range names {
			if since := int64(i + 1); version < since && !r.IsEmpty(fields[name]) {
				r.Failf(fields[name], "unknown field %q in version %d: it needs version %d", name, version, since)
			}
		}
	}
	delete(fields, "format")
	delete(fields, "version")
	return fields
}

func (r *reader) proof(root value) *Proof {
	version := r.version(root)
	f := r.outerFields(root, version)
	verdicts := []string{"coverable", "uncoverable", "unbounded"}
	if version > 1 {
		verdicts = append(verdicts, "analysis", "clover")
	}
	claim := f.take("verdict")
	verdict := string(r.String(claim))
	if !slices.Contains(verdicts, verdict) {
		r.Failf(cmp.Or(claim, root), "the verdict %.80q is none of %s", verdict, strings.Join(verdicts, ", "))
	}
	p := &Proof{Verdict: verdict}
	switch verdict {
	case "coverable":
		p.Initial = r.marking(f.take("initial"))
		p.Steps = r.steps(f.take("steps"), 1, false)
		p.Target = r.marking(f.take("target"))
		p.Choices = r.choices(f.take("choices"))
	case "unbounded":
		place := f.take("place")
		if place.Missing() {
			r.Failf(root, `a pumping sequence needs the field "place"`)
		}
		p.Initial = r.marking(f.take("initial"))
		p.Steps = r.steps(f.take("steps"), 1, true)
		p.Place = r.place(place, r.String(place))
	case "uncoverable":
		r.certificate(f, p)
	case "analysis":
		p.Bounds = r.bounds(f.take("bounds"))
		p.Fire = r.set(f.take("fire"), r.transition)
		p.Dead = r.set(f.take("dead"), r.transition)
		p.Runs = r.runs(f.take("runs"))
		r.certificate(f, p)
	case "clover":
		p.Clover = r.omegaMarkings(f.take("clover"))
		p.Runs = r.runs(f.take("runs"))
	}
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if !r.IsEmpty(f[name]) {
			r.Failf(f[name], "the field %q has no meaning for the verdict %s", name, verdict)
		}
	}
	return p
}

func (r *reader) certificate(f outerFields, p *Proof) {
	p.Basis = r.basis(f.take("empty"), f.take("pairs"), f.take("markings"))
	p.Cuts = r.cuts(f.take("cuts"))
	p.Covers = r.covers(f.take("covers"))
	p.Subnets = r.subnets(f.take("subnets"))
}

// room returns an empty slice for the items of an array. No item is shorter than the
// example, so an array of something else reserves little.
func room[T any](r *reader, array value, shortest string) []T {
	items := jsondoc.Count(r.Items(array))
	return slices.Grow([]T(nil), min(items, array.Size()/len(shortest)))
}

func (r *reader) place(at value, name []byte) int {
	i, known := r.places[string(name)]
	if !known {
		r.Failf(at, "the net has no place %.200q", name)
	}
	return i
}

func (r *reader) transition(at value, name []byte) int {
	i, known := r.transitions[string(name)]
	if !known {
		r.Failf(at, "the net has no transition %.200q", name)
	}
	return i
}

// byPlace yields the members of an object, each with the place that is its key.
func (r *reader) byPlace(object value) iter.Seq2[int, value] {
	return func(yield func(int, value) bool) {
		r.objects++
		for member := range r.Members(object) {
			place := r.place(member, r.Key(member))
			if r.Err() == nil && r.named[place] == r.objects {
				r.Failf(member, "the place %q is there twice", r.Key(member))
			}
			if r.Err() != nil || !yield(place, member) {
				return
			}
			r.named[place] = r.objects
		}
	}
}

func (r *reader) marking(v value) petri.Marking {
	return r.vector(v, func(count value) int64 { return r.Integer(count, 0) })
}

func (r *reader) vector(v value, count func(value) int64) petri.Marking {
	m := slices.Grow(petri.Marking(nil), min(jsondoc.Count(r.Members(v)), len(r.places)))
	for place, member := range r.byPlace(v) {
		if tokens := count(member); tokens > 0 {
			m = append(m, petri.Entry{Place: place, Tokens: tokens})
		}
	}
	slices.SortFunc(m, func(a, b petri.Entry) int { return cmp.Compare(a.Place, b.Place) })
	return m
}

func (r *reader) steps(v value, depth int, mayPump bool) []Step {
	steps := room[Step](r, v, `{"fire":"t"}`)
	for item := range r.Items(v) {
		if depth > MaxDepth {
			r.Failf(item, "steps are nested more than %d deep", MaxDepth)
		}
		var slots [4]value
		r.Fields(item, slots[:], "fire", "repeat", "times", "pump")
		name, times, pump := r.String(slots[0]), slots[2], r.Boolean(slots[3])
		step := Step{Body: r.steps(slots[1], depth+1, false), Times: r.Integer(times, 1)}
		if len(name) > 0 {
			step.Transition = r.transition(slots[0], name)
		}
		switch {
		case (len(name) == 0) == (len(step.Body) == 0):
			r.Failf(item, `a step has either "fire" or a non-empty "repeat"`)
		case pump && (!mayPump || !times.Missing()):
			r.Failf(slots[3], `"pump" is for an outermost step of a pumping sequence, in place of "times"`)
		case pump:
			step.Times = Pump
		}
		steps = append(steps, step)
	}
	return steps
}

func (r *reader) basis(empty, pairs, markings value) []petri.Marking {
	// A list of places adds each at most once, and a marking has at least one place.
	size := min(jsondoc.Count(r.Items(empty)), len(r.places)) + min(jsondoc.Count(r.Items(markings)), markings.Size()/len(`{"p":1}`))
	for member := range r.Members(pairs) {
		size += min(jsondoc.Count(r.Items(member)), len(r.places))
	}
	basis, listed := slices.Grow([]petri.Marking(nil), size), make([]int, len(r.places))
	add := func(list value, with func(place int) petri.Marking) {
		for item := range r.Items(list) {
			if place := r.place(item, r.String(item)); r.Err() == nil && listed[place] != list.Offset() {
				basis, listed[place] = append(basis, with(place)), list.Offset()
			}
		}
	}
	add(empty, func(place int) petri.Marking { return petri.Marking{{Place: place, Tokens: 1}} })
	for p, member := range r.byPlace(pairs) {
		add(member, func(q int) petri.Marking {
			if p == q {
				return petri.Marking{{Place: p, Tokens: 2}}
			}
			return petri.Marking{{Place: min(p, q), Tokens: 1}, {Place: max(p, q), Tokens: 1}}
		})
	}
	for item := range r.Items(markings) {
		if basis = append(basis, r.marking(item)); len(basis[len(basis)-1]) == 0 {
			r.Failf(item, "a marking with no tokens would exclude the start")
		}
	}
	return basis
}

func (r *reader) cuts(v value) []Cut {
	cuts := room[Cut](r, v, `{"weights":{"p":1}}`)
	for item := range r.Items(v) {
		var slots [2]value
		r.Fields(item, slots[:], "weights", "bound")
		// One with no weight excludes nothing.
		if cut := (Cut{Weights: r.marking(slots[0]), Bound: r.Integer(slots[1], 0)}); len(cut.Weights) > 0 {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}
