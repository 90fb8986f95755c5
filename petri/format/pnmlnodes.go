package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri"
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

func (r *pnmlReader) refuse(e *element, construct string) error {
	return r.src.errorf(e.line, "%s: %w", construct, errNotMonotone)
}

// checkLabels refuses a label that might change the behaviour and that the
// caller does not read. It is safer to refuse a harmless one than to skip that.
func (r *pnmlReader) checkLabels(e *element, understood ...string) error {
	for i, c := range e.children {
		isRead := slices.Contains(understood, c.name)
		if isRead && slices.IndexFunc(e.children, func(o *element) bool { return o.name == c.name }) < i {
			return r.src.errorf(c.line, "%s %q has <%s> twice", e.name, e.attr("id"), c.name)
		}
		if isRead && c.value() == "" && slices.ContainsFunc(c.children, func(o *element) bool { return o.name != "text" && o.name != "value" }) {
			return r.src.errorf(c.line, "<%s> on %s %q holds <%s>, and no <text> or <value>", c.name, e.name, e.attr("id"), c.children[0].name)
		}
		if !isRead && !strings.Contains(cosmeticLabels, " "+c.name+" ") {
			return r.refuse(c, fmt.Sprintf("%s on %s %q", constructOf(c.name), e.name, e.attr("id")))
		}
	}
	for _, a := range e.attrs {
		value := strings.ReplaceAll(a.Value, " ", "")
		if slices.Contains([]string{"guard", "invariant", "urgent"}, a.Name.Local) &&
			!slices.Contains([]string{"", "<inf", "false"}, value) {
			return r.refuse(e, fmt.Sprintf("%s on %s %q", constructOf(a.Name.Local), e.name, e.attr("id")))
		}
	}
	return nil
}

// count reads a number, or PIPE's list of colours and counts.
func (r *pnmlReader) count(e *element, value string, otherwise int64) (int64, error) {
	if value == "" {
		return otherwise, nil
	}
	fields := strings.Split(value, ",")
	if len(fields)%2 != 0 || isNumber(strings.TrimSpace(fields[0])) {
		fields = []string{"", value}
	}
	total := int64(0)
	for pair := range slices.Chunk(fields, 2) {
		n, err := parseCount(strings.TrimPrefix(strings.TrimSpace(pair[1]), "+"))
		if err != nil {
			return 0, r.src.errorf(e.line, "%s %q: %w", e.name, e.attr("id"), err)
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

func initialMarking(place *element) string {
	return cmp.Or(place.child("initialMarking").value(), place.attr("initialMarking"))
}

func labelOf(e *element) string { return cmp.Or(e.child("name").value(), e.attr("name")) }

// place adds a place and returns its capacity, which is 0 if it has none.
func (r *pnmlReader) place(e *element) (capacity int64, err error) {
	place, err := r.b.place(e.attr("id"))
	if err != nil {
		return 0, r.src.errorf(e.line, "%w", err)
	}
	tokens, err1 := r.count(e, initialMarking(e), 0)
	capacity, err2 := r.count(e, cmp.Or(e.child("capacity").value(), e.attr("capacity")), 0)
	if err := cmp.Or(r.checkLabels(e, "initialMarking", "capacity"), err1, err2); err != nil {
		return 0, err
	}
	r.b.init = append(r.b.init, petri.Entry{Place: place, Tokens: tokens})
	r.b.problem.Labels = append(r.b.problem.Labels, labelOf(e))
	return capacity, nil
}

func (r *pnmlReader) transition(e *element) error {
	if r.subprocess[e.attr("id")] {
		return nil // Its page takes its place.
	}
	t, err := r.b.transition(e.attr("id"))
	if err != nil {
		return r.src.errorf(e.line, "%w", err)
	}
	r.b.problem.Transitions[t].Label = labelOf(e)
	// In PIPE, an immediate transition has priority over a timed one.
	priority := "timed"
	if e.child("timed").value() != "true" {
		priority = cmp.Or(e.child("priority").value(), e.attr("priority"), "1")
	}
	if r.priority = cmp.Or(r.priority, priority); priority != r.priority {
		return r.refuse(e, fmt.Sprintf("priorities (%s on transition %q, %s on an earlier one)", priority, e.attr("id"), r.priority))
	}
	return r.checkLabels(e, "timed", "priority")
}

// arcKind returns "normal", "read" or whatever else any spelling of the kind says.
func arcKind(e *element) string {
	spellings := []string{e.attr("type"), e.attr("arctype"), e.child("type").value(), e.child("arctype").value(),
		strings.TrimSuffix(e.name, "Arc")}
	for _, kind := range []string{"inhibitor", "reset", "read", "test"} {
		if !slices.Contains([]string{"", "false", "0"}, strings.ToLower(e.attr(kind))) {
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

func (r *pnmlReader) arc(e *element) error {
	kind := arcKind(e)
	between := fmt.Sprintf("from %q to %q", e.attr("source"), e.attr("target"))
	if kind != "normal" && kind != "read" {
		return r.refuse(e, fmt.Sprintf("the %.40s arc %s", kind, between))
	}
	inscription := e.attr("inscription")
	if strings.HasPrefix(inscription, "[") || strings.HasPrefix(inscription, "(") {
		if inscription != "[0,inf)" {
			return r.refuse(e, fmt.Sprintf("the time interval %.40s on the arc %s", inscription, between))
		}
		inscription = ""
	}
	weight, err1 := r.count(e, cmp.Or(e.child("inscription").value(), e.attr("weight"), inscription), 1)
	place, err2 := r.resolve(e, e.attr("source"))
	transition, err3 := r.resolve(e, e.attr("target"))
	if err := cmp.Or(r.checkLabels(e, "inscription", "type", "arctype"), err1, err2, err3); err != nil {
		return err
	}
	if place.name == transition.name {
		return r.src.errorf(e.line, "the arc %s joins two %ss", between, place.name)
	}
	input := place.name == "place"
	if !input {
		place, transition = transition, place
	}
	if r.subprocess[transition.attr("id")] {
		return nil
	}
	a := &r.b.arcs[r.b.transitions[transition.attr("id")]]
	list := &a.out
	if kind == "read" {
		list = &a.read
	} else if input {
		list = &a.in
	}
	*list = append(*list, petri.Entry{Place: r.b.places[place.attr("id")], Tokens: weight})
	return nil
}
