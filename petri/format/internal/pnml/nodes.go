package pnml

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/xmltree"
)

// This file gives meaning to the labels of PNML's places, transitions and arcs.

// cosmeticLabels do not affect which markings are reachable. A rate does not,
// since every enabled transition keeps some chance to fire.
const cosmeticLabels = " name description documentation comment label labels annotation orientation " +
	"arcpath tagged rate infiniteServer toolspecific "

// constructOf names what a label means, for a refusal.
func constructOf(label string) string {
	switch label {
	case "hlinitialMarking", "hlinscription", "declaration", "condition", "type", "variables", "guard":
		return "colours (" + label + ")"
	case "delay", "interval", "time", "invariant", "urgent":
		return "a time interval (" + label + ")"
	case "priority", "priorities":
		return "priorities"
	}
	return "the unknown label <" + label + ">"
}

func (r *reader) refuse(e *xmltree.Element, construct string) error {
	return r.src.Errorf(e.Line, "%s: %w", construct, input.ErrNotMonotone)
}

// checkLabels refuses a label that might change the behaviour and that the
// caller does not read. It is safer to refuse a harmless one than to skip that.
func (r *reader) checkLabels(e *xmltree.Element, understood ...string) error {
	for i, c := range e.Children {
		isRead := slices.Contains(understood, c.Name)
		if isRead && slices.IndexFunc(e.Children, func(o *xmltree.Element) bool { return o.Name == c.Name }) < i {
			return r.src.Errorf(c.Line, "%s %q has <%s> twice", e.Name, e.Attr("id"), c.Name)
		}
		if isRead && c.Value() == "" && slices.ContainsFunc(c.Children, func(o *xmltree.Element) bool { return o.Name != "text" && o.Name != "value" }) {
			return r.src.Errorf(c.Line, "<%s> on %s %q holds <%s>, and no <text> or <value>", c.Name, e.Name, e.Attr("id"), c.Children[0].Name)
		}
		if !isRead && !strings.Contains(cosmeticLabels, " "+c.Name+" ") {
			return r.refuse(c, fmt.Sprintf("%s on %s %q", constructOf(c.Name), e.Name, e.Attr("id")))
		}
	}
	for _, a := range e.Attrs {
		value := strings.ReplaceAll(a.Value, " ", "")
		if slices.Contains([]string{"guard", "invariant", "urgent"}, a.Name.Local) &&
			!slices.Contains([]string{"", "<inf", "false"}, value) {
			return r.refuse(e, fmt.Sprintf("%s on %s %q", constructOf(a.Name.Local), e.Name, e.Attr("id")))
		}
	}
	return nil
}

// count reads a number, or PIPE's list of colours and counts.
func (r *reader) count(e *xmltree.Element, value string, otherwise int64) (int64, error) {
	if value == "" {
		return otherwise, nil
	}
	fields := strings.Split(value, ",")
	if len(fields)%2 != 0 || input.IsNumber(strings.TrimSpace(fields[0])) {
		fields = []string{"", value}
	}
	total := int64(0)
	for pair := range slices.Chunk(fields, 2) {
		n, err := input.ParseCount(strings.TrimPrefix(strings.TrimSpace(pair[1]), "+"))
		if err != nil {
			return 0, r.src.Errorf(e.Line, "%s %q: %w", e.Name, e.Attr("id"), err)
		}
		if n == 0 {
			continue
		}
		colour := strings.TrimSpace(pair[0])
		if r.colour = cmp.Or(r.colour, colour); total > 0 || colour != "" && colour != r.colour {
			return 0, r.refuse(e, fmt.Sprintf("token colours (%s and %s)", r.colour, colour))
		}
		total = n
	}
	return total, nil
}

func initialMarking(place *xmltree.Element) string {
	return cmp.Or(place.Child("initialMarking").Value(), place.Attr("initialMarking"))
}

func labelOf(e *xmltree.Element) string { return cmp.Or(e.Child("name").Value(), e.Attr("name")) }

