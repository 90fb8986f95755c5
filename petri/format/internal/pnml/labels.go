package pnml

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/xmltree"
)

// This file gives meaning to the labels of PNML's places and transitions.

// cosmeticLabels do not affect which markings are reachable. A rate does not,
// since every enabled transition keeps some chance to fire.
const cosmeticLabels = " description documentation comment label labels annotation orientation " +
	"arcpath tagged rate infiniteserver toolspecific "

// exportersLabels are harmless too, but in no standard. They are skipped with a note.
const exportersLabels = " silent invisible isinvisible issilent hidden visible visibility tau observable controllable " +
	"activity event eventtype logevent lifecycle role roles resource resources cost costs finalmarking " +
	"readvariable writevariable id uuid guid title caption displayname alias note notes info author version url " +
	"category tag tags metadata position offset dimension size angle rotation layout style shape icon image fill " +
	"line font spline point points bendpoint bendpoints waypoint waypoints breakpoint " +
	"fillcolor linecolor textcolor isfinal probability "

// constructOf names what a label means, for a refusal. It is "" for an unknown one.
func constructOf(label string) string {
	switch label {
	case "hlinitialMarking", "hlinscription", "declaration", "condition", "type", "variables", "guard", "placeType":
		return "colours (" + label + ")"
	case "delay", "interval", "time", "invariant", "urgent":
		return "a time interval (" + label + ")"
	case "priority", "priorities":
		return "priorities"
	case "uplink", "downlink":
		return "a synchronous channel (" + label + ")"
	case "action", "create", "expression":
		return "program code (" + label + ")"
	}
	return ""
}

// refuseUnknown is for what may well be part of a plain net.
func (n *sketch) refuseUnknown(e *xmltree.Element, construct string) error {
	return n.src.Errorf(e.Line, "%s: pcover cannot tell whether it changes what fires; remove it if it does not", construct)
}

func (n *sketch) refuse(e *xmltree.Element, construct string) error {
	return n.src.Errorf(e.Line, "%s: %w", construct, input.ErrNotMonotone)
}

// checkLabels refuses a label that might change the behaviour and that the
// caller does not read. It is safer to refuse a harmless one than to skip that.
func (n *sketch) checkLabels(e *xmltree.Element, understood ...string) error {
	for _, c := range e.Children {
		switch isRead := slices.Contains(understood, c.Name); {
		case isRead && e.Child(c.Name) != c:
			return n.src.Errorf(c.Line, "%s %q has <%s> twice", e.Name, e.Attr("id"), c.Name)
		case isRead:
			if i := slices.IndexFunc(c.Children, isOdd); i >= 0 && c.Value() == "" {
				return n.src.Errorf(c.Line, "<%s> on %s %q holds <%s>, and no <text> or <value>", c.Name, e.Name, e.Attr("id"), c.Children[i].Name)
			}
		case c.Name == "name" || isAmong(cosmeticLabels, c.Name):
		case isAmong(exportersLabels, c.Name) || c.Name == "color" && strings.HasPrefix(c.Value(), "#"):
			n.src.NoteOnce(c.Line, "the label <"+c.Name+"> is skipped, as it cannot change what fires")
		case c.Name == "type" && isAmong(" and channel ", c.Value()): // Yasper's ordinary nodes
		case c.Name == "type" && strings.EqualFold(c.Value(), "xor"):
			return n.src.Errorf(c.Line, "the XOR element %q is not read; draw a transition for each of its ways", e.Attr("id"))
		case constructOf(c.Name) == "":
			return n.refuseUnknown(c, fmt.Sprintf("the unknown label <%s> on %s %q", c.Name, e.Name, e.Attr("id")))
		default:
			return n.refuse(c, fmt.Sprintf("%s on %s %q", constructOf(c.Name), e.Name, e.Attr("id")))
		}
	}
	n.noteSkipped(e, understood...)
	for _, a := range e.Attrs {
		if (a.Name == "guard" || a.Name == "invariant" || a.Name == "urgent") &&
			!slices.Contains([]string{"", "<inf", "false"}, strings.ReplaceAll(a.Value, " ", "")) {
			return n.refuse(e, fmt.Sprintf("%s on %s %q", constructOf(a.Name), e.Name, e.Attr("id")))
		}
	}
	return nil
}

func isAmong(labels, name string) bool {
	return strings.Contains(labels, " "+strings.ToLower(name)+" ")
}

func isOdd(e *xmltree.Element) bool {
	return e.Name != "text" && e.Name != "value" && e.Name != "toolspecific"
}

