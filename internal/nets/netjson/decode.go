package netjson

import (
	"cmp"
	"context"
	"slices"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/internal/system/jsondoc"
	"github.com/pcover/pcover/petri"
)

// A Net is a valid problem, and what its transitions stand for.
type Net struct {
	petri.Problem
	// Fires has, for each transition, the names in its field "fires": the transitions
	// of another net that it stands for, in order. It has nil for a transition
	// without that field, and an empty list for "fires": [].
	Fires [][]string
}

// Decode reads a net from UTF-8 that is not trusted. Only "places" and "transitions"
// are needed, and null counts as missing. A fault in the net is a *jsondoc.Error,
// which has its line.
func Decode(ctx context.Context, text []byte) (*Net, error) {
	document, err := jsondoc.New(text)
	if err != nil {
		return nil, err
	}
	d := &decoder{Document: document, ctx: ctx, placeNamed: map[string]int{}}
	d.readNet(d.Root())
	if err := cmp.Or(context.Cause(ctx), d.Err()); err != nil {
		return nil, err
	}
	return &d.net, nil
}

type decoder struct {
	*jsondoc.Document
	ctx        context.Context
	net        Net
	placeNamed map[string]int
	// lastVector has, for each place, the offset of the last vector that named it.
	lastVector []int
}

func (d *decoder) readNet(root jsondoc.Value) {
	// The version comes first, as another one may have other fields.
	if version := d.Member(root, "version"); d.Integer(version, Version) != Version {
		d.Failf(version, "the net has version %s, and this pcover reads version %d", d.Text(version), Version)
	}
	var fields [6]jsondoc.Value
	d.fields(root, fields[:], "version", "places", "transitions", "init", "parametric", "targets")
	places, transitions, init, parametric, targets := fields[1], fields[2], fields[3], fields[4], fields[5]
	if places.Missing() || transitions.Missing() {
		d.Failf(root, `a net needs the fields "places" and "transitions"`)
	}
	d.readPlaces(places)
	d.readTransitions(transitions)
	d.net.Init = d.vector(init)
	d.readParametric(parametric)
	d.readTargets(targets)
}

// fields is Fields, but takes null for a missing value: that is how Go writes a nil list.
func (d *decoder) fields(object jsondoc.Value, slots []jsondoc.Value, names ...string) {
	d.Fields(object, slots, names...)
	for i, slot := range slots {
		if string(d.Text(slot)) == "null" {
			slots[i] = jsondoc.Value{}
		}
	}
}

// admit checks one more item of a list against its limit, and ends the reading if the context has ended.
func (d *decoder) admit(item jsondoc.Value, kind, name string, count, limit int) {
	if err := cmp.Or(d.ctx.Err(), sizes.Admit(kind, name, count, limit)); err != nil {
		d.Failf(item, "%w", err)
	}
}

func (d *decoder) readPlaces(list jsondoc.Value) {
	for item := range d.Items(list) {
		name := string(d.String(item))
		d.admit(item, "place", name, len(d.net.Places), sizes.MaxPlaces)
		if _, twice := d.placeNamed[name]; twice {
			d.Failf(item, "the place %q is declared twice", name)
		}
		d.placeNamed[name] = len(d.net.Places)
		d.net.Places = append(d.net.Places, name)
	}
	d.lastVector = make([]int, len(d.net.Places))
}

func (d *decoder) readTransitions(list jsondoc.Value) {
	declared := map[string]bool{}
	for item := range d.Items(list) {
		var fields [4]jsondoc.Value
		d.fields(item, fields[:], "name", "pre", "post", "fires")
		name, pre, post, fires := string(d.String(fields[0])), fields[1], fields[2], fields[3]
		d.admit(item, "transition", name, len(d.net.Transitions), sizes.MaxTransitions)
		if declared[name] {
			d.Failf(item, "the transition %q is declared twice", name)
		}
		declared[name] = true
		d.net.Transitions = append(d.net.Transitions, petri.Transition{Name: name, Pre: d.vector(pre), Post: d.vector(post)})
		d.net.Fires = append(d.net.Fires, d.names(fires))
	}
}

func (d *decoder) names(list jsondoc.Value) []string {
	if list.Missing() {
		return nil
	}
	names := []string{}
	for item := range d.Items(list) {
		names = append(names, string(d.String(item)))
	}
	return names
}

func (d *decoder) readParametric(list jsondoc.Value) {
	parametric := make([]bool, len(d.net.Places))
	for item := range d.Items(list) {
		if place, ok := d.place(item, d.String(item)); ok {
			parametric[place] = true
		}
	}
	for place := range parametric {
		if parametric[place] {
			d.net.Parametric = append(d.net.Parametric, place)
		}
	}
}

func (d *decoder) readTargets(list jsondoc.Value) {
	for item := range d.Items(list) {
		d.admit(item, "target", "unnamed", len(d.net.Targets), sizes.MaxTargets)
		d.net.Targets = append(d.net.Targets, d.vector(item))
	}
}

func (d *decoder) place(at jsondoc.Value, name []byte) (int, bool) {
	place, known := d.placeNamed[string(name)]
	if !known {
		d.Failf(at, `the place %.200q is not declared in "places"`, name)
	}
	return place, known
}

func (d *decoder) vector(object jsondoc.Value) petri.Marking {
	var m petri.Marking
	for member := range d.Members(object) {
		place, ok := d.place(member, d.Key(member))
		if !ok {
			return nil
		}
		if d.lastVector[place] == object.Offset() {
			d.Failf(member, "the place %q is there twice", d.Key(member))
		}
		d.lastVector[place] = object.Offset()
		if tokens := d.Integer(member, 0); tokens > 0 {
			m = append(m, petri.Entry{Place: place, Tokens: tokens})
		}
	}
	slices.SortFunc(m, func(a, b petri.Entry) int { return cmp.Compare(a.Place, b.Place) })
	return m
}