// place adds a place and returns its capacity, which is 0 if it has none.
func (r *reader) place(e *xmltree.Element) (capacity int64, err error) {
	place, err := r.b.Place(e.Attr("id"))
	if err != nil {
		return 0, r.src.Errorf(e.Line, "%w", err)
	}
	tokens, err1 := r.count(e, initialMarking(e), 0)
	capacity, err2 := r.count(e, cmp.Or(e.Child("capacity").Value(), e.Attr("capacity")), 0)
	if err := cmp.Or(r.checkLabels(e, "initialMarking", "capacity"), err1, err2); err != nil {
		return 0, err
	}
	r.b.Init = append(r.b.Init, petri.Entry{Place: place, Tokens: tokens})
	r.b.Problem.Labels = append(r.b.Problem.Labels, labelOf(e))
	return capacity, nil
}

func (r *reader) transition(e *xmltree.Element) error {
	if r.subprocess[e.Attr("id")] {
		return nil // Its page takes its place.
	}
	t, err := r.b.Transition(e.Attr("id"))
	if err != nil {
		return r.src.Errorf(e.Line, "%w", err)
	}
	r.b.Problem.Transitions[t].Label = labelOf(e)
	// In PIPE, an immediate transition has priority over a timed one.
	priority := "timed"
	if e.Child("timed").Value() != "true" {
		priority = cmp.Or(e.Child("priority").Value(), e.Attr("priority"), "1")
	}
	if r.priority = cmp.Or(r.priority, priority); priority != r.priority {
		return r.refuse(e, fmt.Sprintf("priorities (%s on transition %q, %s on an earlier one)", priority, e.Attr("id"), r.priority))
	}
	return r.checkLabels(e, "timed", "priority")
}

// arcKind returns "normal", "read" or whatever else any spelling of the kind says.
func arcKind(e *xmltree.Element) string {
	spellings := []string{e.Attr("type"), e.Attr("arctype"), e.Child("type").Value(), e.Child("arctype").Value(),
		strings.TrimSuffix(e.Name, "Arc")}
	for _, kind := range []string{"inhibitor", "reset", "read", "test"} {
		if !slices.Contains([]string{"", "false", "0"}, strings.ToLower(e.Attr(kind))) {
			spellings = append(spellings, kind)
		}
	}
	found := "normal"
	for _, kind := range spellings {
		switch kind = strings.ToLower(kind); kind {
		case "", "normal", "regular", "arc", "input", "output", "timed":
		case "read", "test":
			found = "read"
		default:
			return kind
		}
	}
	return found
}

func (r *reader) arc(e *xmltree.Element) error {
	kind := arcKind(e)
	between := fmt.Sprintf("from %q to %q", e.Attr("source"), e.Attr("target"))
	if kind != "normal" && kind != "read" {
		return r.refuse(e, fmt.Sprintf("the %.40s arc %s", kind, between))
	}
	inscription := e.Attr("inscription")
	if strings.HasPrefix(inscription, "[") || strings.HasPrefix(inscription, "(") {
		if inscription != "[0,inf)" {
			return r.refuse(e, fmt.Sprintf("the time interval %.40s on the arc %s", inscription, between))
		}
		inscription = ""
	}
	weight, err1 := r.count(e, cmp.Or(e.Child("inscription").Value(), e.Attr("weight"), inscription), 1)
	place, err2 := r.resolve(e, e.Attr("source"))
	transition, err3 := r.resolve(e, e.Attr("target"))
	if err := cmp.Or(r.checkLabels(e, "inscription", "type", "arctype"), err1, err2, err3); err != nil {
		return err
	}
	if place.Name == transition.Name {
		return r.src.Errorf(e.Line, "the arc %s joins two %ss", between, place.Name)
	}
	input := place.Name == "place"
	if !input {
		place, transition = transition, place
	}
	if r.subprocess[transition.Attr("id")] {
		return nil
	}
	a := &r.b.Arcs[r.b.Transitions[transition.Attr("id")]]
	list := &a.Out
	if kind == "read" {
		list = &a.Read
	} else if input {
		list = &a.In
	}
	*list = append(*list, petri.Entry{Place: r.b.Places[place.Attr("id")], Tokens: weight})
	return nil
}