// count reads a number, or PIPE's list of colours and counts.
func (n *sketch) count(e *xmltree.Element, value string, otherwise int64) (int64, error) {
	if value == "" {
		return otherwise, nil
	}
	if tokens, err := strconv.ParseUint(value, 10, 63); err == nil {
		return int64(tokens), nil
	}
	value = cmp.Or(n.constants[value], value)
	fields := strings.Split(value, ",")
	if len(fields)%2 != 0 || input.IsNumber(strings.TrimSpace(fields[0])) {
		fields = []string{"", value}
	}
	total := int64(0)
	for pair := range slices.Chunk(fields, 2) {
		tokens, err := input.ParseCount(strings.TrimPrefix(strings.TrimSpace(pair[1]), "+"))
		if err != nil {
			return 0, n.src.Errorf(e.Line, "%s %q: %w", e.Name, e.Attr("id"), err)
		}
		if tokens == 0 {
			continue
		}
		colour := strings.TrimSpace(pair[0])
		if n.colour = cmp.Or(n.colour, colour); total > 0 || colour != "" && colour != n.colour {
			return 0, n.refuse(e, fmt.Sprintf("token colours (%s and %s)", n.colour, colour))
		}
		total = tokens
	}
	return total, nil
}

// node returns what the labels of a place, transition or reference say.
func (n *sketch) node(e *xmltree.Element) (v node, err error) {
	v.label = cmp.Or(e.Child("name").Value(), e.Attr("name"))
	if err := n.checkToolData(e, e.Name); err != nil {
		return v, err
	}
	switch e.Name {
	case "referencePlace":
		n.noteSkipped(e)
		return node{kind: placeReference, number: n.numberOf(e.Attr("ref"))}, nil
	case "referenceTransition":
		return node{kind: transitionReference, number: n.numberOf(e.Attr("ref"))}, nil
	case "transition":
		v.kind = transition
		e.Children = slices.DeleteFunc(e.Children, isNoDelay)
		return v, cmp.Or(n.checkPriority(e), n.checkLabels(e, "timed", "priority"))
	}
	v.kind = place
	black, errBlack := n.takeBlackTokens(e, "initialMarking")
	var errCapacity error
	v.tokens, err = n.count(e, cmp.Or(e.Child("initialMarking").Value(), e.Attr("initialMarking")), black)
	v.isComplement = toolData(e, "complement") == "true"
	if parameter := toolData(e, "initialMarkingParameter"); parameter != "" {
		v.isParametric = true
		n.src.NoteOncef(e.Line, "the start of %q is the parameter %.40q, which has no value in the file; "+
			"such a place may start as high as a run needs, unless --init sets it", e.Attr("id"), parameter)
	}
	n.withoutRepeats(e, v.tokens, " marking currentmarking tokens token ")
	v.capacity, errCapacity = n.count(e, cmp.Or(e.Child("capacity").Value(), e.Attr("capacity")), 0)
	n.withoutDots(e, v.tokens)
	return v, cmp.Or(errBlack, n.checkLabels(e, "initialMarking", "capacity"), err, errCapacity)
}

// isNoDelay reports whether a label is a time interval in MathML, as Tina writes it, that holds 0.
func isNoDelay(label *xmltree.Element) bool {
	interval := label.Child("interval")
	if label.Name != "delay" || interval == nil || len(interval.Children) != 2 {
		return false
	}
	lower := strings.TrimSuffix(interval.Children[0].Text, ".0")
	upper := strings.TrimSuffix(interval.Children[1].Text, ".0")
	if upper == "infty" {
		upper = "inf"
	}
	switch interval.Attr("closure") {
	case "", "closed":
		return input.AllowsNoDelay("[" + lower + "," + upper + "]")
	case "closed-open":
		return input.AllowsNoDelay("[" + lower + "," + upper + ")")
	}
	return false
}

// checkPriority passes if all transitions have the same one. In PIPE and in ProM, an
// immediate transition also has priority over a timed one.
func (n *sketch) checkPriority(e *xmltree.Element) error {
	priority := cmp.Or(e.Child("priority").Value(), e.Attr("priority"), toolData(e, "priority"), "1")
	priority = strings.TrimSuffix(priority, ".0")
	switch delay := strings.ToUpper(toolData(e, "distributionType")); delay {
	case "", "IMMEDIATE", "UNDEFINED":
	case "EXPONENTIAL", "NORMAL", "LOGNORMAL", "GAMMA", "WEIBULL": // Any of these may win a race.
		priority += " when timed"
	default:
		return n.refuse(e, fmt.Sprintf("a time (the %.40s delay) on transition %q", delay, e.Attr("id")))
	}
	if !isOff(cmp.Or(e.Child("timed").Value(), e.Attr("timed"))) {
		priority = "timed"
	}
	if n.priority = cmp.Or(n.priority, priority); priority != n.priority {
		return n.refuse(e, fmt.Sprintf("priorities (%.40s on transition %q, %.40s on an earlier one)", priority, e.Attr("id"), n.priority))
	}
	return nil
}
